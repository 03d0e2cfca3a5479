import type { Command } from 'commander';
import { EXIT } from '../errors.js';
import { addGdbOptions } from '../gdb/gdb-options.js';
import type { ExecOptions } from './exec-run.js';
import { collect, countUpTo, seconds } from './option-values.js';
import type { Subcommand } from './subcommand.js';
import { addTimelineOptions } from './timeline-options.js';

const EXAMPLES = `
Options after PROGRAM belong to the program. A host file wins over a bundled one
of the same name. Bundled are shell, echo, cat, sample.txt and every test program.

Exit status: the low byte of the program's (0 after halt), 124 at the time limit,
125 for an error of ours, 130 after Ctrl-C.

Examples:
  pintos exec shell
  pintos exec --trace echo hello
  pintos exec --report run.html -p child-simple exec-once
  pintos exec -p notes.txt cat notes.txt
  pintos exec --kernel src/userprog echo hello
  pintos exec -m 16 -T 10 ./my-program one two`;

export const exec: Subcommand = { name: 'exec', errorExitCode: EXIT.execError, define, run };

function define(command: Command): void {
  command
    .description('run one user program on the built-in kernel or on yours')
    .argument('<PROGRAM>', "a host ELF file or a bundled program's name")
    .argument('[ARG...]', "the program's arguments")
    .option('--kernel <DIR>', 'a built project folder, its build/, or builtin (the default)')
    .option('-p, --put <FILE>', 'also put this host or bundled file on the disk', collect)
    .option('-m, --memory <MB>', "the machine's RAM (default: 4)", countUpTo())
    .option('-T, --timeout <SECONDS>', 'stop after this much guest time', seconds)
    .option('--trace', 'show each system call on standard error')
    .option('--verbose', "show the kernel's boot and shutdown log too")
    .option('--no-jit', 'only interpret: the same run, more slowly')
    .passThroughOptions()
    .addHelpText('after', EXAMPLES);
  addTimelineOptions(command);
  addGdbOptions(command);
}

async function run(command: Command): Promise<number> {
  const { runExec } = await import('./exec-run.js');
  return runExec(command.args, command.opts<ExecOptions>());
}

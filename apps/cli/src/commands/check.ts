import { Option, type Command } from 'commander';
import { EXIT } from '../errors.js';
import { addGdbOptions } from '../gdb/gdb-options.js';
import type { CheckOptions } from './check-run.js';
import { addReportOptions, collect, countUpTo, MAX_JOBS } from './option-values.js';
import type { Subcommand } from './subcommand.js';
import { addTimelineOptions } from './timeline-options.js';

const EXAMPLES = `
In a built project folder of a Pintos tree, or its build/, the kernel and the tests
are the tree's. Outside any tree, both are the built-in ones.

Exit status: 0 if all pass, 1 if any fails, 2 for a usage or set-up error.

Examples:
  pintos check
  pintos check src/userprog -t args-single
  pintos check -t 'rox-*' -t 'tests/filesys/*' -j 1
  pintos check -t exec-once --report exec-once.html
  pintos check --output tests.xml   also save the verdicts as JUnit XML
  pintos check --suite contract     promises that a course's tests leave open
  pintos check --tests builtin      our tests on the kernel in this folder
  pintos check --kernel builtin     this folder's tests on our kernel`;

export const check: Subcommand = { name: 'check', errorExitCode: EXIT.usage, define, run };

function define(command: Command): void {
  command
    .description("run a Pintos project's tests on its kernel, or ours on the built-in kernel")
    .argument('[DIR]', 'a built project folder or its build/ (default: the current folder)')
    .option('-t, --test <GLOB>', 'only tests whose name or its last part matches', collect)
    .option('-j, --jobs <N>', 'tests to run at once (default: one a core)', countUpTo(MAX_JOBS))
    .option('--kernel <builtin|DIR>', 'take the kernel from elsewhere')
    .option('--tests <builtin|DIR>', 'take the tests from elsewhere')
    .addOption(
      new Option('--suite <NAME>', 'run built-in tests: the 76, the contract tests or all').choices(
        ['standard', 'contract', 'all'],
      ),
    )
    .addOption(
      new Option('--qemu', "use QEMU's clock, whatever the tree asks for").conflicts('bochs'),
    )
    .option('--bochs', "use Bochs' slower clock, which preempts far more often")
    .option(
      '--strict',
      'also fail a test that overflows a kernel stack, leaks or uses freed memory',
    )
    .option('--no-jit', 'only interpret: the same verdicts, more slowly')
    .addHelpText('after', EXAMPLES);
  addReportOptions(command, ['text', 'json', 'junit', 'tap']);
  addTimelineOptions(command);
  addGdbOptions(command);
}

async function run(command: Command): Promise<number> {
  const { runCheck } = await import('./check-run.js');
  const passed = await runCheck(command.args[0], command.opts<CheckOptions>());
  return passed ? EXIT.success : EXIT.failure;
}

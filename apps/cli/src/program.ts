import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { cc } from './commands/cc.js';
import { check } from './commands/check.js';
import type { Subcommand } from './commands/subcommand.js';
import { exec } from './commands/exec.js';
import { grade } from './commands/grade.js';
import { merge } from './commands/merge.js';
import { stress } from './commands/stress.js';
import { SCRIPT_USAGE } from './drop-in/usage.js';
import { CliError, EXIT, toCliError } from './errors.js';
import { writeTo } from './host/streams.js';

/** A command is reached only if COMMAND_NAMES has it too. */
export const SUBCOMMANDS: readonly Subcommand[] = [check, exec, cc, stress, grade, merge];

const EXAMPLES = `
Examples:
  pintos check                 run every test on the built-in kernel
  pintos exec shell            play with a small shell
  pintos cc hello.c -o hello   compile a program of your own
  pintos exec --trace hello    and watch its system calls

"pintos COMMAND --help" says more about each.`;

/** Runs the command that `args` name and returns its exit code. Throws only `CliError`. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const printed = { stdout: '', stderr: '' };
  const program = new Command('pintos')
    .description('Run and check Pintos kernels and user programs on an emulated PC.')
    .version(manifest.version)
    .addHelpText('after', `${EXAMPLES}\n\n${SCRIPT_USAGE}`)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => (printed.stdout += text),
      writeErr: (text) => (printed.stderr += text),
      outputError: () => undefined,
    });

  let errorExitCode: number = EXIT.usage;
  let exitCode: number = EXIT.success;
  for (const subcommand of SUBCOMMANDS) {
    const command = program.command(subcommand.name);
    subcommand.define(command);
    command.action(async () => void (exitCode = await subcommand.run(command)));
    program.hook('preSubcommand', (_, chosen) => {
      if (chosen === command) errorExitCode = subcommand.errorExitCode;
    });
  }

  try {
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw toCliError(error, errorExitCode);
    if (!printed.stdout && !printed.stderr) throw new CliError(usageLine(error), errorExitCode);
    // Help or the version; on standard error if it is there for want of a command.
    await writeTo('stdout', printed.stdout);
    await writeTo('stderr', printed.stderr);
    return error.exitCode === 0 ? EXIT.success : errorExitCode;
  }
}

function usageLine({ message }: CommanderError): string {
  return message.replace(/^error: /, '').replace('\n(Did you mean', ' (did you mean');
}

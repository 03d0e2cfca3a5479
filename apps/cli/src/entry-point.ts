import { inspect } from 'node:util';
import { EXIT, toCliError, type CliError } from './errors.js';
import { writeTo } from './host/streams.js';

type Command = (args: readonly string[]) => Promise<number>;

/** One line, whatever file names and other words of the user's it quotes. */
function describe({ message, cause }: CliError): string {
  const line = message.replace(/\p{Cc}/gu, (control) => {
    return `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
  const trace = process.env.PINTOS_DEBUG && cause ? `${inspect(cause)}\n` : '';
  return `pintos: ${line}\n${trace}`;
}

/** Runs a command, and prints its error if it has one. */
export async function exitCodeOf(command: Command, args: readonly string[]): Promise<number> {
  try {
    return await command(args);
  } catch (thrown) {
    const error = toCliError(thrown, EXIT.usage);
    // If standard error is gone too, the exit code is all that can be said.
    if (error.message) await writeTo('stderr', describe(error)).catch(() => undefined);
    return error.exitCode;
  }
}

/** Runs a command as the whole of this process. */
export async function runAndExit(command: Command): Promise<never> {
  // A command that is left waiting for nothing must not look as if it had succeeded.
  process.once('beforeExit', () => process.exit(EXIT.usage));
  // Every write has been awaited. What may remain, such as a blocked pipe, must not hold the exit up.
  process.exit(await exitCodeOf(command, process.argv.slice(2)));
}

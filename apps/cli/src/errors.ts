export const EXIT = {
  success: 0,
  /** A test failed, or the compiler refused the source. */
  failure: 1,
  usage: 2,
  // `exec` passes its program's status on, so its own are those of timeout(1).
  execTimeout: 124,
  execError: 125,
  // What a shell reports after SIGINT and SIGPIPE.
  interrupted: 130,
  closedPipe: 141,
} as const;

/** Ends the command. The entry point prints the message, if there is one, and exits. */
export class CliError extends Error {
  override readonly name = 'CliError';

  constructor(
    message: string,
    readonly exitCode: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A host file or stream cannot be used. The exit code for that depends on the command. */
export class HostError extends Error {
  override readonly name = 'HostError';
}

/** Only a fault in our own code throws these. */
const PROGRAMMING_ERRORS = [TypeError, RangeError, ReferenceError];

/** Gives an error the exit code of the command that met it, unless it has its own. */
export function toCliError(error: unknown, exitCode: number): CliError {
  // By name, since main.cjs has a copy of the class.
  if (error instanceof Error && error.name === 'CliError') return error as CliError;
  const message = error instanceof Error ? error.message : String(error);
  const prefix = PROGRAMMING_ERRORS.some((type) => error instanceof type) ? 'internal error: ' : '';
  return new CliError(prefix + message, exitCode, { cause: error });
}

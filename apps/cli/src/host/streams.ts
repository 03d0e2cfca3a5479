import { CliError, EXIT } from '../errors.js';
import { hasCode, hostError } from './system-error.js';

export type StreamName = 'stdout' | 'stderr';

const DESCRIPTIONS = { stdout: 'standard output', stderr: 'standard error' };

/** A socket gives the second, or on macOS the third. A pipe on Windows can give the last. */
const READER_GONE = ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'];

type Writer = (name: StreamName, data: string | Uint8Array) => Promise<void>;

let redirection: Writer | undefined;

/** From now on all output goes to `writer`, for a process that works on another's behalf. */
export function redirectOutput(writer: Writer): void {
  redirection = writer;
}

/**
 * Resolves once the host has taken the data, so a caller that awaits it cannot outrun the reader.
 * If the reader has gone, the command ends without a word, as it would by SIGPIPE.
 */
export async function writeTo(name: StreamName, data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  if (redirection) return redirection(name, data);
  const stream = process[name];
  // The callback gets the error. Without a listener, Node would also throw it.
  if (!stream.listeners('error').includes(ignoreError)) stream.on('error', ignoreError);
  try {
    await new Promise<void>((resolve, reject) => {
      stream.write(data, (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    if (READER_GONE.some((code) => hasCode(error, code))) throw new CliError('', EXIT.closedPipe);
    throw hostError(`cannot write to ${DESCRIPTIONS[name]}`, error);
  }
}

function ignoreError(): void {}

/** Whether the stream is a terminal that understands escape sequences. */
export function isSmartTerminal(stream: { readonly isTTY?: boolean }): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

export function wantsColor(stream: { readonly isTTY?: boolean }): boolean {
  return isSmartTerminal(stream) && !process.env.NO_COLOR;
}

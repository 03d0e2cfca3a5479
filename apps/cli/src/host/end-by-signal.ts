import { constants } from 'node:os';

/** Lets a signal that was caught have its usual effect. Remove its listeners first. */
export function endBySignal(signal: NodeJS.Signals): void {
  // Windows cannot send one: Node would throw, or end the process with status 1.
  if (process.platform === 'win32') process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
}

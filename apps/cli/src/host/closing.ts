import { endBySignal } from './end-by-signal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Closes the resource however the work ends, and then lets a signal have its usual effect. */
export async function closing<T>(resource: { close(): void }, work: () => Promise<T>): Promise<T> {
  function onSignal(signal: NodeJS.Signals): void {
    resource.close();
    endBySignal(signal);
  }
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    return await work();
  } finally {
    resource.close();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

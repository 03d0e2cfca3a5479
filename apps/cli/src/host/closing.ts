import { endBySignal } from './end-by-signal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Closes the resources however the work ends, and then lets a signal have its usual effect. */
export async function closing<T>(
  resources: readonly { close(): void }[],
  work: () => Promise<T>,
): Promise<T> {
  const close = (): void => resources.forEach((resource) => resource.close());
  function onSignal(signal: NodeJS.Signals): void {
    close();
    endBySignal(signal);
  }
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    return await work();
  } finally {
    close();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

import type { RunOptions } from '@pintos/kernel';

/** Adds to the options' own `onMachine`. What `hook` returns is called when the run ends. */
export function withHooks(
  options: RunOptions,
  hook: (...machine: Parameters<NonNullable<RunOptions['onMachine']>>) => () => void,
): RunOptions {
  return {
    ...options,
    onMachine(...machine) {
      const leave = [options.onMachine?.(...machine), hook(...machine)];
      return () => leave.forEach((it) => it?.());
    },
  };
}

import type { RunOptions } from '@pintos/kernel';
import { KernelSymbols } from '../../symbols/kernel-symbols.js';
import { CourseProcesses, whyUnfollowable } from './course-processes.js';
import type { RecordRequest } from './recorder.js';
import { withHooks } from './with-hooks.js';

/**
 * Options under which `onEvent` hears of a course kernel's births, loads, exits and system calls,
 * as it does of the built-in kernel's; or why it cannot, as a clause for the user.
 */
export function tracing(
  { spec, symbols }: RecordRequest,
  options: RunOptions,
): RunOptions | string {
  if (spec.kernel.kind === 'builtin') return options;
  const kernel = new KernelSymbols(spec.kernel.image, symbols);
  return (
    whyUnfollowable(kernel) ??
    withHooks(options, (pc, emit) => {
      const { probe } = new CourseProcesses(pc, kernel, emit);
      return () => probe.close();
    })
  );
}

export type { DiskImage } from '@pintos/devices';
export { DebugRun } from './debug/debug-run.js';
export type { KernelEvent, MemoryUsage, SyscallValue } from './events.js';
export { ExecMonitor, type ExecOutcome, type ExecSinks } from './exec/exec-monitor.js';
export { checkExecutable, type ExecRequest, execSpec } from './exec/exec-spec.js';
export { formatSyscall } from './exec/syscall-trace.js';
export { diskFromBytes } from './formats/disk-image.js';
export { courseKernel } from './run/course-kernel.js';
export { CLOCK_RATES, LIMITS } from './run/limits.js';
export type { Progress, Run, RunOptions } from './run/run.js';
export { Simulator } from './run/simulator.js';
export {
  type GuestFile,
  type RunEnd,
  type RunResult,
  type RunSpec,
  type Schedule,
  SetupError,
  type StampedInput,
} from './run/spec.js';
export { timeUsed } from './run/time-limit.js';
export type { FileChange, ScriptFiles } from './script/files.js';
export { OptionError } from './script/getopt.js';
export { planMkdisk } from './script/plan-mkdisk.js';
export { type PintosPlan, planPintos } from './script/plan-pintos.js';
export type { Blocking } from './threads/thread.js';
export { type Syscall, syscall, type UserBuffer, type UserProcess } from './userprog/syscall.js';
export type { KernelOverrides, ProcessStep } from './userprog/system.js';
export type { UserMemory } from './userprog/user-memory.js';

import { type RunSpec, SetupError } from './spec.js';

const MB = 1 << 20;

/** What a run may ask for. Past a limit it is refused with a `SetupError`, before it starts. */
export const LIMITS = {
  /** A Pintos kernel sees RAM through the top gigabyte of its address space. */
  memoryMb: { min: 2, max: 1024 },
  clockRate: { min: 100_000, max: 4_000_000_000 },
  diskBytes: 1024 * MB,
  /** A host's file that is read whole, which a disk is not. Some linkers pad a loader to 129 MB. */
  fileBytes: 256 * MB,
  /** The file system that `execSpec` makes. */
  execDiskBytes: 8 * MB,
  /** The console output that a result keeps. A run that prints more is ended there. */
  consoleBytes: 16 * MB,
  /** A guest that resets the PC this often is taken to be in a reboot loop. */
  boots: 32,
} as const;

export const DEFAULT_MEMORY_MB = 4;

/** Instructions in a second of guest time. docs/course-script.md has the measurement for `qemu`. */
export const CLOCK_RATES: Readonly<Record<'qemu' | 'bochs', number>> = {
  qemu: 50_000_000,
  bochs: 1_000_000,
};

export function checkLimits({ memoryMb, clockRate, timeLimit, startTime }: RunSpec): void {
  checkRange(startTime, { min: 0, max: Date.UTC(10000, 0) }, 'the start time', 'milliseconds');
  checkRange(memoryMb, LIMITS.memoryMb, 'memory', 'MB');
  checkRange(clockRate, LIMITS.clockRate, 'the clock rate', 'instructions a second');
  if (timeLimit !== undefined && !(timeLimit > 0)) {
    throw new SetupError(`the time limit must be more than 0 seconds, not ${timeLimit}`);
  }
}

function checkRange(
  value: number | undefined,
  { min, max }: { min: number; max: number },
  what: string,
  unit: string,
): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw new SetupError(
    `${what} must be a whole number from ${min} to ${max} ${unit}, not ${value}`,
  );
}

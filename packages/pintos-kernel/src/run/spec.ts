import type { DiskImage } from '@pintos/devices';
import type { DiskLayout } from '../formats/partitioned-disk.js';

export interface GuestFile {
  readonly name: string;
  readonly data: Uint8Array;
}

/** Console input, and the cycle of the virtual clock at which it arrived. */
export interface StampedInput {
  readonly at: number;
  readonly bytes: Uint8Array;
}

/** A course's `loader.bin` and `kernel.bin`. With an empty `image`, one of `disks` has the kernel. */
export interface CourseKernel {
  readonly kind: 'course';
  readonly loader: Uint8Array;
  readonly image: Uint8Array;
}

/** A partition's size, and its contents unless it is blank. Any `DiskImage` is one. */
export interface PartitionSpec {
  readonly sectors: number;
  readonly chunks?: DiskImage['chunks'];
}

/** Timing that real hardware could have had. */
export interface Schedule {
  /** Cycles, in order, at which the timer interrupts besides its own period. */
  readonly ticks?: readonly number[];
  /**
   * From the cycle `from` on, a disk operation takes 1 to `slowest` cycles, as `seed` and its sector
   * decide. What it takes beyond the usual does not count towards the time limit.
   */
  readonly disk?: { readonly from: number; readonly seed: number; readonly slowest: number };
}

/** All that decides a run, as plain data. The same spec gives the same result on any host. */
export interface RunSpec {
  readonly kernel: { readonly kind: 'builtin' } | CourseKernel;
  /** The kernel's command line, such as `['-q', '-f', 'run', 'echo hi']`. */
  readonly args: readonly string[];
  /** They go onto a scratch partition, and `extract` is added before the first action. */
  readonly put?: readonly GuestFile[];
  /** Files for the kernel to copy to the scratch partition: `append NAME` is added for each. */
  readonly get?: readonly string[];
  /** Partitions to make on the first disk. The scratch partition grows to fit `put` and `get`. */
  readonly partitions?: {
    readonly filesys?: PartitionSpec;
    readonly scratch?: PartitionSpec;
    readonly swap?: PartitionSpec;
  };
  readonly layout?: DiskLayout;
  /** Further disks, from hdb on. A run never changes them. */
  readonly disks?: readonly DiskImage[];
  /** 4 by default. */
  readonly memoryMb?: number;
  /** Instructions in a second of guest time. */
  readonly clockRate?: number;
  /** In seconds: one for 100 million instructions, plus the guest time spent idle. None by default. */
  readonly timeLimit?: number;
  /** Ends the run 5 such seconds after a panic, a second boot or a line with `FAILED`. */
  readonly stopOnFailure?: boolean;
  /** What the CMOS clock shows at first, in milliseconds since 1970. By default a fixed date. */
  readonly startTime?: number;
  /** In order of arrival. */
  readonly input?: readonly StampedInput[];
  readonly schedule?: Schedule;
}

export interface RunEnd {
  readonly kind:
    | 'power-off'
    /** Nothing could ever run again. */
    | 'halted'
    | 'timeout'
    /** It printed more than is kept. */
    | 'console-limit'
    /** By `stopOnFailure`. */
    | 'stopped'
    | 'reboot-loop'
    /** Neither the BIOS nor the loader found anything to boot. */
    | 'boot-failure'
    /** The guest needs something that this machine lacks. */
    | 'unsupported';
  /** One line for the host to tell the user, where the console does not show the cause. */
  readonly message?: string;
}

export interface RunResult {
  /** After a timeout its last line says `TIMEOUT`, as checkers expect. */
  readonly console: Uint8Array;
  readonly end: RunEnd;
  /** `instructions` includes those that the built-in kernel charges for its work. */
  readonly counters: { readonly instructions: number; readonly idleCycles: number };
  /** From hda on, as the run left them. */
  readonly disks: readonly DiskImage[];
}

/** A spec that cannot run. The message is one line that names the cause. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

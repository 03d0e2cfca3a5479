/**
 * The number of an event in its run. Unlike a cycle it orders events that take no guest time, as
 * many of the built-in kernel's do.
 */
export type Moment = number;

/** What a blocked thread waits for: a child (`load`, `exit`), a primitive or a device. */
export type WaitKind =
  | 'load'
  | 'exit'
  | 'lock'
  | 'condition'
  | 'semaphore'
  | 'unknown'
  | 'timer'
  | 'disk'
  | 'input'
  | 'output';

export interface ThreadState {
  /** `UNRECORDED` is any of the first three, in a part of the run that was cut. */
  readonly name: 'READY' | 'RUNNING' | 'BLOCKED' | 'DYING' | 'UNRECORDED';
  readonly wait?: WaitKind;
  /** Such as `BLOCKED on lock filesys_lock, held by child (4)`. */
  readonly text: string;
  /** Such as `userprog/process.c:71 (process_wait)`. */
  readonly where?: string;
}

/** `state` is an index of `states`. A span lasts until the lane's next one. */
export type Span = readonly [from: Moment, state: number];

/** `text` is an index of `texts`. A call that never returned ends when its thread or the run does. */
export type Call = readonly [from: Moment, to: Moment, text: number, failed: 0 | 1];

export interface Lane {
  readonly tid: number;
  readonly name: string;
  /** The lane of the thread that created it. */
  readonly parent?: number;
  /** Never empty. */
  readonly spans: readonly Span[];
  readonly calls: readonly Call[];
}

/** Something that takes no time. */
export interface Instant {
  readonly kind: 'console' | 'load' | 'exit' | 'mark';
  readonly at: Moment;
  /** Absent if no thread was running. */
  readonly lane?: number;
  readonly text: string;
  /** For a console line: it begins a kernel panic. */
  readonly failed?: true;
}

export interface Arrow {
  /** `create` is a kernel thread's birth, and `exec` a process's. */
  readonly kind: 'create' | 'exec' | 'load' | 'wait' | 'exit';
  readonly from: readonly [lane: number, at: Moment];
  readonly to: readonly [lane: number, at: Moment];
  readonly text: string;
}

export interface Counter {
  readonly kind: 'denials' | 'pages';
  /** The file's or the pool's. */
  readonly name: string;
  readonly points: readonly (readonly [at: Moment, value: number])[];
}

/**
 * What happened in one run, as plain data for `reportPage` and `traceFile`. It has more members than
 * are published, and is not a format to store.
 */
export interface Timeline {
  /** The kernel's command line. */
  readonly command: string;
  /** @internal Cycles in a second. */
  readonly clockRate: number;
  /** @internal For each moment, the cycles since the one before. The last is the end of the run. */
  readonly steps: readonly number[];
  /** @internal Where the kernel ran the program or the test, between booting and shutting down. */
  readonly focus: readonly [from: Moment, to: Moment];
  /** @internal */
  readonly lanes: readonly Lane[];
  /** @internal */
  readonly states: readonly ThreadState[];
  /** @internal */
  readonly texts: readonly string[];
  /** @internal In order. */
  readonly instants: readonly Instant[];
  /** @internal */
  readonly arrows: readonly Arrow[];
  /** @internal */
  readonly counters: readonly Counter[];
  /** Sentences on what is missing, and why. */
  readonly caveats: readonly string[];
}

/** The cycle of each moment. */
export function cyclesOf({ steps }: Timeline): Float64Array {
  const cycles = new Float64Array(steps);
  for (let at = 1; at < cycles.length; at++) cycles[at] += cycles[at - 1];
  return cycles;
}

export function isCut({ states }: Timeline): boolean {
  return states.some(({ name }) => name === 'UNRECORDED');
}

export function threadTitle({ name, tid }: Pick<Lane, 'name' | 'tid'>): string {
  return `${name} (${tid})`;
}

/** Whether a wait is one of those that come in their hundreds, and say little one by one. */
export function isTransfer(wait: WaitKind | undefined): boolean {
  return wait === 'disk' || wait === 'output';
}

// What the search and the machines tell each other, as plain data.
import type { Stack } from '../findings.js';

/** An instruction of a course kernel, or a kind of event in the built-in one. */
export interface Site {
  readonly place: number | string;
  /** ESP within its page, which tells the callers of one function apart. 0 for an event. */
  readonly depth: number;
}

/** One thread's arrival at a site. Other preemptions hardly change such a count. */
export interface Visit {
  /** In order of birth. */
  readonly thread: number;
  /** How often that thread had been there before. */
  readonly earlier: number;
}

/** Where a preemption is meant to fall. */
export interface Aim {
  /** The cycle from which it is looked for. With no `site`, it falls at this cycle. */
  readonly from: number;
  readonly site?: Site;
  /** By default the first arrival of any thread. */
  readonly visit?: Visit;
  /** Instructions after the site. */
  readonly later: number;
  /** The thread gets no further until it has taken this many ticks, or has nobody to wait for. */
  readonly ticks: number;
  /** Of two held threads, that of the lower rank waits for the other. */
  readonly rank?: number;
  /** It takes them all, even if no other thread can run. */
  readonly stubborn?: boolean;
}

/** As `Schedule` has it. It applies from the start of the test. */
export interface DiskPace {
  readonly seed: number;
  readonly slowest: number;
}

export interface Plan {
  readonly aims: readonly Aim[];
  readonly disk?: DiskPace;
}

/** An aim as it fell: whoever runs at the cycle `at` takes `ticks` ticks before going on. */
export interface Preemption {
  readonly at: number;
  readonly ticks: number;
}

/** A preemption, and what it let happen. Its text is the guest's, and not yet harmless. */
export interface Episode extends Preemption {
  /** Its aim's index in the plan. */
  readonly aim: number;
  readonly thread?: string;
  readonly stack: Stack;
  /** In the built-in kernel, which has no source lines: the system call in progress. */
  readonly call?: string;
  /** Those that ran before the thread went on, in order. */
  readonly others: readonly {
    readonly name?: string;
    readonly relation?: 'child' | 'parent';
    readonly exited: boolean;
  }[];
}

/** A site that is worth preempting. */
export interface Target extends Site {
  readonly kind:
    /** An access to memory that another thread uses, with no lock in common. */
    | 'shared'
    /** The entry to, or return from, a call on a semaphore, a lock or the like. */
    | 'sync'
    /** The same for a call that creates, awaits or ends a thread. */
    | 'life'
    /** The return from a call that may have woken another thread. It is a `sync` site too. */
    | 'wake';
  /** Equal for targets that are one line of source under different callers. */
  readonly group: number | string;
  /** Whether another thread could have run at these visits. */
  readonly contended: boolean;
  readonly visits: readonly Visit[];
}

/** Cycles in a run that has no schedule. No tick is added before `booted`. */
export interface Milestones {
  /** The kernel has calibrated its timer. It may still have files to extract. */
  readonly booted: number;
  /** It begins the test. */
  readonly start: number;
}

/** How far a test's own expectations depend on the timer. */
export type Regime =
  /** It is user programs, which cannot see the clock. */
  | 'programs'
  /** It is part of the kernel, and may expect that no time slice ends. */
  | 'in-kernel'
  /** It is part of the kernel, and may count ticks. */
  | 'timed';

export interface Survey {
  /** The aims under which it was made. Its visits are counted for a plan that has them. */
  readonly base: readonly Aim[];
  readonly regime: Regime;
  readonly targets: readonly Target[];
  /** Each lies between one thread's two uses of a shared word, a few instructions apart. */
  readonly windows: readonly Target[];
  /** The cycle up to which targets were looked for. */
  readonly until: number;
  /** Why nothing could be aimed at, as a clause for the user. */
  readonly blind?: string;
}

// What the judges conclude, as plain data. Text in it comes from the guest and is not yet harmless.

/** A function's activation. A call that was inlined has one of its own. */
export interface Frame {
  readonly address: number;
  readonly function?: string;
  readonly file?: string;
  readonly line?: number;
  /** Bytes of stack. An inlined call has none. */
  readonly size?: number;
  /** An interrupt or exception, and not a call, led from here to the frame before. */
  readonly interrupted?: boolean;
}

/** Innermost first. */
export type Stack = readonly Frame[];

export interface Call {
  /** Absent if the call's number is unknown or could not be read. */
  readonly name?: string;
  readonly number?: number;
  /** Undefined stands for a word that is not in the program's memory. */
  readonly args: readonly (number | { pointer: number; text?: string } | undefined)[];
  /** In the user program. */
  readonly stack: Stack;
}

/** Who was running, and on whose behalf. */
export interface Actor {
  readonly thread?: string;
  readonly call?: Call;
}

export interface Exception {
  readonly vector: number;
  readonly eip: number;
  /** For a page fault. */
  readonly access?: { readonly address: number; readonly write: boolean; readonly mapped: boolean };
}

export interface Memory {
  readonly kind: 'block' | 'pages';
  readonly size: number;
  readonly allocated: Stack;
  /** The thread whose `struct thread` and stack it held. */
  readonly ofThread?: string;
}

export interface Freed extends Memory {
  readonly freed: Stack;
  readonly freedBy?: string;
  /** Where the same address was freed before it was given out as this. */
  readonly freedEarlier?: Stack;
}

export interface Waiter extends Actor {
  readonly on: 'lock' | 'semaphore' | 'condition' | 'timer' | 'console' | 'unknown';
  /** The variable or member that is the lock or semaphore. */
  readonly object?: string;
  readonly stack: Stack;
  /** Given, here and in `holder`, for a lock's holder whose name another thread has too. */
  readonly tid?: number;
  readonly holder?: {
    readonly thread?: string;
    readonly tid?: number;
    readonly exited: boolean;
    readonly since?: Stack;
  };
}

export interface Loop extends Actor {
  readonly inUserProgram: boolean;
  /** From the innermost function that was seen never to return. */
  readonly stack: Stack;
  readonly interruptsOff: boolean;
}

export type BrokenPromise =
  | { readonly promise: 'exec-early' | 'exec-hid-failure' | 'exec-denied-success' }
  | { readonly promise: 'wait-early' | 'wait-twice' | 'wait-stranger' }
  | { readonly promise: 'wait-status'; readonly status: number; readonly killed: boolean }
  | { readonly promise: 'write-allowed'; readonly file: string; readonly lifted: boolean }
  | { readonly promise: 'write-denied' };

export type Finding =
  | (Actor & {
      readonly kind: 'panic';
      readonly message: string;
      readonly stack: Stack;
      /** The exception in kernel code that was being handled. */
      readonly fault?: { readonly exception: Exception; readonly stack: Stack };
    })
  | (Actor & {
      readonly kind: 'triple-fault';
      readonly exception: Exception;
      readonly stack: Stack;
    })
  | (Actor & { readonly kind: 'reboot'; readonly stack: Stack })
  | (Actor & {
      readonly kind: 'stack-overflow';
      readonly used: number;
      readonly available: number;
      readonly threadSize: number;
      readonly stack: Stack;
      readonly largestLocal?: { readonly name: string; readonly size: number; readonly at: Frame };
      /** The run went on, so a failure may have another cause. */
      readonly survived?: boolean;
    })
  | {
      readonly kind: 'hang';
      /** Whether nothing could ever have run again. */
      readonly deadlock: boolean;
      readonly loops: readonly Loop[];
      readonly waiters: readonly Waiter[];
    }
  | {
      readonly kind: 'leak';
      readonly what: 'block' | 'pages' | 'file';
      readonly count: number;
      readonly bytes: number;
      /** One of the processes that it was allocated for. */
      readonly process?: string;
      readonly stack: Stack;
    }
  | (Actor & {
      readonly kind: 'use-after-free';
      readonly write: boolean;
      readonly offset: number;
      /** The member of `struct thread` at that offset. */
      readonly member?: string;
      readonly stack: Stack;
      readonly memory: Freed;
    })
  | (Actor & { readonly kind: 'double-free'; readonly stack: Stack; readonly memory: Freed })
  | (Actor &
      BrokenPromise & {
        readonly kind: 'promise';
        readonly result: number;
        /** The other process that the promise is about. */
        readonly other?: string;
        /** The kernel's code that has most to do with it. */
        readonly stack: Stack;
      })
  | (Actor & {
      readonly kind: 'killed';
      /** Whether the kernel started it, and not another process. */
      readonly first: boolean;
      /** In the program's code, or in the kernel's if there is a `call`. */
      readonly exception?: Exception;
      readonly stack: Stack;
      /** The built-in kernel's own words, if there was no exception. */
      readonly reason?: string;
      /** Where the kernel ended it, during a `call`. */
      readonly endedAt?: Stack;
    })
  /** Why the other findings say less than they might. */
  | { readonly kind: 'no-symbols'; readonly why: string };

export type FindingOf<Kind extends Finding['kind']> = Extract<Finding, { kind: Kind }>;

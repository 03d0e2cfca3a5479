import type { PoolName } from './threads/palloc.js';
import type { ThreadState } from './threads/thread.js';

/** An argument or result of a system call. `text` is the start of `length` bytes, one a character. */
export type SyscallValue =
  | number
  | boolean
  | { readonly pointer: number }
  | { readonly text: string; readonly length: number };

export interface MemoryUsage {
  readonly freeKernelPages: number;
  readonly freeUserPages: number;
  readonly heapBytes: number;
}

/** What happens in the built-in kernel. A process's pid is its thread's tid. */
export type Happening =
  | {
      readonly type: 'phase';
      /** The console's own line comes before `executing`, and after `executed` and `shutdown`. */
      readonly phase: 'booted' | 'executing' | 'executed' | 'shutdown';
      readonly memory: MemoryUsage;
    }
  | {
      readonly type: 'thread';
      readonly tid: number;
      readonly name: string;
      readonly state: ThreadState;
      readonly blockedOn: string | undefined;
      /** If it is blocked on a lock, the tid of the thread that holds it. */
      readonly holder?: number;
    }
  | {
      readonly type: 'birth';
      readonly pid: number;
      readonly parent: number;
      readonly commandLine: string;
    }
  | { readonly type: 'load'; readonly pid: number; readonly failure: string | undefined }
  | {
      readonly type: 'exit';
      readonly pid: number;
      readonly name: string;
      readonly status: number;
      readonly killedFor: string | undefined;
    }
  | {
      readonly type: 'syscall';
      readonly pid: number;
      readonly name: string;
      /** If a bad pointer is about to kill the process, pointers are given as addresses alone. */
      readonly args: readonly SyscallValue[];
    }
  | {
      readonly type: 'syscall-return';
      readonly pid: number;
      readonly name: string;
      /** As at the call, but with what the kernel has stored in the buffers. */
      readonly args: readonly SyscallValue[];
      readonly result: SyscallValue | undefined;
    }
  | { readonly type: 'write-denial'; readonly file: string; readonly count: number }
  | { readonly type: 'page'; readonly pool: PoolName; readonly free: number }
  | { readonly type: 'panic'; readonly message: string };

/** `at` is the virtual clock, in cycles. Later versions may add types. */
export type KernelEvent = Happening & { readonly at: number };

/** Call it as `emit?.(…)`, which does not even build the event when nobody listens. */
export type Emit = ((happening: Happening) => void) | undefined;

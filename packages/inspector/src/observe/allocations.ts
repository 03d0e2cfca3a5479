import type { Stack } from '../findings.js';
import { PAGE_SIZE } from '../symbols/program.js';
import { Graves, pagesOf } from './graves.js';
import type { CallHook, Probe } from './probe.js';
import { Signal } from './signal.js';
import type { StackSample } from './stack-sample.js';
import type { SystemCall } from './system-calls.js';
import type { Thread, ThreadWatch } from './threads.js';
import type { TrapWatch } from './traps.js';

export interface Allocation {
  readonly kind: 'block' | 'pages';
  readonly address: number;
  readonly size: number;
  readonly by: Thread | undefined;
  readonly during: SystemCall | undefined;
  /** Whether `by` had run user code. */
  readonly afterLoad: boolean;
  readonly sample: StackSample;
  /** The stack that last freed this address, before it was given out again as this. */
  readonly freedEarlier: StackSample | undefined;
  /** The thread whose page it is. */
  holds?: Thread;
  freed?: { readonly by: Thread | undefined; readonly sample: StackSample };
}

const HEAP_FUNCTIONS = ['malloc', 'calloc', 'realloc', 'free'];
const PAGE_FUNCTIONS = ['get_page', 'get_multiple', 'free_page', 'free_multiple'].map(
  (name) => `palloc_${name}`,
);

/** Follows `malloc` and `palloc`. The pages that `malloc` takes for itself are no allocations. */
export class AllocationWatch {
  readonly live = new Map<number, Allocation>();
  /** When the allocator has finished with it, and nobody else has been given it. */
  readonly freed = new Signal<[allocation: Allocation]>();
  readonly freedAgain = new Signal<[allocation: Allocation]>();
  /** False once the kernel has done what this picture cannot explain, or if it has no such functions. */
  reliable: boolean;
  private readonly graves = new Graves<Allocation>();
  readonly pageReused = new Signal<[page: number]>();
  private readonly depths = new Map<Thread | undefined, number>();

  constructor(
    private readonly probe: Probe,
    private readonly threads: ThreadWatch,
    private readonly traps: TrapWatch,
  ) {
    const hooks: Record<string, CallHook> = {
      malloc: () => this.allocate('block', probe.argument(0), false),
      free: () => this.free('block', undefined),
      palloc_get_multiple: () =>
        this.allocate('pages', probe.argument(1) * PAGE_SIZE, this.inAllocator),
      palloc_free_multiple: () => this.free('pages', probe.argument(1) * PAGE_SIZE),
    };
    this.reliable = Object.keys(hooks).every((name) => probe.kernel.entryOf(name) !== undefined);
    if (!this.reliable) return;
    for (const [name, hook] of Object.entries(hooks)) probe.onCall(name, this.counted(hook));
    threads.born.on((thread) => {
      const page = this.live.get(thread.page);
      if (page) page.holds = thread;
    });
  }

  /** Whether the running thread is in an allocator, which may touch free memory. */
  get inAllocator(): boolean {
    return (this.depths.get(this.threads.current) ?? 0) > 0;
  }

  /** The freed allocation that an address lies in. */
  graveAt(address: number): Allocation | undefined {
    return this.graves.containing(address);
  }

  /** The stack from the allocator's caller on. */
  callerStack(sample: StackSample): Stack {
    const stack = this.probe.unwind(sample);
    const isOurs = (name = ''): boolean => [...HEAP_FUNCTIONS, ...PAGE_FUNCTIONS].includes(name);
    return stack.slice(
      Math.max(
        0,
        stack.findIndex((frame) => !isOurs(frame.function)),
      ),
    );
  }

  private counted(hook: CallHook): CallHook {
    return (caller) => {
      const thread = this.threads.current;
      const onReturn = hook(caller);
      this.depths.set(thread, (this.depths.get(thread) ?? 0) + 1);
      return (result) => {
        this.depths.set(thread, (this.depths.get(thread) ?? 1) - 1);
        onReturn?.(result);
      };
    };
  }

  private allocate(kind: Allocation['kind'], size: number, forHeap: boolean): ReturnType<CallHook> {
    const by = this.threads.current;
    const { call: during, startedAt } = this.traps.of(by);
    const sample = this.probe.sample();
    return (address) => {
      if (address === 0) return;
      if (this.live.has(address)) this.reliable = false;
      const freedEarlier = this.graves.startingAt(address)?.freed?.sample;
      if (kind === 'block') this.graves.reuseBlock(address);
      else {
        for (const page of pagesOf({ address, size })) {
          if (this.graves.reusePage(page)) this.pageReused.emit(page);
        }
      }
      if (forHeap) return;
      const afterLoad = startedAt !== undefined;
      this.live.set(address, { kind, address, size, by, during, afterLoad, sample, freedEarlier });
    };
  }

  private free(kind: Allocation['kind'], size: number | undefined): ReturnType<CallHook> {
    const address = this.probe.argument(0);
    const allocation = this.live.get(address);
    if (!allocation) {
      const grave = this.graves.startingAt(address);
      if (grave?.kind === kind) this.freedAgain.emit(grave);
      return undefined;
    }
    if (allocation.kind !== kind) return undefined;
    this.live.delete(address);
    // Pages may be given back a few at a time.
    if (size !== undefined && size !== allocation.size) return undefined;
    allocation.freed = { by: this.threads.current, sample: this.probe.sample() };
    this.graves.add(allocation);
    return () => {
      if (this.graveAt(address) === allocation) this.freed.emit(allocation);
    };
  }
}

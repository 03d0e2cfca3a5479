import type { Emit } from '../events.js';
import { COST } from './costs.js';
import type { Interrupts } from './interrupts.js';
import type { PagePool } from './palloc.js';
import { KernelPanic } from './panic.js';
import { ThreadQueue } from './thread-queue.js';
import {
  type Blocking,
  PRI_MAX,
  PRI_MIN,
  Thread,
  type ThreadState,
  updatePriority,
} from './thread.js';

/** Timer ticks that a thread may run while another of its priority is ready. */
export const TIME_SLICE = 4;

/** Runs the ready thread of highest priority, and takes turns among equals. */
export class Scheduler {
  private readonly ready = new ThreadQueue();
  private running: Thread | undefined;
  private sliceTicks = 0;
  private nextTid = 1;
  /** Work that is over without having blocked. It spares each system call making two generators. */
  private readonly done: Blocking<void> = (function* () {})();

  constructor(
    private readonly interrupts: Interrupts,
    private readonly kernelPool: PagePool,
    private readonly emit: Emit,
  ) {}

  get current(): Thread {
    if (!this.running) throw new KernelPanic('an interrupt handler asked for the current thread');
    return this.running;
  }

  get idle(): boolean {
    return !this.running && !this.ready.first;
  }

  /**
   * Makes a READY thread, or nothing if there is no page for it. A generator that has not started
   * can be resumed like any other, so a new thread needs no faked stack frames.
   */
  create(
    name: string,
    priority: number,
    start: (tid: number) => Blocking<void>,
  ): Thread | undefined {
    const page = this.kernelPool.allocate();
    if (page === undefined) return undefined;
    const thread = new Thread(this.nextTid++, name, priority, page, start);
    this.unblock(thread);
    return thread;
  }

  /** Runs a thread to its next yield. Does nothing when idle. */
  step(): void {
    const thread = this.running ?? this.switchToNext();
    if (!thread?.body.next().done) return;
    if (thread.heldLocks.length > 0) throw new KernelPanic(`${thread.name} ended with a lock held`);
    this.leaveCpu('DYING');
    this.kernelPool.free(thread.page);
  }

  /** Stops the current thread until `unblock`. `reason` names what it waits for, and `holder` has it. */
  *block(reason: string, holder?: Thread): Blocking<void> {
    this.leaveCpu('BLOCKED', reason, holder);
    yield;
  }

  /** Makes a thread READY. If it outranks the current one, it runs at the next preemption point. */
  unblock(thread: Thread): void {
    this.setState(thread, 'READY');
    this.ready.add(thread);
  }

  /** Gives up the CPU if a thread of higher priority is ready, or an equal and the slice is used. */
  preemptionPoint(): Blocking<void> {
    return this.mustYield() ? this.yieldCpu(0) : this.done;
  }

  /** Spends guest time on kernel work with interrupts on, so the thread may be preempted in it. */
  work(cycles: number): Blocking<void> {
    for (let left = cycles; left > 0;) {
      left -= this.interrupts.workUntilNext(left);
      if (this.mustYield()) return this.yieldCpu(left);
    }
    return this.done;
  }

  /** Sets the current thread's base priority. Donations to it stay in force. */
  *setPriority(priority: number): Blocking<void> {
    this.current.basePriority = Math.min(Math.max(priority, PRI_MIN), PRI_MAX);
    updatePriority(this.current);
    yield* this.preemptionPoint();
  }

  /** Called by the timer's interrupt handler. */
  tick(): void {
    this.sliceTicks++;
  }

  /** Goes to the back of the ready list, and does the rest of its work when it runs again. */
  private *yieldCpu(cyclesLeft: number): Blocking<void> {
    this.ready.add(this.leaveCpu('READY'));
    yield;
    yield* this.work(cyclesLeft);
  }

  private mustYield(): boolean {
    const rival = this.ready.first;
    if (!rival) return false;
    const lead = rival.priority - this.current.priority;
    return lead > 0 || (lead === 0 && this.sliceTicks >= TIME_SLICE);
  }

  private switchToNext(): Thread | undefined {
    const thread = this.ready.take();
    if (!thread) return undefined;
    this.interrupts.workUninterrupted(COST.threadSwitch);
    this.running = thread;
    this.sliceTicks = 0;
    this.setState(thread, 'RUNNING');
    return thread;
  }

  private leaveCpu(state: ThreadState, blockedOn?: string, holder?: Thread): Thread {
    const thread = this.current;
    this.running = undefined;
    this.setState(thread, state, blockedOn, holder);
    return thread;
  }

  private setState(thread: Thread, state: ThreadState, blockedOn?: string, holder?: Thread): void {
    thread.state = state;
    this.emit?.({
      type: 'thread',
      tid: thread.tid,
      name: thread.name,
      state,
      blockedOn,
      holder: holder?.tid,
    });
  }
}

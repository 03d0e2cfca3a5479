import { KernelPanic } from './panic.js';
import type { Scheduler } from './scheduler.js';
import { ThreadQueue } from './thread-queue.js';
import { type Blocking, type Thread, updatePriority } from './thread.js';

export class Semaphore {
  private readonly waiters = new ThreadQueue();

  constructor(
    private readonly scheduler: Scheduler,
    private readonly name: string,
    private value = 0,
  ) {}

  *down(): Blocking<void> {
    if (this.value > 0) {
      this.value--;
      return;
    }
    this.waiters.add(this.scheduler.current);
    yield* this.scheduler.block(this.name);
  }

  /** Hands the unit straight to the first waiter, so none starves. Safe in an interrupt handler. */
  up(): void {
    const waiter = this.waiters.take();
    if (waiter) this.scheduler.unblock(waiter);
    else this.value++;
  }
}

/** A lock whose waiters donate their priority to its holder, through any depth of nesting. */
export class Lock {
  holder: Thread | undefined;
  readonly waiters = new ThreadQueue();

  constructor(
    private readonly scheduler: Scheduler,
    private readonly name: string,
  ) {}

  *acquire(): Blocking<void> {
    const thread = this.scheduler.current;
    if (this.holder === thread) throw new KernelPanic(`${thread.name} already holds ${this.name}`);
    if (!this.holder) {
      this.grant(thread);
      return;
    }
    thread.wantedLock = this;
    this.waiters.add(thread);
    updatePriority(this.holder);
    yield* this.scheduler.block(this.name, this.holder);
  }

  /** Passes the lock to the first waiter, so that later waiters always have a holder to donate to. */
  release(): void {
    const thread = this.scheduler.current;
    if (this.holder !== thread) throw new KernelPanic(`${thread.name} does not hold ${this.name}`);
    this.holder = undefined;
    if (thread.heldLocks.at(-1) === this) thread.heldLocks.pop();
    else thread.heldLocks.splice(thread.heldLocks.indexOf(this), 1);
    const waiter = this.waiters.take();
    if (!waiter) return;
    updatePriority(thread);
    this.grant(waiter);
    this.scheduler.unblock(waiter);
  }

  /** Does `work` with the lock held. */
  *hold<T>(work: Blocking<T>): Blocking<T> {
    // A free lock, the usual case, needs no generator.
    if (this.holder) yield* this.acquire();
    else this.grant(this.scheduler.current);
    try {
      return yield* work;
    } finally {
      this.release();
    }
  }

  private grant(thread: Thread): void {
    this.holder = thread;
    thread.wantedLock = undefined;
    thread.heldLocks.push(this);
  }
}

/** A Mesa-style condition: a woken thread must check again what it waited for. */
export class Condition {
  private readonly waiters = new ThreadQueue();

  constructor(
    private readonly scheduler: Scheduler,
    private readonly name: string,
  ) {}

  /** Releases `lock` and blocks in one step, and takes it again before returning. */
  *wait(lock: Lock): Blocking<void> {
    lock.release();
    this.waiters.add(this.scheduler.current);
    yield* this.scheduler.block(this.name);
    yield* lock.acquire();
  }

  /** Wakes the waiter of highest priority, if there is one. */
  signal(): void {
    const waiter = this.waiters.take();
    if (waiter) this.scheduler.unblock(waiter);
  }

  broadcast(): void {
    while (this.waiters.first) this.signal();
  }
}

import type { KernelEvent } from '@pintos/kernel';
import type { Probe } from '../../observe/probe.js';
import { Signal } from '../../observe/signal.js';
import { type Thread, ThreadWatch } from '../../observe/threads.js';

export interface Member {
  /** In order of birth. */
  readonly ordinal: number;
  readonly parent: Member | undefined;
  readonly name: string | undefined;
  readonly exiting: boolean;
}

/** The threads of either kernel, as far as a schedule cares. */
export interface Cast {
  /** Undefined while the kernel is idle, or if its threads cannot be seen. */
  readonly current: Member | undefined;
  /** The others that are ready, or will be when the disk has answered. */
  readonly rivals: readonly Member[];
  readonly dispatched: Signal<[thread: Member]>;
}

export class CourseCast implements Cast {
  readonly threads: ThreadWatch;
  readonly dispatched = new Signal<[thread: Member]>();
  private readonly atDisk = new Set<Thread | undefined>();

  constructor(probe: Probe) {
    const threads = (this.threads = new ThreadWatch(probe));
    threads.switched.on((_from, to) => {
      if (!threads.isIdle(to)) this.dispatched.emit(to);
    });
    for (const name of ['block_read', 'block_write']) {
      probe.onCall(name, () => {
        const { current } = threads;
        this.atDisk.add(current);
        return () => void this.atDisk.delete(current);
      });
    }
  }

  get current(): Thread | undefined {
    const { current } = this.threads;
    return current && !this.threads.isIdle(current) ? current : undefined;
  }

  get rivals(): Thread[] {
    const { threads, atDisk } = this;
    return threads.living.filter(
      (thread) =>
        thread !== threads.current &&
        (thread.state === 'blocked' ? atDisk.has(thread) : !threads.isIdle(thread)),
    );
  }
}

interface BuiltinThread extends Member {
  exiting: boolean;
  contends: boolean;
  call: string | undefined;
}

export class BuiltinCast implements Cast {
  current: BuiltinThread | undefined;
  readonly dispatched = new Signal<[thread: Member]>();
  /** The running thread has blocked or ended. */
  readonly stopped = new Signal<[thread: Member]>();
  /** The running thread has done something, which `place` names. */
  readonly acted = new Signal<[thread: Member, place: string]>();
  private readonly living = new Map<number, BuiltinThread>();

  get rivals(): Member[] {
    return [...this.living.values()].filter(({ contends }) => contends);
  }

  onEvent(event: KernelEvent): void {
    const { current } = this;
    if (event.type === 'thread') return this.follow(event);
    if (!current || event.type === 'page') return;
    if (event.type === 'exit') current.exiting = true;
    if (event.type === 'syscall') current.call = event.name;
    if (event.type === 'syscall-return') current.call = undefined;
    this.acted.emit(current, 'name' in event ? `${event.type} ${event.name}` : event.type);
  }

  private follow({ tid, name, state, blockedOn }: KernelEvent & { type: 'thread' }): void {
    const { current, living } = this;
    const thread = living.get(tid) ?? {
      ordinal: tid,
      parent: current,
      name,
      exiting: false,
      contends: true,
      call: undefined,
    };
    if (state === 'DYING') living.delete(tid);
    else living.set(tid, thread);
    thread.contends = state === 'READY' || blockedOn === 'the disk';
    if (state === 'RUNNING') {
      this.current = thread;
      this.dispatched.emit(thread);
    } else if (thread === current) {
      this.current = undefined;
      if (state !== 'READY') this.stopped.emit(thread);
    } else if (current) this.acted.emit(current, 'wake');
  }
}

import type { Pc } from '@pintos/devices';
import { BlockingReader } from '../../observe/blocking.js';
import { watchDenials } from '../../observe/denials.js';
import { watchFreePages } from '../../observe/free-pages.js';
import type { Thread } from '../../observe/threads.js';
import type { KernelSymbols } from '../../symbols/kernel-symbols.js';
import { place } from '../../words/phrases.js';
import type { WaitKind } from '../timeline.js';
import { CourseProcesses, isBelowProcesses, tidOf } from './course-processes.js';
import { type RunEvent, type ThreadEvent, WAIT_WORDS } from './events.js';

const STATE_NAMES = {
  new: 'READY',
  ready: 'READY',
  running: 'RUNNING',
  blocked: 'BLOCKED',
  dead: 'DYING',
} as const;

/** All the events of a course kernel, from hooks on its symbols. Make it before the machine boots. */
export class CourseWatch {
  /** Sentences on what cannot be seen in this kernel. */
  readonly caveats: string[] = [];
  /** Whether `print` hears of each byte, from the thread that prints it. */
  readonly seesConsole: boolean;
  /** The cycle at which the kernel booted again, and the watch ended. */
  rebootedAt: number | undefined;
  private readonly processes: CourseProcesses;
  private readonly blocking: BlockingReader;
  /** The built-in kernel has no idle thread, and its lane would only mirror the others. */
  private readonly idle = new Set<Thread>();

  constructor(
    pc: Pc,
    kernel: KernelSymbols,
    private readonly emit: (event: RunEvent) => void,
    print: (byte: number, at: number) => void,
  ) {
    const { probe, threads, traps, created } = (this.processes = new CourseProcesses(
      pc,
      kernel,
      emit,
    ));
    this.blocking = new BlockingReader(probe, threads);
    this.followThreads(created);

    this.seesConsole = probe.onCall(
      'serial_putc',
      () => void print(probe.argument(0) & 0xff, probe.now),
    );
    probe.onCall('debug_panic', () => void emit({ type: 'panic', at: probe.now, message: '' }));
    probe.onCall('process_wait', () => {
      const { current } = threads;
      if (!current || traps.of(current).startedAt !== undefined) return undefined;
      return () => emit({ type: 'collected', at: probe.now, tid: tidOf(current) });
    });
    watchDenials(probe, threads, (file, count) =>
      emit({ type: 'write-denial', at: probe.now, file, count }),
    );
    if (!watchFreePages(probe, (pool, free) => emit({ type: 'page', at: probe.now, pool, free }))) {
      this.caveats.push("Free pages are not shown: the kernel's page pools are not Pintos' own.");
    }
    if (!traps.seesReturns) {
      this.caveats.push(
        'System calls are not shown: the kernel has no intr_exit that ends in iret.',
      );
    }
  }

  close(): void {
    this.processes.probe.close();
  }

  private followThreads(created: CourseProcesses['created']): void {
    const { probe, threads } = this.processes;
    let bootThread: Thread | undefined;
    /** Whether the next thread to be created is the first of this boot. */
    let booting = false;
    probe.onCall('thread_init', () => {
      if (!bootThread) return undefined;
      this.caveats.push('The kernel booted again. Only its first boot is shown.');
      this.rebootedAt = probe.now;
      this.close();
      return undefined;
    });
    created.on((thread) => {
      if (booting && thread.name === 'idle') this.idle.add(thread);
      booting = !bootThread;
      bootThread ??= thread;
      this.tell(thread, booting ? 'RUNNING' : 'READY');
    });
    threads.woken.on((thread) => this.tell(thread));
    threads.switched.on((from, to) => {
      this.tell(from);
      this.tell(to);
    });
  }

  private tell(thread: Thread, state: ThreadEvent['state'] = STATE_NAMES[thread.state]): void {
    if (this.idle.has(thread)) return;
    this.emit({
      type: 'thread',
      at: this.processes.probe.now,
      tid: tidOf(thread),
      name: thread.name ?? 'thread',
      state,
      blockedOn: undefined,
      ...(state === 'BLOCKED' && this.waitOf(thread)),
    });
  }

  private waitOf(thread: Thread): Partial<ThreadEvent> {
    const { processes } = this;
    const { on, object, holder, caller, inProcessWait } = this.blocking.read(thread);
    let wait: WaitKind = on;
    const isSignal = on === 'semaphore' || on === 'condition' || on === 'unknown';
    if (isSignal && !isBelowProcesses(caller)) {
      if (inProcessWait || processes.traps.of(thread).call?.name === 'wait') wait = 'exit';
      else if (processes.hasExecuted(thread)) wait = 'load';
    }
    const primitive = on === 'unknown' ? 'thread_block' : object ? `${on} ${object}` : `a ${on}`;
    const words = WAIT_WORDS[wait];
    const at = caller && place(caller);
    return {
      wait,
      blockedOn: words ?? primitive,
      where: words && at ? `${primitive} at ${at}` : at,
      holder: holder && tidOf(holder),
    };
  }
}

import type { Finding, Loop, Waiter } from '../findings.js';
import { Glimpses } from '../observe/glimpses.js';
import { nameOfObject } from '../observe/object-names.js';
import type { Observation } from '../observe/observation.js';
import type { StackSample } from '../observe/stack-sample.js';
import type { Thread } from '../observe/threads.js';
import { pageOf } from '../symbols/program.js';
import { loopOf } from './loops.js';

/** Outermost first, since each may be built on the next. */
const BLOCKING_CALLS: readonly (readonly [name: string, on: Waiter['on'], type?: string])[] = [
  ['input_getc', 'console'],
  ['timer_sleep', 'timer'],
  ['cond_wait', 'condition', 'struct condition'],
  ['lock_acquire', 'lock', 'struct lock'],
  ['sema_down', 'semaphore', 'struct semaphore'],
  ['thread_block', 'unknown'],
];

/** Says what each thread was doing when a run that would not end was stopped. */
export class HangJudge {
  private readonly glimpses: Glimpses<Thread | undefined>;
  private readonly acquisitions = new Map<number, { by?: Thread; sample: StackSample }>();

  /** Following locks costs too much in a run that spends its time in a loop. */
  constructor(
    private readonly seen: Observation,
    followLocks: boolean,
  ) {
    const { probe, threads } = seen;
    this.glimpses = new Glimpses(probe.cpu);
    if (!followLocks) return;
    probe.onCall('lock_acquire', () => {
      const [lock, sample] = [probe.argument(0), probe.sample()];
      return () => void this.acquisitions.set(lock, { by: threads.current, sample });
    });
  }

  /** Call it between slices of the run. */
  glimpse(dense: boolean): void {
    const { probe, threads } = this.seen;
    const { cpu } = probe;
    const thread = threads.current;
    const inUserProgram = cpu.cpl === 3;
    const halted = !inUserProgram && cpu.linear.read(cpu.eip - 1, 1)?.[0] === 0xf4;
    if (halted || (thread && threads.isIdle(thread))) return;
    if (thread && !inUserProgram && pageOf(cpu.esp - 1) !== thread.page) return;
    this.glimpses.take(thread, probe.now, dense);
  }

  /** Call it while the machine is in its last state. */
  judge(): Finding | undefined {
    const { threads } = this.seen;
    const others = threads.living.filter((thread) => !threads.isIdle(thread));
    const blocked = others.filter(({ state }) => state === 'blocked');
    const described = blocked.map((it) => this.waiter(it));
    const holders = new Set(described.map(({ holder }) => holder?.tid));
    const waiters = described.map((waiter, at) => {
      const { tid } = blocked[at];
      return tid !== undefined && holders.has(tid) ? { ...waiter, tid } : waiter;
    });
    const loops = this.loops();
    if (waiters.length + loops.length === 0) return undefined;
    const deadlock =
      waiters.length === others.length &&
      loops.length === 0 &&
      others.every(({ since }) => since < this.seen.probe.now * 0.9) &&
      waiters.every(({ on }) => on !== 'timer' && on !== 'console');
    return { kind: 'hang', deadlock, loops, waiters };
  }

  private loops(): Loop[] {
    const { seen } = this;
    const late = [...this.glimpses.since(seen.probe.now / 2)].filter(
      ([thread]) => thread?.state !== 'dead' && thread?.state !== 'blocked',
    );
    return late.map(([thread, all]) => {
      const inUser = all.filter((it) => it.inUserProgram);
      const { call } = seen.traps.of(thread);
      const interruptsOff = all.every((it) => it.interruptsOff);
      // A program that keeps making system calls is seldom seen outside them.
      const callsReturn = call && call.startedAt > all[0].at;
      const actor = seen.actor(thread);
      if (inUser.length === 0 && !callsReturn) {
        const stack = loopOf(all.map(({ sample }) => seen.probe.unwind(sample)));
        return { ...actor, inUserProgram: false, stack, interruptsOff };
      }
      const stacks = inUser.map(({ sample }) => seen.userStack(thread?.name, sample));
      const stack = loopOf(actor.call ? [...stacks, actor.call.stack] : stacks);
      return { thread: thread?.name, inUserProgram: true, stack, interruptsOff: false };
    });
  }

  private waiter(thread: Thread): Waiter {
    const { probe } = this.seen;
    const { program } = probe.kernel;
    const actor = this.seen.actor(thread);
    if (!thread.suspended) return { ...actor, on: 'unknown', stack: [] };
    const stack = program.stack(thread.suspended, probe.word);
    const frames = program.info.backtrace(thread.suspended, probe.word);
    for (const [name, on, type] of BLOCKING_CALLS) {
      const depth = stack.findIndex((frame) => frame.function === name);
      if (depth < 0) continue;
      const own = frames.find(({ address }) => program.info.symbolAt(address)?.name === name);
      const address = type && own?.cfa !== undefined ? probe.word(own.cfa) : undefined;
      const waiter = { ...actor, on, stack: stack.slice(depth + 1) };
      if (address === undefined) return waiter;
      const holder = on === 'lock' ? this.holderOf(address) : undefined;
      return { ...waiter, object: nameOfObject(probe, this.seen.threads, address, type), holder };
    }
    return { ...actor, on: 'unknown', stack };
  }

  private holderOf(lock: number): Waiter['holder'] {
    const { probe, threads } = this.seen;
    const member = probe.kernel.program.info.type('struct lock')?.member('holder');
    const page = member && probe.word(lock + member.offset);
    if (!page) return undefined;
    const last = this.acquisitions.get(lock);
    const taken = last?.by?.page === page ? last : undefined;
    const holder = taken?.by ?? threads.at(page);
    const since = taken && probe.unwind(taken.sample).slice(1);
    if (!holder) return undefined;
    const hasNamesake = threads.living.some((it) => it !== holder && it.name === holder.name);
    const tid = hasNamesake ? holder.tid : undefined;
    return { thread: holder.name, tid, exited: holder.state === 'dead', since };
  }
}

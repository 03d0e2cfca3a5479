import type { Pc } from '@pintos/devices';
import type { Aim, Episode } from '../plan.js';
import type { Cast, Member } from './cast.js';

/** A thread that is kept where it is, by a tick each time that it would go on. */
export interface Hold {
  readonly aim: Aim;
  readonly at: number;
  ticks: number;
  thread?: Member;
  /** Where it is. Stacks are unwound only if they are reported. */
  describe?: () => Pick<Episode, 'stack' | 'call'>;
  /** It will take no more ticks. */
  spent: boolean;
  readonly others: Set<Member>;
  exited?: ReadonlySet<Member>;
}

/** Threads that poll would run a whole slice for each few ticks, which costs the host too much. */
const LONGEST_HOLD_CYCLES = 20_000_000;

/**
 * PCT gives a preempted thread the lowest priority. A timer cannot change priorities, but it can fire
 * whenever that thread gets the CPU, until the others have nothing more to do.
 */
export class Holds {
  private readonly fired: number[] = [];
  private readonly all: Hold[] = [];
  private active: Hold[] = [];

  constructor(
    private readonly pc: Pc,
    private readonly cast: Cast,
  ) {
    cast.dispatched.on((thread) => {
      for (const hold of this.active) if (hold.thread !== thread) hold.others.add(thread);
    });
  }

  /** Every tick so far, as a `Schedule` has them. */
  get ticks(): number[] {
    return this.fired.toSorted((a, b) => a - b);
  }

  /** Sets the first tick. Whom it stops is known only when it comes: call `seize` then. */
  begin(aim: Aim, at: number): Hold {
    const hold: Hold = { aim, at, ticks: 0, spent: false, others: new Set() };
    this.tick(hold, at);
    return hold;
  }

  seize(hold: Hold, describe: Hold['describe']): void {
    Object.assign(hold, { thread: this.cast.current, describe });
    this.all.push(hold);
    this.active.push(hold);
  }

  /** The held thread is about to go on. Returns whether a tick at the cycle `at` will stop it. */
  prolong(hold: Hold, at: number): boolean {
    const { ticks, stubborn } = hold.aim;
    const isOver = hold.ticks >= ticks || at - hold.at > LONGEST_HOLD_CYCLES;
    hold.spent ||= isOver || !(stubborn || this.isWorthHolding(hold));
    if (!hold.spent) this.tick(hold, at);
    return !hold.spent;
  }

  /** The thread has gone on. */
  release(hold: Hold): void {
    hold.spent = true;
    hold.exited ??= new Set([...hold.others].filter(({ exiting }) => exiting));
    this.active = this.active.filter((other) => other !== hold);
  }

  /** In order of time. */
  episodes(aims: readonly Aim[], described: boolean): Episode[] {
    for (const hold of this.active) this.release(hold);
    return this.all.map(({ aim, at, ticks, thread, describe, others, exited }) => ({
      aim: aims.indexOf(aim),
      at,
      ticks,
      thread: thread?.name,
      stack: [],
      ...(described && describe?.()),
      others: [...(described ? others : [])].map((other) => ({
        name: other.name,
        relation: relationOf(other, thread),
        exited: exited?.has(other) ?? false,
      })),
    }));
  }

  /** If only held threads could run, the one of the highest rank goes on. */
  private isWorthHolding({ thread, aim: { rank = 0 } }: Hold): boolean {
    if (!thread) return false;
    const waiting = this.active.filter(({ spent, aim }) => !spent && (aim.rank ?? 0) <= rank);
    return this.cast.rivals.some((rival) => !waiting.some((hold) => hold.thread === rival));
  }

  private tick(hold: Hold, at: number): void {
    hold.ticks++;
    this.fired.push(at);
    this.pc.addTimerTick(at);
  }
}

function relationOf(other: Member, thread: Member | undefined): 'child' | 'parent' | undefined {
  if (!thread) return undefined;
  return other.parent === thread ? 'child' : other === thread.parent ? 'parent' : undefined;
}

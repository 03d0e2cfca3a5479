import type { Aim, DiskPace, Milestones, Plan, Survey, Target } from '../plan.js';
import type { Random } from '../random.js';
import { MAX_TICKS } from '../seed.js';

/** The cycles that a test takes without a schedule, and the clock's rate. */
export interface Span extends Milestones {
  readonly end: number;
  readonly clockRate: number;
}

/** Most races need one or two. More try more sites a run, though one may hide another's effect. */
const AIM_COUNTS = [2, 4, 8, 8, 12, 16, 24, 32];
/** A stock time slice is 4 ticks. The longest lets another process load, run and exit. */
const HOLDS = [4, 8, 32, MAX_TICKS, MAX_TICKS, MAX_TICKS, MAX_TICKS, MAX_TICKS];
/** For a hold that does not end early. */
const STUBBORN_HOLDS = [4, 4, 8, 32, 256];
/** A slow processor: stubborn holds at any moments, which also wake a kernel's periodic threads. */
const SLOW = { oneIn: 8, counts: [4, 8, 24], holds: [4, 32, 256, 1024] };
/** The slowest operation, in seconds: from a cache, through flash, to a disk that seeks. */
const DISK_SECONDS = [0, 0.0002, 0.002, 0.02];
const RANKS = 1 << 16;
const INSTRUCTIONS_AFTER = { instruction: 16, event: 400 };
/** A line under many callers gets at most this many turns in each pass. */
const CALLERS_IN_A_PASS = 2;

/** Deals every target once before any comes again, so a few hundred runs leave none out. */
class Deck {
  private readonly groups: Target[][];
  private left: Target[] = [];

  constructor(
    targets: readonly Target[],
    private readonly random: Random,
  ) {
    const groups = new Map<Target['group'], Target[]>();
    for (const target of targets)
      groups.set(target.group, [...(groups.get(target.group) ?? []), target]);
    this.groups = [...groups.values()];
  }

  deal(): Target | undefined {
    const { random } = this;
    if (this.left.length === 0) {
      this.left = random.shuffled(
        this.groups.flatMap((group) => random.shuffled(group).slice(0, CALLERS_IN_A_PASS)),
      );
    }
    return this.left.pop();
  }
}

/** Plans without end. The first n are the same whatever is taken after them. */
export function* plans(survey: Survey, span: Span, random: Random): Generator<Plan, never> {
  const { booted, start, end } = span;
  const deck = (keep: (target: Target) => boolean): Deck =>
    new Deck(survey.targets.filter(keep), random);
  const shared = deck(({ kind, contended }) => contended && kind === 'shared');
  const sync = deck(({ kind, contended }) => contended && kind === 'sync');
  // Under another schedule, or against an interrupt handler, these may have a rival after all.
  const quiet = deck(({ contended }) => !contended);
  const turns = [shared, shared, shared, shared, shared, sync, sync, sync, quiet, undefined];
  const moment = (from: number): number => from + random.below(end - from);

  function where(): Omit<Aim, 'ticks'> {
    const turn = random.pick(turns);
    const target = turn && (turn.deal() ?? sync.deal() ?? quiet.deal());
    if (!target) return { from: moment(start), later: 0 };
    const { place, depth, kind, visits } = target;
    const site = { place, depth };
    const reach = INSTRUCTIONS_AFTER[typeof place === 'number' ? 'instruction' : 'event'];
    const later = kind === 'sync' && random.oneIn(2) ? random.below(reach) : 0;
    if (survey.until < end && random.oneIn(2)) return { from: moment(survey.until), site, later };
    return { from: start, site, visit: random.pick(visits), later };
  }

  function aim(): Aim {
    const stubborn = survey.blind !== undefined || random.oneIn(8);
    const ticks = random.pick(stubborn ? STUBBORN_HOLDS : HOLDS);
    return { ...where(), ticks, stubborn, rank: random.below(RANKS) };
  }

  function slowProcessor(): Aim[] {
    const until = random.pick([moment(start), end]);
    const ticks = random.pick(SLOW.holds);
    return Array.from({ length: random.pick(SLOW.counts) }, () => {
      return { from: booted + random.below(until - booted), later: 0, ticks, stubborn: true };
    });
  }

  function disk(): DiskPace | undefined {
    if (survey.regime !== 'programs' || !random.oneIn(4)) return undefined;
    const slowest = Math.max(1, Math.round(random.pick(DISK_SECONDS) * span.clockRate));
    return { seed: random.below(36 ** 3), slowest };
  }

  for (;;) {
    if (survey.regime === 'timed') yield { aims: [{ ...where(), ticks: 1 }] };
    else if (random.oneIn(SLOW.oneIn)) yield { aims: slowProcessor(), disk: disk() };
    else yield { aims: Array.from({ length: random.pick(AIM_COUNTS) }, aim), disk: disk() };
  }
}

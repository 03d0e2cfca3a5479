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
const EVEN_PAUSES = { count: 8, ticks: 1024 };
/** The slowest operation, in seconds: from a cache, through flash, to a disk that seeks. */
const DISK_SECONDS = [0, 0.0002, 0.002, 0.02];
/** For a test that counts ticks. Under Bochs, printing a few lines takes as many. */
export const TIMED_TICKS = 8;
const MOST_WAKERS = 16;
const REVISITS = 64;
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

/** Plans without end. A target that no `earlier` survey has is dealt more often. */
export function* plans(
  survey: Survey,
  earlier: readonly Survey[],
  span: Span,
  random: Random,
): Generator<Plan, never> {
  const { booted, start, end } = span;
  // A tick's handler is always a rival, and the only one that a single tick can bring in.
  const isLive = (contended: boolean): boolean => contended || survey.regime === 'timed';
  const deck = (keep: (target: Target) => boolean): Deck =>
    new Deck(survey.targets.filter(keep), random);
  const shared = deck(({ kind, contended }) => isLive(contended) && kind === 'shared');
  const sync = deck(({ kind, contended }) => isLive(contended) && kind === 'sync');
  const life = deck(({ kind, contended }) => isLive(contended) && kind === 'life');
  // Under another schedule, or against an interrupt handler, these may have a rival after all.
  const quiet = deck(({ kind, contended }) => !contended && kind !== 'wake');
  const turns = [shared, shared, shared, shared, shared, sync, sync, sync, life, quiet, undefined];
  if (earlier.length > 0) {
    const known = new Set(earlier.flatMap(({ targets }) => targets.map(({ group }) => group)));
    const fresh = deck(({ group, contended }) => contended && !known.has(group));
    turns.push(fresh, fresh);
  }
  const moment = (from: number): number => from + random.below(end - from);

  function where(): Omit<Aim, 'ticks'> {
    const turn = random.pick(turns);
    const target = turn && (turn.deal() ?? sync.deal() ?? quiet.deal());
    if (!target) return { from: moment(start), later: 0 };
    const { place, depth, kind, visits } = target;
    const site = { place, depth };
    const reach = INSTRUCTIONS_AFTER[typeof place === 'number' ? 'instruction' : 'event'];
    const later =
      kind === 'shared' ? Number(random.oneIn(4)) : random.below(2) * random.below(reach);
    if (survey.until < end && random.oneIn(2)) return { from: moment(survey.until), site, later };
    return { from: start, site, visit: random.pick(visits), later };
  }

  function aim(): Aim {
    const stubborn = survey.blind !== undefined || random.oneIn(8);
    const ticks = random.pick(stubborn ? STUBBORN_HOLDS : HOLDS);
    return { ...where(), ticks, stubborn, rank: random.below(RANKS) };
  }

  function slowProcessor(): Aim[] {
    const until = random.pick([start, moment(start), end]);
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

  // The plainest difference between two machines comes first: one is far slower all the way.
  if (survey.regime !== 'timed' && earlier.length === 0) {
    yield { aims: [...evenPauses(booted, start), ...evenPauses(start, end)] };
  }
  for (;;) {
    if (survey.regime === 'timed') {
      yield { aims: Array.from({ length: TIMED_TICKS }, () => ({ ...where(), ticks: 1 })) };
    } else if (random.oneIn(SLOW.oneIn)) yield { aims: slowProcessor(), disk: disk() };
    else {
      const aims = Array.from({ length: random.pick(AIM_COUNTS) }, aim);
      yield { aims: [...survey.base, ...aims], disk: disk() };
    }
  }
}

function evenPauses(from: number, until: number): Aim[] {
  const { count, ticks } = EVEN_PAUSES;
  return Array.from({ length: count }, (_, index) => {
    const cycle = from + Math.floor(((index + 0.5) * (until - from)) / count);
    return { from: cycle, later: 0, ticks, stubborn: true };
  });
}

/**
 * A thread that wakes another usually runs on, so the paths on which the other gets there first are
 * never seen. These aims turn that round: each waker waits for all who can run.
 */
export function wakersLast({ targets, regime }: Survey, { start }: Span, random: Random): Aim[] {
  const wakes = targets.filter(
    ({ kind, contended }) => kind === 'wake' && contended && regime !== 'timed',
  );
  const aims = wakes.flatMap(({ place, depth, visits }) =>
    visits.map((visit): Aim => ({
      from: start,
      site: { place, depth },
      visit,
      later: 0,
      ticks: MAX_TICKS,
      rank: RANKS,
    })),
  );
  return random.shuffled(aims).slice(0, MOST_WAKERS);
}

/**
 * Plans with fewer aims than `plan`, at other visits to its sites. An aim is often there only to
 * bring about a state that some other visit has anyway.
 */
export function revisits({ aims, disk }: Plan, surveys: readonly Survey[], random: Random): Plan[] {
  const targets = surveys.flatMap((survey) => survey.targets);
  function revisit(aim: Aim): Aim {
    const alike = targets.filter(({ place }) => place === aim.site?.place);
    if (alike.length === 0) return aim;
    const { place, depth, visits } = random.pick(alike);
    const ticks = random.pick([aim.ticks, random.pick(HOLDS)]);
    return { ...aim, site: { place, depth }, visit: random.pick(visits), ticks };
  }
  if (aims.length < 2 || aims.every(({ site }) => !site)) return [];
  return Array.from({ length: REVISITS }, (_, index) => {
    const count = index < REVISITS / 2 ? 1 : 1 + random.below(aims.length - 1);
    return { aims: random.shuffled(aims).slice(0, count).map(revisit), disk };
  });
}

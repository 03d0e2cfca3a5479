import type { Aim, Milestones, Plan, Survey } from '../plan.js';
import type { Random } from '../random.js';
import { MAX_TICKS } from '../seed.js';

const MOST_PLANS = 32;
const MOST_AIMS = 4;
/** All of a sweep fits in the usual 200 runs. */
const ONE_RUN_IN = 6;

/**
 * Plans that try each visit to each window, with as few aims as will cover them. In a plan of many
 * aims, an earlier hold has often let the other threads finish before the one that matters begins.
 */
export function sweep({ windows, regime }: Survey, { start }: Milestones, random: Random): Plan[] {
  if (regime === 'timed') return [];
  const turns = random.shuffled(windows).flatMap(({ place, depth, visits }) => {
    const distinct = new Map(visits.map((visit) => [`${visit.thread} ${visit.earlier}`, visit]));
    return random.shuffled([...distinct.values()]).map((visit, turn) => {
      const aim: Aim = { from: start, site: { place, depth }, visit, later: 0, ticks: MAX_TICKS };
      return { aim, turn };
    });
  });
  // Every window has one visit tried before any has two.
  const aims = turns.sort((a, b) => a.turn - b.turn).slice(0, MOST_PLANS * MOST_AIMS);
  const count = Math.min(aims.length, MOST_PLANS);
  return Array.from({ length: count }, (_, plan) => ({
    aims: aims
      .filter((_aim, index) => index % count === plan)
      .map(({ aim }, rank) => ({ ...aim, rank })),
  }));
}

/** Takes `count` plans: from each sequence in turn, and now and then from the sweep while it lasts. */
export function* inTurn(
  sequences: readonly Iterator<Plan, never>[],
  swept: readonly Plan[],
  count: number,
): Generator<Plan> {
  let drawn = 0;
  for (let run = 1; run <= count; run++) {
    const plan = run % ONE_RUN_IN === 0 ? swept.at(run / ONE_RUN_IN - 1) : undefined;
    yield plan ?? sequences[drawn++ % sequences.length].next().value;
  }
}

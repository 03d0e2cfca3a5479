import type { Aim, Episode, Plan } from '../plan.js';
import { MAX_TICKS } from '../seed.js';

/** A plan, and how its aims fell. */
export interface Tried {
  readonly plan: Plan;
  readonly episodes: readonly Episode[];
}

/** Tries plans in order, and gives the first that fails in the same way. */
export type FirstFailing = (plans: readonly Plan[]) => Promise<Tried | undefined>;

/** All pairs of this many aims are still only a few runs. */
const MOST_TO_PAIR = 8;

/**
 * Leaves a plan from which no aim can be dropped, and of whose aims none fails alone. Then it drops
 * the disk's pace if it can, and makes each hold about as short as it can be.
 */
export async function shrink(failing: Tried, firstFailing: FirstFailing): Promise<Tried> {
  let best = failing;
  const passed = new Set<string>();
  for (;;) {
    const fresh = new Map(simpler(landed(best)).map((plan) => [JSON.stringify(plan), plan]));
    for (const key of passed) fresh.delete(key);
    const next = await firstFailing([...fresh.values()]);
    if (!next) break;
    for (const [key, plan] of fresh) {
      if (plan === next.plan) break;
      passed.add(key);
    }
    best = next;
  }
  best = { ...best, plan: landed(best), episodes: renumbered(best) };
  for (const index of best.plan.aims.keys()) {
    const taken = best.episodes.find(({ aim }) => aim === index)?.ticks ?? 0;
    best = (await firstFailing(shorter(best.plan, index, taken))) ?? best;
  }
  return best;
}

/** Without the aims that the run never came to. */
function landed({ plan, episodes }: Tried): Plan {
  return { ...plan, aims: episodes.map(({ aim }) => plan.aims[aim]) };
}

function renumbered({ episodes }: Tried): Episode[] {
  return episodes.map((episode, aim) => ({ ...episode, aim }));
}

/** Each has fewer aims, or as many and the usual disk. The likeliest to save runs come first. */
function simpler({ aims, disk }: Plan): Plan[] {
  const { length } = aims;
  const latestFirst = aims.toReversed();
  const singles = length > 1 ? latestFirst.map((aim) => [aim]) : [];
  // One hold may have needed another only to outlast it.
  const longer = singles.flatMap(([aim]) =>
    aim.ticks > 1 && aim.ticks < MAX_TICKS ? [[{ ...aim, ticks: MAX_TICKS, stubborn: false }]] : [],
  );
  const butAPart = [2, 4, 8]
    .filter((parts) => length >= 2 * parts)
    .flatMap((parts) =>
      Array.from({ length: parts }, (_, part) =>
        aims.filter((_aim, index) => Math.floor((index * parts) / length) !== part),
      ),
    );
  const butOne = length > 2 ? aims.map((_, dropped) => aims.toSpliced(dropped, 1)) : [];
  const pairs: Aim[][] =
    length > 3 && length <= MOST_TO_PAIR
      ? aims.flatMap((first, index) => aims.slice(index + 1).map((second) => [first, second]))
      : [];
  const fewer = [...butAPart, ...singles, ...butOne, ...longer, ...pairs];
  return [
    ...(disk && length > 0 ? [{ aims }, { aims: [], disk }] : []),
    ...fewer.map((kept) => ({ aims: kept, disk })),
  ];
}

function shorter(plan: Plan, index: number, taken: number): Plan[] {
  const lengths = [1];
  for (let ticks = 4; ticks < taken; ticks *= 2) lengths.push(ticks);
  return lengths
    .filter((ticks) => ticks < taken)
    .map((ticks) => ({ ...plan, aims: plan.aims.with(index, { ...plan.aims[index], ticks }) }));
}

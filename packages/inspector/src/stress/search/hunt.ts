import type { RunResult, RunSpec } from '@pintos/kernel';
import type { Regime } from '../plan.js';
import { Random } from '../random.js';
import type { StressResult } from '../result.js';
import { fingerprint, formatSeed, hashText, planOf, type Seed, SeedError } from '../seed.js';
import { blindWords, excuseWords, markOf, scheduleWords } from '../words.js';
import { isTestsOwnTiming, symptomOf } from './blame.js';
import { firstFound } from './first-found.js';
import { plans, revisits, wakersLast } from './plans.js';
import { type FirstFailing, shrink } from './shrink.js';
import { inTurn, sweep } from './sweep.js';
import type { Trial, Trials } from './trials.js';

export type Found = Omit<StressResult, 'name'>;

export interface Search {
  readonly name: string;
  readonly runs: number;
  /** Chooses among the sequences of plans. */
  readonly seed: number;
  /** How many trials may be under way. */
  readonly width: () => number;
  readonly onProgress: (detail: string) => void;
}

const NOTHING = { tried: 0, remarks: [], runs: [], marks: [] };
const PASS = { kind: 'pass' } as const;

/** Looks for a schedule under which a test fails, and makes it as small as it can. */
export async function hunt(trials: Trials, search: Search): Promise<Found> {
  const { name, runs, width, onProgress } = search;
  const { span, baseline } = trials;
  const verdict = await trials.judge(baseline);
  if (verdict.kind === 'fail') return { ...NOTHING, outcome: 'broken', verdict, runs: baseline };
  if (!span) {
    const remarks = [
      'The kernel prints no "Executing" line, so its boot cannot be told from the test.',
    ];
    return { ...NOTHING, outcome: 'skipped', verdict, remarks };
  }

  const random = new Random(hashText(`${search.seed} ${name}`));
  const survey = await trials.survey([]);
  const reversal = wakersLast(survey, span, random);
  const surveys = reversal.length > 0 ? [survey, await trials.survey(reversal)] : [survey];
  const symptom = (trial: Trial): Promise<string | undefined> =>
    symptomIn(trials, trial, survey.regime);
  // Plans are drawn ahead of their turn, so they must not share a generator with what follows.
  const sequences = surveys.map((each, index) =>
    plans(each, surveys.slice(0, index), span, new Random(random.below(2 ** 32))),
  );
  const swept = sweep(survey, span, new Random(hashText(`${search.seed} ${name} sweep`)));
  let [tried, excused] = [0, 0];
  const failure = await firstFound(
    inTurn(sequences, swept, runs),
    width,
    (plan) => trials.perform(plan, 'hasty'),
    async (hasty) => {
      onProgress(`run ${++tried} of ${runs}`);
      const timedOut = hasty.runs[0].result.end.kind === 'timeout';
      const trial = timedOut ? await trials.perform(hasty.plan) : hasty;
      const seen = await symptom(trial);
      if (seen === EXCUSED) excused++;
      return seen === undefined || seen === EXCUSED ? undefined : { trial, seen };
    },
  );
  if (!failure) {
    return {
      ...NOTHING,
      outcome: 'survived',
      verdict: PASS,
      tried,
      remarks: [...blindWords(survey), ...excuseWords(survey, excused)],
    };
  }

  onProgress('shrinking');
  const firstFailing: FirstFailing = (candidates) =>
    firstFound(
      candidates,
      width,
      (plan) => trials.perform(plan, 'hasty'),
      async (trial) => ((await symptom(trial)) === failure.seen ? trial : undefined),
    );
  let smallest = await shrink(failure.trial, firstFailing);
  for (let fewer; (fewer = await firstFailing(revisits(smallest.plan, surveys, random)));) {
    smallest = await shrink(fewer, firstFailing);
  }
  // What is reported is what the seed gives. Haste may have let the shrinking go too far.
  for (const { plan, episodes } of [smallest, failure.trial]) {
    const run = fingerprint(baseline[0].result);
    const found = await replay(trials, { run, disk: plan.disk, preemptions: episodes });
    if (found.outcome === 'race') {
      return { ...found, tried, remarks: [...found.remarks, ...blindWords(survey)] };
    }
  }
  throw new TypeError('a failing schedule did not fail again');
}

/** Runs the schedule of a seed, in the end through `execute` if there is one. Throws `SeedError`. */
export async function replay(
  trials: Trials,
  seed: Seed,
  execute?: (spec: RunSpec) => Promise<RunResult>,
): Promise<Found> {
  const { span, baseline } = trials;
  if (!span || fingerprint(baseline[0].result) !== seed.run) {
    throw new SeedError(
      'this seed is for another test, clock or build of the kernel; search again without --seed',
    );
  }
  const { runs, episodes } = await trials.repeat(
    await trials.perform(planOf(seed), 'described'),
    execute,
  );
  const verdict = await trials.judge(runs);
  return {
    outcome: verdict.kind === 'pass' ? 'survived' : 'race',
    verdict,
    tried: 1,
    remarks: scheduleWords(episodes, seed.disk && seed.disk.slowest / span.clockRate),
    seed: formatSeed(seed),
    runs,
    marks: episodes.map(markOf),
  };
}

/** No symptom is empty. */
const EXCUSED = '';

async function symptomIn(
  trials: Trials,
  { runs }: Trial,
  regime: Regime,
): Promise<string | undefined> {
  const verdict = await trials.judge(runs);
  if (verdict.kind === 'pass') return undefined;
  const results = runs.map(({ result }) => result);
  return isTestsOwnTiming(regime, results[0], trials.baseline[0].result)
    ? EXCUSED
    : symptomOf(verdict, results);
}

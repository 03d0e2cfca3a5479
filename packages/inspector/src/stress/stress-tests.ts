import type { RunResult, RunSpec } from '@pintos/kernel';
import {
  type RunTestsOptions,
  type TestCase,
  TestRunError,
  type Verdict,
} from '@pintos/test-suite';
import type { StressTask } from './machine/stress-worker.js';
import type { StressResult } from './result.js';
import { hunt, replay } from './search/hunt.js';
import { type Bench, Trials } from './search/trials.js';
import { parseSeed, type Seed, SeedError } from './seed.js';

export interface StressOptions {
  /** Gives a task to a `StressWorker`, on this thread or another, and returns its reply. */
  readonly work: (task: StressTask) => Promise<unknown>;
  /** The contents of `kernel.o`. Without them a course kernel's ticks fall at random. */
  readonly symbols?: Uint8Array;
  /** Schedules for each test; 200 by default. */
  readonly runs?: number;
  /** A number chooses other schedules to try. A race's `seed` replays that race, for one test. */
  readonly seed?: number | string;
  /** Carries out a replay's scheduled run instead of `work`, as under a debugger. */
  readonly execute?: (spec: RunSpec) => Promise<RunResult>;
  /** How many tasks may be under way at once; 1 by default. No result depends on it. */
  readonly concurrency?: number;
  /** Explains a race, as for `runTests`. */
  readonly review?: RunTestsOptions['review'];
  /** These two are called as things happen, in any order of tests. */
  readonly onProgress?: (name: string, detail: string) => void;
  readonly onFinish?: (result: StressResult) => void;
}

const DEFAULT_RUNS = 200;

/**
 * Yields each test's result in order, or throws `TestRunError` as `runTests` does. It throws
 * `SeedError` at once for a bad seed, and from the iterator for one that belongs to another build.
 */
export function stressTests(
  tests: readonly TestCase[],
  options: StressOptions,
): AsyncGenerator<StressResult, void> {
  const { concurrency = 1, seed } = options;
  if (!(concurrency >= 1)) throw new RangeError('concurrency must be at least 1');
  const replayed = typeof seed === 'string' ? parseSeed(seed) : undefined;
  if (replayed && tests.length !== 1) {
    throw new SeedError(`this seed replays one test, not ${tests.length}: name it with -t`);
  }

  return stressInLanes(tests, options, replayed);
}

async function* stressInLanes(
  tests: readonly TestCase[],
  options: StressOptions,
  replayed: Seed | undefined,
): AsyncGenerator<StressResult, void> {
  const { concurrency = 1, runs = DEFAULT_RUNS, seed = 0, symbols, review } = options;
  let stopped = false;
  let active = 0;
  const bench: Bench = {
    symbols,
    judge: judgeInTurn(),
    work: (task) => (stopped ? Promise.reject(new Error('abandoned')) : options.work(task)),
  };
  // One more than its share, so that no thread waits while a run is judged.
  const width = (): number => (concurrency > 1 ? Math.ceil(concurrency / active) + 1 : 1);

  async function stress(test: TestCase): Promise<StressResult> {
    const { name } = test;
    const onProgress = (detail: string): void => options.onProgress?.(name, detail);
    onProgress('starting');
    active++;
    try {
      const trials = await Trials.open(test, bench);
      const found = replayed
        ? await replay(trials, replayed, options.execute)
        : await hunt(trials, { name, runs, seed: Number(seed), width, onProgress });
      const judged = { name, verdict: found.verdict };
      const reviewed = found.outcome === 'race' ? await review?.(judged, found.runs) : undefined;
      const result = { ...found, name, ...reviewed };
      options.onFinish?.(result);
      return result;
    } catch (error) {
      throw error instanceof SeedError ? error : new TestRunError(name, error);
    } finally {
      active--;
    }
  }

  // A search has stretches with one run at a time, so as many tests are open as there are threads.
  const started: Promise<StressResult>[] = [];
  function startNext(): void {
    if (stopped || started.length === tests.length) return;
    const result = stress(tests[started.length]);
    started.push(result);
    result.then(startNext, () => undefined);
  }
  try {
    for (let lane = 0; lane < Math.min(concurrency, tests.length); lane++) startNext();
    for (const result of started) yield await result;
  } finally {
    stopped = true;
  }
}

/** A course's checkers write files, which a test shares with those that follow it. */
function judgeInTurn(): Bench['judge'] {
  const latest = new Map<TestCase, Promise<unknown>>();
  return (test, results) => {
    const leader = test.follows ?? test;
    async function judge(): Promise<Verdict> {
      if (leader !== test) await leader.judge(results);
      return test.judge(results);
    }
    const verdict = (latest.get(leader) ?? Promise.resolve()).then(judge, judge);
    latest.set(leader, verdict);
    return verdict;
  };
}

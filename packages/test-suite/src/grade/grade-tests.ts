import type { RunResult, RunSpec } from '@pintos/kernel';
import { reportOf } from '../report/test-report.js';
import { harmless } from '../report/text-report.js';
import { runTests } from '../runner/run-tests.js';
import type { FinishedRun, Review, TestCase } from '../runner/test-case.js';
import { isInShard, type GradedTest, type Shard } from './graded.js';
import type { Lanes } from './lanes.js';
import { applyPatience, costOf, isWorking, shortened, withTimeLimit } from './patience.js';

export interface GradeTestsOptions {
  readonly execute: (spec: RunSpec) => Promise<RunResult>;
  /** Shared by all the submissions that are under way. */
  readonly lanes: Lanes;
  readonly patience: number;
  readonly shard?: Shard;
  readonly review?: Review;
  /** Once it is aborted no further test starts, and the call rejects. */
  readonly signal?: AbortSignal;
}

/** A thread that died may have been killed by another submission's needs. */
const ATTEMPTS = 2;

/** Runs one kernel's tests. A test that cannot be run or judged is an `error`, and the rest go on. */
export async function gradeTests(
  tests: readonly TestCase[],
  options: GradeTestsOptions,
): Promise<GradedTest[]> {
  const { lanes, patience, shard, signal } = options;
  const graded = tests.map(({ name }): GradedTest => ({ name, status: 'elsewhere' }));
  // A shard cannot know what passes in the others, so it runs all in full and leaves the rule to merge.
  const isWhole = (shard?.count ?? 1) === 1;
  const unfinished: (readonly number[])[] = [];

  function mayShorten(position: number): boolean {
    const spent = graded.slice(0, position).reduce((sum, it) => sum + (it.hungSeconds ?? 0), 0);
    return isWhole && spent >= patience && !isWorking(graded, patience);
  }

  async function gradeGroup(positions: readonly number[], isShort: boolean): Promise<void> {
    signal?.throwIfAborted();
    const group = positions.map((at) => tests[at]);
    const results = await runPersistently(group, isShort, options);
    // A slice of a string keeps the whole alive, and a console may have megabytes.
    positions.forEach((at, index) => (graded[at] = structuredClone(results[index])));
    if (isShort && results.some(({ slow }) => slow)) unfinished.push(positions);
  }

  const groups = groupsOf(tests).filter((_, at) => isInShard(at, shard));
  await Promise.all(groups.map((it) => lanes.run(() => gradeGroup(it, mayShorten(it[0])))));
  if (isWorking(graded, patience)) {
    await Promise.all(unfinished.map((it) => lanes.run(() => gradeGroup(it, false))));
  }
  return isWhole ? applyPatience(graded, patience) : graded;
}

/** The positions of the tests that share their runs. */
function groupsOf(tests: readonly TestCase[]): number[][] {
  const groups = new Map<TestCase, number[]>();
  for (const [at, test] of tests.entries()) {
    const leader = test.follows ?? test;
    groups.set(leader, [...(groups.get(leader) ?? []), at]);
  }
  return [...groups.values()];
}

async function runPersistently(
  group: readonly TestCase[],
  isShort: boolean,
  options: GradeTestsOptions,
): Promise<GradedTest[]> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await runGroup(group, isShort, options);
    } catch (error) {
      options.signal?.throwIfAborted();
      if (attempt < ATTEMPTS) continue;
      const cause = error instanceof Error ? (error.cause ?? error) : error;
      const words = cause instanceof Error ? cause.message : String(cause);
      const reason = harmless(`It could not be run: ${words}.`);
      return group.map(({ name }) => ({ name, status: 'error', reason }));
    }
  }
}

async function runGroup(
  group: readonly TestCase[],
  isShort: boolean,
  { execute, review }: GradeTestsOptions,
): Promise<GradedTest[]> {
  const runs: FinishedRun[] = [];
  const graded: GradedTest[] = [];
  for await (const result of runTests(group, {
    async execute(given) {
      const spec = withTimeLimit(given);
      const result = await execute(isShort ? shortened(spec) : spec);
      runs.push({ spec, result });
      return result;
    },
    // A replay of a run that was cut short would take the time that was saved.
    review: async (result) =>
      review && !(isShort && costOf(runs).slow) ? review(result, runs) : result,
  })) {
    const { hungSeconds, slow } = costOf(runs);
    const isCharged = graded.length === 0 && hungSeconds !== undefined;
    graded.push({ ...reportOf(result), ...(isCharged && { hungSeconds }), ...(slow && { slow }) });
  }
  return graded;
}

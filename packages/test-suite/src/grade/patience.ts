// Bounds what a kernel that hardly works can cost. Once its hung runs have used up the patience, each
// later test has a tenth of its time limit. If a tenth of the tests pass even so, the kernel works,
// and the rule is lifted: it has every limit in full, as under `make grade`.
//
// The rule is applied to the finished list, in the tests' order. Shortening a run only saves time,
// and so the verdicts depend neither on which runs happened to be shortened nor on the shards.
import { type RunSpec, timeUsed } from '@pintos/kernel';
import { countOf } from '../report/test-report.js';
import type { FinishedRun } from '../runner/test-case.js';
import type { GradedTest } from './graded.js';

/** In the seconds of a time limit. */
export const DEFAULT_PATIENCE = 300;
/** For a recipe without `-T`. It is the longest limit in the stock tests. */
const DEFAULT_TIME_LIMIT = 600;
const SHORT_SHARE = 0.1;
/** A kernel works if one test in this many passes. `halt` alone passes on one that never ends. */
const TESTS_PER_PASS = 10;
/** So that a run which stays under its share never meets the shortened limit. */
const MARGIN = 1.001;

export const CUT_SHORT =
  'It needs over a tenth of its time limit, which is all that a test gets when earlier ones hung and hardly any pass.';

export function withTimeLimit(spec: RunSpec): RunSpec {
  return { ...spec, timeLimit: spec.timeLimit ?? DEFAULT_TIME_LIMIT };
}

export function shortened(spec: RunSpec): RunSpec {
  return { ...spec, timeLimit: shortLimit(spec) * MARGIN };
}

/** Each run's `spec` has the full limit. Idle time is not charged, since it costs the host little. */
export function costOf(runs: readonly FinishedRun[]): Pick<GradedTest, 'hungSeconds' | 'slow'> {
  let hung = 0;
  let slow = false;
  for (const { spec, result } of runs) {
    const { busy, idle } = timeUsed(spec, result);
    if (result.end.kind === 'timeout' || result.end.kind === 'console-limit') hung += busy;
    slow ||= result.end.kind === 'timeout' || busy + idle >= shortLimit(spec);
  }
  const hungSeconds = Math.round(hung);
  return { ...(hungSeconds > 0 && { hungSeconds }), ...(slow && { slow }) };
}

/** Whether the kernel has earned its full limits. */
export function isWorking(tests: readonly GradedTest[], patience: number): boolean {
  return countOf(cutShort(tests, patience), 'pass') * TESTS_PER_PASS >= tests.length;
}

/** The verdicts that stand, given those of all the tests. Doing it twice is harmless. */
export function applyPatience(tests: readonly GradedTest[], patience: number): GradedTest[] {
  return isWorking(tests, patience) ? [...tests] : cutShort(tests, patience);
}

/** Fails each slow test that comes after the patience has been used up. */
function cutShort(tests: readonly GradedTest[], patience: number): GradedTest[] {
  let spent = 0;
  return tests.map((test) => {
    if (spent >= patience && test.slow) {
      return { name: test.name, status: 'fail', reason: CUT_SHORT, slow: true };
    }
    spent += test.hungSeconds ?? 0;
    return test;
  });
}

function shortLimit({ timeLimit = DEFAULT_TIME_LIMIT }: RunSpec): number {
  return timeLimit * SHORT_SHARE;
}

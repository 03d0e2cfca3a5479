import type { RunResult, RunSpec } from '@pintos/kernel';
import type { Verdict } from '../checker/verdict.js';

/** One or more runs, one after the other, and a judge of their results. */
export interface TestCase {
  /** Such as `tests/userprog/args-single`. */
  readonly name: string;
  /** In seconds, over all its runs. The runner takes it as a hint of how long the test lasts. */
  readonly timeLimit: number;
  /** Each is given the results so far, so that a second boot can use the first one's disks. */
  readonly runs: readonly ((earlier: readonly RunResult[]) => RunSpec)[];
  /** A test with no runs of its own is judged after this one, on its results, listed or not. */
  readonly follows?: TestCase;
  judge(results: readonly RunResult[]): Verdict | Promise<Verdict>;
}

export interface TestResult {
  readonly name: string;
  readonly verdict: Verdict;
  /** The likeliest cause first. */
  readonly explanations?: readonly Explanation[];
}

/** A few lines on one thing that went wrong. */
export interface Explanation {
  /** Equal for the explanations that one change would mend. It is not for showing. */
  readonly cause: string;
  readonly lines: readonly string[];
  /** A `fatal` fault ended the run. An `aside` is worth knowing, but is not known to be why the test failed. */
  readonly role: 'fatal' | 'fault' | 'toolchain' | 'aside';
  /** A line to show in place of `lines` when the cause has been told already. */
  readonly reminder?: string;
}

export interface FinishedRun {
  readonly spec: RunSpec;
  readonly result: Pick<RunResult, 'console' | 'end' | 'counters'>;
}

/** Has the last word on a judged test, given the runs that it was judged on. */
export type Review = (result: TestResult, runs: readonly FinishedRun[]) => Promise<TestResult>;

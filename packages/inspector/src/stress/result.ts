import type { FinishedRun, TestResult } from '@pintos/test-suite';

/** What came of stressing one test. A failure's `verdict` is that of the run that `runs` has. */
export interface StressResult extends TestResult {
  readonly outcome:
    /** No schedule made it fail. */
    | 'survived'
    /** It passes as it is, and fails under the schedule of `seed`. */
    | 'race'
    /** It fails with no schedule, so none was tried. */
    | 'broken'
    /** It passes, but there is nothing that a schedule could be applied to. */
    | 'skipped';
  /** How many schedules were tried, the failing one included. */
  readonly tried: number;
  /** Lines for the user: the preemptions of a race, or the limits of a search. */
  readonly remarks: readonly string[];
  /** Give it back as the `seed` option to replay a race. */
  readonly seed?: string;
  /** The runs that failed, or those of a replay. The first one's spec has the schedule. */
  readonly runs: readonly FinishedRun[];
  /** Each preemption's cycle in the first run, and a few words on it. */
  readonly marks: readonly { readonly at: number; readonly label: string }[];
}

import type { TestReport } from '../report/test-report.js';
import type { Rubric } from './rubric.js';

/** Part `index` of `count`, from 1. A class is split by submission, and one submission by test. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** All that decides the scores, but the submissions' contents. Shards of one run agree on it. */
export interface GradeJob {
  readonly pintosVersion: string;
  /** Of the tests, checkers and rubrics. Absent if each submission brings its own. */
  readonly testsDigest?: string;
  /** The names of the rubrics, if all submissions have the same. */
  readonly rubrics?: readonly string[];
  readonly submissionCount: number;
  /** Of their names, in order. */
  readonly namesDigest: string;
  readonly options: {
    readonly globs: readonly string[];
    readonly project?: string;
    readonly simulator?: string;
    readonly patience: number;
    readonly explain: boolean;
  };
}

export interface GradedTest extends TestReport {
  /** Seconds of instructions in runs that never ended, and had to be stopped. */
  readonly hungSeconds?: number;
  /** A run took a tenth of its time limit or more. */
  readonly slow?: true;
}

/** One submission's verdicts, and what they are worth. */
export interface Graded {
  /** Its folder, as the user named it. */
  readonly name: string;
  /** Of all that was read from it. */
  readonly digest?: string;
  /** Why no test could be run. */
  readonly problem?: string;
  /** Lines about the build as a whole. */
  readonly notes: readonly string[];
  readonly rubrics: readonly Rubric[];
  readonly tests: readonly GradedTest[];
}

export function isInShard(position: number, shard: Shard | undefined): boolean {
  return shard === undefined || position % shard.count === shard.index - 1;
}

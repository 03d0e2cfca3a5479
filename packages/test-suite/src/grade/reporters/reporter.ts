import type { Graded, GradeJob, Shard } from '../graded.js';

/** Turns scores into a document piece by piece, and keeps none of them. */
export interface GradeReporter {
  start(): string;
  add(submission: Graded): string;
  end(): string;
}

/** What a report covers. */
export interface GradeScope {
  readonly job: GradeJob;
  readonly shard?: Shard;
}

import type { TestResult } from '../runner/test-case.js';
import { formatDetails, harmless } from './text-report.js';

/** One test's outcome, as plain data that every reporter takes. */
export interface TestReport {
  readonly name: string;
  /** `error`: the host could not run or judge it. `elsewhere`: it belongs to another shard. */
  readonly status: 'pass' | 'fail' | 'error' | 'elsewhere';
  /** One sentence, for a `fail` or an `error`. */
  readonly reason?: string;
  /** The diff, the checker's words and the explanations. */
  readonly details?: readonly string[];
}

export function reportOf({ name, verdict, explanations = [] }: TestResult): TestReport {
  if (verdict.kind === 'pass') return { name, status: 'pass' };
  const [reason, ...below] = formatDetails(verdict);
  const details = [
    ...below.map((line) => line.slice('  '.length)),
    ...explanations.flatMap(({ lines }) => lines.map(harmless)),
  ];
  return { name, status: 'fail', reason, ...(details.length > 0 && { details }) };
}

export function countOf(tests: readonly TestReport[], status: TestReport['status']): number {
  return tests.filter((test) => test.status === status).length;
}

/** The reason, and below it the details. */
export function linesOf({ reason, details = [] }: TestReport): string[] {
  return (reason === undefined ? details : [reason, ...details]).map(harmless);
}

import type { TestResult } from '../runner/test-case.js';
import { jsonText } from './json-text.js';
import { JUNIT_END, JUNIT_START, junitSuite } from './junit.js';
import { TapWriter } from './tap.js';
import { countOf, reportOf } from './test-report.js';

const FORMAT = { format: 'pintos-check', version: 1 };

/** A check's results as one document for a program to read. */
export function formatResults(
  results: readonly TestResult[],
  format: 'json' | 'junit' | 'tap',
): string {
  const tests = results.map(reportOf);
  switch (format) {
    case 'json': {
      const counts = { passed: countOf(tests, 'pass'), failed: countOf(tests, 'fail') };
      return `${jsonText({ ...FORMAT, ...counts, tests }, 2)}\n`;
    }
    case 'junit':
      return JUNIT_START + junitSuite({ name: 'pintos', tests }) + JUNIT_END;
    case 'tap': {
      const tap = new TapWriter();
      return tap.start() + tests.map((test) => tap.test(test)).join('') + tap.end();
    }
  }
}

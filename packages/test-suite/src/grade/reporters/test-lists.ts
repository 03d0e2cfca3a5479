// The formats that list tests, and carry a score only on the side.
import { JUNIT_END, JUNIT_START, junitSuite } from '../../report/junit.js';
import { TapWriter } from '../../report/tap.js';
import type { TestReport } from '../../report/test-report.js';
import type { Graded } from '../graded.js';
import { remarksOf } from '../remarks.js';
import { scoreOf, tenths } from '../score.js';
import type { GradeReporter } from './reporter.js';

export function junitReporter(isClass: boolean): GradeReporter {
  return {
    start: () => JUNIT_START,
    add(submission) {
      const { score, maxScore } = scoreOf(submission);
      return junitSuite({
        name: submission.name,
        tests: testsOf(submission),
        classPrefix: isClass ? `${submission.name}.` : '',
        properties: [
          ['score', tenths(score)],
          ['maxScore', tenths(maxScore)],
        ],
      });
    },
    end: () => JUNIT_END,
  };
}

export function tapReporter(isClass: boolean): GradeReporter {
  const tap = new TapWriter();
  return {
    start: () => tap.start(),
    add(submission) {
      const { score, maxScore } = scoreOf(submission);
      const total = `Score of ${submission.name}: ${tenths(score)}% of ${tenths(maxScore)}%`;
      return [
        ...testsOf(submission).map((it) => tap.test(it, isClass ? `${submission.name}: ` : '')),
        ...[...remarksOf(submission), total].map((line) => tap.comment(line)),
      ].join('');
    },
    end: () => tap.end(),
  };
}

/** A submission without tests would look like a success. */
function testsOf({ problem, tests }: Graded): readonly TestReport[] {
  if (problem === undefined) return tests.filter(({ status }) => status !== 'elsewhere');
  return [{ name: 'submission/build', status: 'fail', reason: `Not graded: ${problem}.` }];
}

// Gradescope's results.json. Each text is marked as plain, since other formats are shown as HTML.
import { jsonText } from '../../report/json-text.js';
import { linesOf } from '../../report/test-report.js';
import { harmless } from '../../report/text-report.js';
import type { Graded } from '../graded.js';
import { rounded, scoreOf } from '../score.js';
import type { GradeReporter } from './reporter.js';
import { summaryOf } from './text.js';

const DECIMALS = 4;

export function gradescopeReporter(): GradeReporter {
  return { start: () => '', add: (it) => `${jsonText(resultsOf(it), 2)}\n`, end: () => '' };
}

/** The score at the top overrides the sum of the tests', which is not rounded as the course's is. */
function resultsOf(submission: Graded): object {
  const { score, rubrics } = scoreOf(submission);
  const worth = new Map<string, number>();
  for (const { items, maxPoints, maxScore } of rubrics) {
    for (const { test, points } of items) {
      worth.set(test, (worth.get(test) ?? 0) + (points / maxPoints) * maxScore);
    }
  }
  return {
    score: rounded(score),
    output: summaryOf(submission).join('\n'),
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
    tests: submission.tests.map((test) => {
      const maxScore = Number((worth.get(test.name) ?? 0).toFixed(DECIMALS));
      const passed = test.status === 'pass';
      return {
        name: harmless(test.name),
        status: passed ? 'passed' : 'failed',
        score: passed ? maxScore : 0,
        max_score: maxScore,
        output: linesOf(test).join('\n'),
      };
    }),
  };
}

import { jsonText } from '../../report/json-text.js';
import type { Graded } from '../graded.js';
import { RESULTS_FORMAT, toGraded, toScope } from '../results-file.js';
import { rounded, scoreOf } from '../score.js';
import type { GradeReporter, GradeScope } from './reporter.js';

/**
 * A line for each submission. Everything goes through the format's reader first, which fixes the
 * order of the keys, so that results give the same bytes whether they were run, resumed or merged.
 */
export function jsonReporter(scope: GradeScope): GradeReporter {
  let count = 0;
  return {
    start: () =>
      `${jsonText({ ...RESULTS_FORMAT, ...toScope(scope) }).slice(0, -1)},"submissions":[`,
    add: (submission) => `${count++ > 0 ? ',' : ''}\n${jsonText(withScores(toGraded(submission)))}`,
    end: () => '\n]}\n',
  };
}

function withScores(submission: Graded): object {
  const { name, ...rest } = submission;
  const { score, maxScore, rubrics } = scoreOf(submission);
  return {
    name,
    score: rounded(score),
    maxScore: rounded(maxScore),
    ...rest,
    rubrics: rubrics.map(({ items, ...rubric }) => ({
      ...rubric,
      score: rounded(rubric.score),
      items,
    })),
  };
}

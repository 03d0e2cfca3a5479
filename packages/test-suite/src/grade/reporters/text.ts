import { countOf, linesOf } from '../../report/test-report.js';
import { harmless, type Palette } from '../../report/text-report.js';
import type { Graded, GradedTest } from '../graded.js';
import { headlineOf, remarksOf } from '../remarks.js';
import { scoreOf, tenths } from '../score.js';
import type { GradeReporter } from './reporter.js';

const SCORE_WIDTH = '100.0%'.length;
const COUNT_WIDTH = '100/100'.length;

/** The failures, and then the points. */
export function submissionTextReporter(palette: Palette): GradeReporter {
  const firstWith = new Map<string, string>();
  function failure(test: GradedTest): string[] {
    if (test.status !== 'fail' && test.status !== 'error') return [];
    const [reason, ...details] = linesOf(test);
    const heading = `${palette.red(test.status.toUpperCase())} ${harmless(test.name)}`;
    const words = JSON.stringify([reason, details]);
    const first = firstWith.get(words);
    if (first !== undefined) return [heading, `  The same as ${harmless(first)}.`];
    firstWith.set(words, test.name);
    return [heading, `  ${reason}`, ...details.map((line) => `    ${line}`)];
  }
  return {
    start: () => '',
    add(submission) {
      const failures = submission.tests.flatMap(failure);
      return text([...failures, ...(failures.length > 0 ? [''] : []), ...summaryOf(submission)]);
    },
    end: () => '',
  };
}

/** The last line is word for word `make grade`'s, for the scripts that look for it. */
export function summaryOf(submission: Graded): string[] {
  const { score, rubrics } = scoreOf(submission);
  const rows = [
    ['Rubric', 'Points', 'Score', 'Out of'],
    ...rubrics.map((it) => [
      harmless(it.name),
      `${it.points}/${it.maxPoints}`,
      percent(it.score),
      percent(it.maxScore),
    ]),
  ];
  const width = rows.reduce((widest, [name]) => Math.max(widest, name.length), 0);
  const table = rows.map(([name, ...cells]) =>
    [name.padEnd(width), ...cells.map((cell) => cell.padStart(COUNT_WIDTH))].join('  '),
  );
  const [passed, run] = countsOf(submission);
  return [
    ...(submission.problem === undefined
      ? [...table, '', `${passed} of ${run} tests passed.`]
      : []),
    ...remarksOf(submission).map(harmless),
    `TOTAL TESTING SCORE: ${percent(score)}`,
  ];
}

/** A line for each submission, and one more on what went wrong with it. */
export function classTextReporter(palette: Palette): GradeReporter {
  const totals = { submissions: 0, problems: 0, score: 0 };
  const row = (score: string, passed: string, name: string): string =>
    `${score.padStart(SCORE_WIDTH)}  ${passed.padStart(COUNT_WIDTH)}  ${name}`;
  return {
    start: () => text([row('Score', 'Passed', 'Submission')]),
    add(submission) {
      const { score } = scoreOf(submission);
      const isGraded = submission.problem === undefined;
      totals.submissions++;
      totals.score += score;
      if (!isGraded) totals.problems++;
      const headline = headlineOf(submission);
      const passed = isGraded ? countsOf(submission).join('/') : '-';
      return text([
        row(percent(score), passed, harmless(submission.name)),
        ...(headline === undefined ? [] : [row('', '', `  ${palette.dim(harmless(headline))}`)]),
      ]);
    },
    end() {
      const { submissions, problems, score } = totals;
      const graded = submissions - problems;
      const mean = graded > 0 ? `, with a mean of ${percent(score / graded)}` : '';
      return text([`Graded ${graded} of ${submissions} submissions${mean}.`]);
    },
  };
}

function countsOf({ tests }: Graded): [passed: number, run: number] {
  return [countOf(tests, 'pass'), tests.length - countOf(tests, 'elsewhere')];
}

function percent(value: number): string {
  return `${tenths(value)}%`;
}

function text(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

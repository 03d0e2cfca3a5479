import { countOf } from '../../report/test-report.js';
import { harmless } from '../../report/text-report.js';
import { headlineOf } from '../remarks.js';
import { scoreOf, tenths } from '../score.js';
import type { GradeReporter } from './reporter.js';

/** Where a spreadsheet would begin a formula. In many countries a semicolon begins a cell. */
const FORMULA = /(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;

/** RFC 4180, with a row for each submission and a column for each of `rubrics`. */
export function csvReporter(rubrics: readonly string[]): GradeReporter {
  return {
    start: () =>
      row(['submission', 'score', 'max_score', 'passed', 'tests', ...rubrics, 'note'].map(cell)),
    add(submission) {
      const { name, tests } = submission;
      const scored = scoreOf(submission);
      return row([
        cell(name),
        tenths(scored.score),
        tenths(scored.maxScore),
        String(countOf(tests, 'pass')),
        String(tests.length),
        ...rubrics.map((_, at) => tenths(scored.rubrics.at(at)?.score ?? 0)),
        cell(headlineOf(submission) ?? ''),
      ]);
    },
    end: () => '',
  };
}

function cell(text: string): string {
  const inert = harmless(text).replace(FORMULA, "$1'");
  return /^[\w./-]*$/.test(inert) ? inert : `"${inert.replaceAll('"', '""')}"`;
}

function row(cells: readonly string[]): string {
  return `${cells.join(',')}\r\n`;
}

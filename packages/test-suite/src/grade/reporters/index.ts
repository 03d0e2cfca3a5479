import { CheckError } from '../../course/check-error.js';
import { PLAIN, type Palette } from '../../report/text-report.js';
import { csvReporter } from './csv.js';
import { gradescopeReporter } from './gradescope.js';
import { jsonReporter } from './json.js';
import type { GradeReporter, GradeScope } from './reporter.js';
import { junitReporter, tapReporter } from './test-lists.js';
import { classTextReporter, submissionTextReporter } from './text.js';

export type GradeFormat = 'text' | 'json' | 'junit' | 'tap' | 'gradescope' | 'csv';

/** Throws `CheckError` if the format cannot hold such a run. Only `text` uses the palette. */
export function gradeReporter(
  format: GradeFormat,
  scope: GradeScope,
  palette: Palette = PLAIN,
): GradeReporter {
  const isClass = scope.job.submissionCount > 1;
  if (format === 'gradescope' && isClass) {
    throw new CheckError('a gradescope report holds one submission; for a class use csv or json');
  }
  if ((format === 'gradescope' || format === 'csv') && !isClass && (scope.shard?.count ?? 1) > 1) {
    throw new CheckError(
      `a shard of one submission has only part of its score; save json, and give --reporter ${format} to pintos merge`,
    );
  }
  switch (format) {
    case 'text':
      return isClass ? classTextReporter(palette) : submissionTextReporter(palette);
    case 'json':
      return jsonReporter(scope);
    case 'junit':
      return junitReporter(isClass);
    case 'tap':
      return tapReporter(isClass);
    case 'gradescope':
      return gradescopeReporter();
    case 'csv':
      return csvReporter(scope.job.rubrics ?? []);
  }
}

import type { Graded, GradeFormat, GradeReporter, GradeScope } from '@pintos/test-suite';
import { EXIT } from '../errors.js';
import { OutputFile } from '../host/output-file.js';
import { stdoutPalette } from '../host/stdout-palette.js';
import { writeTo } from '../host/streams.js';
import { chosenReporter, type ReportOptions } from './option-values.js';

export type GradeReportOptions = ReportOptions<GradeFormat>;

/** Where scores go. Standard output has the text, unless it must carry another format. */
export class GradeOutput {
  /** The report's path, if it is a regular file. */
  readonly savedAs: string | undefined;
  private readonly format: GradeFormat;
  private readonly file: OutputFile | undefined;
  private shown: GradeReporter | undefined;
  private saved: GradeReporter | undefined;
  private errors = 0;

  /** Throws `HostError` if the output cannot be written. */
  constructor(options: GradeReportOptions, usualFormat: GradeFormat) {
    this.format = chosenReporter(options, ['json', 'junit', 'tap', 'csv']) ?? usualFormat;
    this.file = options.output === undefined ? undefined : new OutputFile(options.output);
    this.savedAs = this.file?.isRegular ? options.output : undefined;
  }

  /** Throws `CheckError` if the format cannot hold such a run. */
  async prepare(scope: GradeScope): Promise<void> {
    const { gradeReporter } = await import('@pintos/test-suite');
    this.saved = this.file && gradeReporter(this.format, scope);
    this.shown = gradeReporter(this.file ? 'text' : this.format, scope, await stdoutPalette());
  }

  start(): Promise<void> {
    return this.print((reporter) => reporter.start());
  }

  add(submission: Graded): Promise<void> {
    this.errors += submission.tests.filter(({ status }) => status === 'error').length;
    return this.print((reporter) => reporter.add(submission));
  }

  /** Returns the exit code. */
  async finish(): Promise<number> {
    this.file?.write(this.saved?.end() ?? '');
    this.file?.commit();
    await writeTo('stdout', this.shown?.end() ?? '');
    if (this.errors === 0) return EXIT.success;
    const tests = this.errors === 1 ? '1 test' : `${this.errors} tests`;
    await writeTo(
      'stderr',
      `pintos: ${tests} could not be run and earned nothing; see the report, and grade again\n`,
    );
    return EXIT.failure;
  }

  close(): void {
    this.file?.close();
  }

  private async print(text: (reporter: GradeReporter) => string): Promise<void> {
    if (this.saved) this.file?.write(text(this.saved));
    if (this.shown) await writeTo('stdout', text(this.shown));
  }
}

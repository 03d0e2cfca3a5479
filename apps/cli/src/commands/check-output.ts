import type { CheckReport, TestResult } from '@pintos/test-suite';
import { OutputFile } from '../host/output-file.js';
import { stdoutPalette } from '../host/stdout-palette.js';
import { writeTo } from '../host/streams.js';
import { chosenReporter, type ReportOptions } from './option-values.js';

export type CheckReporter = 'text' | 'json' | 'junit' | 'tap';

/** Where a check's report goes. Standard output has the text, unless it must carry another format. */
export class CheckOutput {
  private readonly reporter: CheckReporter;
  private readonly file: OutputFile | undefined;
  private shown: CheckReport | undefined;
  /** The same text without colours. */
  private saved: CheckReport | undefined;

  /** Throws `HostError` if the output cannot be written. */
  constructor(options: ReportOptions<CheckReporter>) {
    this.reporter = chosenReporter(options, ['json', 'junit', 'tap']) ?? 'text';
    this.file = options.output === undefined ? undefined : new OutputFile(options.output);
  }

  async start(debugCommand: (test: string) => string): Promise<void> {
    const { CheckReport } = await import('@pintos/test-suite');
    const isText = this.reporter === 'text';
    if (this.file || isText) {
      this.shown = new CheckReport({ palette: await stdoutPalette(), debugCommand });
    }
    if (this.file && isText) this.saved = new CheckReport({ debugCommand });
  }

  /** Lines that concern the whole check. */
  notice(lines: readonly string[]): Promise<void> {
    const text = `${lines.join('\n')}\n`;
    return this.shown ? this.print(() => text) : writeTo('stderr', text);
  }

  add(result: TestResult): Promise<void> {
    return this.print((report) => report.add(result));
  }

  async finish(results: readonly TestResult[]): Promise<void> {
    const { reporter, file } = this;
    const { formatResults } = await import('@pintos/test-suite');
    const rest = reporter === 'text' ? this.saved?.finish() : formatResults(results, reporter);
    file?.write(rest ?? '');
    file?.commit();
    await writeTo('stdout', this.shown?.finish() ?? rest ?? '');
  }

  close(): void {
    this.file?.close();
  }

  private async print(text: (report: CheckReport) => string): Promise<void> {
    if (this.saved) this.file?.write(text(this.saved));
    if (this.shown) await writeTo('stdout', text(this.shown));
  }
}

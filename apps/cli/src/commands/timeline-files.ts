import type { Report } from '@pintos/inspector/timeline';
import { statSync } from 'node:fs';
import { HostError } from '../errors.js';
import { fileIdentity } from '../host/file-identity.js';
import { OutputFile } from '../host/output-file.js';
import { writeTo } from '../host/streams.js';
import { type TimelineOptions, wantsTimeline } from './timeline-options.js';

/** The files that `--report` and `--trace-file` name. Each is replaced whole or not at all. */
export class TimelineFiles {
  private readonly page: OutputFile | undefined;
  private readonly trace: OutputFile | undefined;

  private constructor(private readonly options: TimelineOptions) {
    this.page = open('--report', options.report, ['.html', '.htm']);
    this.trace = open('--trace-file', options.traceFile, ['.json']);
  }

  /**
   * Undefined if neither is asked for. Call it before any run: it throws if one cannot be written,
   * or is among the files that the run reads.
   */
  static of(
    options: TimelineOptions & { readonly output?: string },
    inputs: readonly string[] = [],
  ): TimelineFiles | undefined {
    if (!wantsTimeline(options)) return undefined;
    const paths = [options.report, options.traceFile, options.output].filter(
      (it) => it !== undefined,
    );
    const read = new Set(inputs.map(fileIdentity));
    const written = new Set<string>();
    for (const path of paths) {
      const file = fileIdentity(path);
      if (read.has(file)) throw new HostError(`cannot write ${path}: the run reads it`);
      if (written.has(file)) throw new HostError(`cannot write two different things to ${path}`);
      written.add(file);
    }
    return new TimelineFiles(options);
  }

  async write(report: Report): Promise<void> {
    const { reportPage, traceFile } = await import('@pintos/inspector/timeline');
    const { page, trace, options } = this;
    try {
      page?.write(reportPage(report));
      page?.commit();
      trace?.write(traceFile(report));
      trace?.commit();
    } finally {
      page?.close();
      trace?.close();
    }
    const paths = [options.report, options.traceFile].filter((path) => path !== undefined);
    await writeTo('stderr', `pintos: wrote ${paths.join(' and ')}\n`);
  }
}

/** With FILE forgotten, the option would take the name of the program, and replace it. */
function open(
  flag: string,
  path: string | undefined,
  endings: readonly string[],
): OutputFile | undefined {
  if (path === undefined) return undefined;
  const file = new OutputFile(path);
  const isOurKind = endings.some((ending) => path.toLowerCase().endsWith(ending));
  const old = statSync(path, { throwIfNoEntry: false });
  if (isOurKind || !old?.isFile() || old.size === 0) return file;
  file.close();
  throw new HostError(`${flag} will not replace ${path}, whose name does not end in ${endings[0]}`);
}

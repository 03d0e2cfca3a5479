import { type Viewer, writePage } from './write/page.js';
import type { Report } from './write/report.js';
import { writeTrace } from './write/trace-file.js';

export { type Mark, Recorder, type RecordRequest, recordRun } from './record/recorder.js';
export { tracing } from './record/tracing.js';
export type { Timeline } from './timeline.js';
export type { Report, ReportEntry } from './write/report.js';

/** The build defines it; see tsup.config.ts. */
declare const VIEWER_JSON: string;

/** One HTML page that needs nothing else. The same report gives the same bytes. */
export function reportPage(report: Report): string {
  return writePage(report, JSON.parse(VIEWER_JSON) as Viewer);
}

/** A report's timelines in the Trace Event format, each run as a process. */
export function traceFile(report: Report): string {
  return writeTrace(report);
}

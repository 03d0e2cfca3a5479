/** docs/timeline.md states these. */
export const TIMELINE_LIMITS = {
  /** The events kept of one run: an equal share of a report's, within these bounds. */
  runEvents: { min: 60_000, max: 800_000 },
  reportEvents: 8_000_000,
  /** Of one console line. */
  lineBytes: 200,
  /** Of the console lines and the texts of system calls of one run, as they are stored in a page. */
  textBytes: 6 << 20,
  /** The texts of so many events at the end of a run are kept all the same. */
  closingEvents: 1000,
  /** Of all the timelines of one report, as they are stored in a page. */
  reportBytes: 40 << 20,
  /** Of a trace, which repeats each text. A string of twice this cannot be made. */
  traceBytes: 256 << 20,
} as const;

export interface EventLimits {
  /** Kept in full from the start of a run, and again from its end. */
  readonly edgeEvents: number;
  /** Kept of what lies between, in outline. */
  readonly outlineEvents: number;
}

export function eventLimits(testsInReport: number): EventLimits {
  const { runEvents, reportEvents } = TIMELINE_LIMITS;
  const share = Math.max(runEvents.min, Math.min(reportEvents / testsInReport, runEvents.max));
  const edgeEvents = Math.floor((share * 35) / 100_000) * 1000;
  return { edgeEvents, outlineEvents: Math.floor(share) - 2 * edgeEvents };
}

/** docs/timeline.md states these. */
export const TIMELINE_LIMITS = {
  /** Events kept in full from the start of a run, and again from its end. */
  edgeEvents: 50_000,
  /** Events kept of what lies between, in outline. */
  outlineEvents: 100_000,
  /** Of one console line. */
  lineBytes: 200,
  /** Of all the console lines and system calls of one run, as they are stored in a page. */
  textBytes: 6 << 20,
  /** Of all the timelines of one report, as they are stored in a page. */
  reportBytes: 24 << 20,
} as const;

import type { Explanation, Verdict } from '@pintos/test-suite';
import { TIMELINE_LIMITS } from '../limits.js';
import { embeddableJson, utf8Length } from '../stored-text.js';
import type { Timeline } from '../timeline.js';

export interface Report {
  readonly title: string;
  /** One line, such as which kernel and which tests. */
  readonly description?: string;
  /** What concerns every entry, such as a fault of the toolchain. */
  readonly notices?: readonly Pick<Explanation, 'lines'>[];
  readonly entries: readonly ReportEntry[];
}

/** A test, or a run that is no test's and so has no verdict. */
export interface ReportEntry {
  readonly name: string;
  readonly verdict?: Verdict;
  readonly explanations?: readonly Pick<Explanation, 'lines'>[];
  /** Further lines, such as how the run ended or how to replay it. */
  readonly remarks?: readonly string[];
  /** One for each boot. */
  readonly timelines: readonly Timeline[];
}

/**
 * The entries whose timelines fit in a report: those that failed, in order, and then the others,
 * smallest first.
 */
export function entriesThatFit(
  entries: readonly ReportEntry[],
  budget: number = TIMELINE_LIMITS.reportBytes,
): Set<ReportEntry> {
  const sized = entries.map((entry) => {
    const size = utf8Length(embeddableJson(entry.timelines));
    return { entry, size, rank: entry.verdict?.kind === 'fail' ? 0 : size };
  });
  const fitting = new Set<ReportEntry>();
  for (const { entry, size } of sized.sort((a, b) => a.rank - b.rank)) {
    if (size > budget) continue;
    budget -= size;
    fitting.add(entry);
  }
  return fitting;
}

export const LEFT_OUT =
  `This timeline is left out, since a report holds at most ${TIMELINE_LIMITS.reportBytes >> 20} MB ` +
  'of them. Choose the test with -t to see it.';

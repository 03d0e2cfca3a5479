// What a reader should know about a score, in the same words for every reporter.
import { countOf } from '../report/test-report.js';
import type { Graded } from './graded.js';
import { CUT_SHORT } from './patience.js';

const NAMES_SHOWN = 4;

/** One line on where the points went: the problem, or else the commonest reason for failing. */
export function headlineOf({ problem, tests }: Graded): string | undefined {
  if (problem !== undefined) return `Not graded: ${problem}.`;
  const errors = tests.filter(({ status }) => status === 'error');
  const counts = new Map<string, string[]>();
  for (const { name, reason } of errors.length > 0 ? errors : tests) {
    if (reason === undefined || reason === CUT_SHORT) continue;
    counts.set(reason, [...(counts.get(reason) ?? []), name]);
  }
  const commonest = [...counts].sort(([, a], [, b]) => b.length - a.length).at(0);
  if (!commonest) return undefined;
  const [reason, [first, ...others]] = commonest;
  const line = `${lastPart(first)}${others.length > 0 ? ` and ${others.length} more` : ''}: ${reason}`;
  const cut = countCut(tests);
  return cut > 0 ? `${line} (${cut} more cut short)` : line;
}

/** Lines on what makes the score other than it may seem. */
export function remarksOf({ problem, notes, rubrics, tests }: Graded): string[] {
  if (problem !== undefined) return [`Not graded: ${problem}.`];
  const counted = rubrics.flatMap(({ items }) => items.map(({ test }) => test));
  const [isCounted, isListed] = [new Set(counted), new Set(tests.map(({ name }) => name))];
  const seen = new Set<string>();
  const repeated = counted.filter((test) => seen.size === seen.add(test).size);
  const [cut, elsewhere] = [countCut(tests), countOf(tests, 'elsewhere')];
  return [
    ...notes,
    ...listing(
      'Not run, and so earning nothing',
      [...isCounted].filter((it) => !isListed.has(it)),
    ),
    ...listing(
      'In no rubric, and so worth nothing',
      [...isListed].filter((it) => !isCounted.has(it)),
    ),
    ...listing('Counted more than once', [...new Set(repeated)]),
    ...(cut > 0
      ? [
          `Cut short, since others hung and hardly any pass: ${cut}. A larger --patience gives them their full time.`,
        ]
      : []),
    ...(elsewhere > 0
      ? [`Left to other shards: ${elsewhere}. "pintos merge" gives the whole score.`]
      : []),
  ];
}

function countCut(tests: Graded['tests']): number {
  return tests.filter(({ reason }) => reason === CUT_SHORT).length;
}

function listing(heading: string, tests: readonly string[]): string[] {
  if (tests.length === 0) return [];
  const more = tests.length > NAMES_SHOWN ? ` and ${tests.length - NAMES_SHOWN} more` : '';
  return [`${heading}: ${tests.slice(0, NAMES_SHOWN).map(lastPart).join(', ')}${more}.`];
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

// The JSON results of `pintos grade`. Scores in it are for other readers: we work them out afresh.
import { CheckError } from '../course/check-error.js';
import { utf16Encoding } from '../course/source-text.js';
import type { Graded, GradedTest, GradeJob, Shard } from './graded.js';
import { listOf, oneOf, optional, record, satisfying, ShapeError, text } from './json-shape.js';
import type { GradeScope } from './reporters/reporter.js';
import type { Rubric, RubricItem } from './rubric.js';

export const RESULTS_FORMAT = { format: 'pintos-grade', version: 1 } as const;

export interface GradeResults extends GradeScope {
  readonly submissions: readonly Graded[];
}

const amount = satisfying<number>(
  'a number from 0 up',
  (it) => Number.isFinite(it) && Number(it) >= 0,
);
const count = satisfying<number>('a count', (it) => Number.isSafeInteger(it) && Number(it) >= 1);

const toItems = listOf(record<RubricItem>({ test: text, points: amount }));

const toRubric = record<Rubric>({
  name: text,
  title: text,
  maxScore: amount,
  items(value, path = '') {
    const items = toItems(value, path);
    if (items.some(({ points }) => points > 0)) return items;
    throw new ShapeError(path, 'worth any points');
  },
});

const toTest = record<GradedTest>({
  name: text,
  status: oneOf('pass', 'fail', 'error', 'elsewhere'),
  reason: optional(text),
  details: optional(listOf(text)),
  hungSeconds: optional(amount),
  slow: optional(oneOf(true)),
});

export const toGraded = record<Graded>({
  name: text,
  digest: optional(text),
  problem: optional(text),
  notes: listOf(text),
  rubrics: listOf(toRubric),
  tests: listOf(toTest),
});

export const toScope = record<GradeScope>({
  job: record<GradeJob>({
    pintosVersion: text,
    testsDigest: optional(text),
    rubrics: optional(listOf(text)),
    submissionCount: count,
    namesDigest: text,
    options: record<GradeJob['options']>({
      globs: listOf(text),
      project: optional(text),
      simulator: optional(text),
      patience: amount,
      explain: oneOf(true, false),
    }),
  }),
  shard: optional(record<Shard>({ index: count, count })),
});

/** Takes UTF-16 too, which PowerShell's `>` writes. Throws `CheckError`. */
export function parseResults(bytes: Uint8Array, name: string): GradeResults {
  const json = decode(bytes, name);
  const notOurs = `${name} is not the JSON of "pintos grade --reporter json"`;
  let value: Partial<Record<string, unknown>> | null;
  try {
    value = JSON.parse(json) as typeof value;
  } catch (cause) {
    const isOurs = json.includes(`"${RESULTS_FORMAT.format}"`);
    const state =
      json.trim() === '' ? `${name} is empty` : isOurs && `${name} is cut short or damaged`;
    throw new CheckError(state ? `${state}; grade that shard again` : notOurs, { cause });
  }
  if (value?.format !== RESULTS_FORMAT.format) throw new CheckError(notOurs);
  if (value.version !== RESULTS_FORMAT.version) {
    throw new CheckError(
      `${name} is in another version of the format; this pintos reads version ${RESULTS_FORMAT.version}`,
    );
  }
  try {
    return { ...toScope(value), submissions: listOf(toGraded)(value.submissions, 'submissions') };
  } catch (cause) {
    if (!(cause instanceof ShapeError)) throw cause;
    throw new CheckError(`${name} is damaged: ${cause.message}`, { cause });
  }
}

/** A guess at a code page could garble a submission's name. */
function decode(bytes: Uint8Array, name: string): string {
  try {
    return new TextDecoder(utf16Encoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new CheckError(`${name} is neither UTF-8 nor UTF-16 text; save it as UTF-8`, { cause });
  }
}

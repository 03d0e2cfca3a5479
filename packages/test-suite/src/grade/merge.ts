import { CheckError } from '../course/check-error.js';
import type { Graded, GradeJob, Shard } from './graded.js';
import { applyPatience } from './patience.js';
import { parseResults, type GradeResults } from './results-file.js';

export interface ResultsFile {
  readonly name: string;
  readonly data: Uint8Array;
}

interface Part extends GradeResults {
  readonly name: string;
  readonly shard: Shard;
}

const WHOLE: Shard = { index: 1, count: 1 };
const NUMBERS_SHOWN = 10;

const DIFFERENCES: Readonly<Record<keyof GradeJob, string>> = {
  pintosVersion: 'versions of pintos',
  testsDigest: 'tests, checkers or rubrics',
  rubrics: 'rubrics',
  submissionCount: 'lists of submissions',
  namesDigest: 'lists of submissions, or in another order',
  options: 'options',
};

/**
 * What one run without shards would have given, from all its shards in any order. Throws
 * `CheckError` if they are not exactly the shards of one run.
 */
export function mergeResults(files: readonly ResultsFile[]): GradeResults {
  if (files.length === 0) throw new CheckError('there are no results to merge');
  const parts = files
    .map(({ name, data }): Part => ({ name, shard: WHOLE, ...parseResults(data, name) }))
    .sort((a, b) => a.shard.index - b.shard.index);
  parts.forEach((part) => checkAlike(parts[0], part));
  checkComplete(parts);
  const { job } = parts[0];
  return { job, submissions: job.submissionCount > 1 ? joinClass(parts) : [joinTests(parts)] };
}

function checkAlike(first: Part, other: Part): void {
  const both = `${first.name} and ${other.name}`;
  for (const [key, what] of Object.entries(DIFFERENCES) as [keyof GradeJob, string][]) {
    const [a, b] = [first, other].map(({ job }) => JSON.stringify(job[key]));
    if (a === b) continue;
    const values = key === 'options' || key === 'pintosVersion' ? `: ${a} and ${b}` : '';
    throw new CheckError(`${both} were graded with different ${what}${values}`);
  }
  if (first.shard.count !== other.shard.count) {
    const [a, b] = [first, other].map(({ shard }) => `${shard.index}/${shard.count}`);
    throw new CheckError(`${both} are split differently: they are shards ${a} and ${b}`);
  }
}

/** `parts` are sorted. */
function checkComplete(parts: readonly Part[]): void {
  const { count } = parts[0].shard;
  for (const [at, { name, shard }] of parts.entries()) {
    if (shard.index > count) throw damaged(parts[at]);
    if (at === 0 || parts[at - 1].shard.index !== shard.index) continue;
    const what = count === 1 ? 'the whole run' : `shard ${shard.index}/${count}`;
    throw new CheckError(`${parts[at - 1].name} and ${name} overlap: both are ${what}`);
  }
  const absent = count - parts.length;
  if (absent === 0) return;
  const present = new Set(parts.map(({ shard }) => shard.index));
  const missing: string[] = [];
  for (let index = 1; missing.length < Math.min(absent, NUMBERS_SHOWN); index++) {
    if (!present.has(index)) missing.push(`${index}/${count}`);
  }
  const list =
    missing.join(', ') + (absent > missing.length ? ` and ${absent - missing.length} more` : '');
  throw new CheckError(absent === 1 ? `shard ${list} is missing` : `shards ${list} are missing`);
}

function joinClass(parts: readonly Part[]): Graded[] {
  const total = parts[0].job.submissionCount;
  for (const [at, part] of parts.entries()) {
    if (part.submissions.length !== Math.ceil((total - at) / parts.length)) throw damaged(part);
  }
  return Array.from(
    { length: total },
    (_, at) => parts[at % parts.length].submissions[Math.floor(at / parts.length)],
  );
}

function joinTests(parts: readonly Part[]): Graded {
  const outline = (part: Part): string => {
    if (part.submissions.length !== 1) throw damaged(part);
    const [{ tests, ...rest }] = part.submissions;
    return JSON.stringify([rest, tests.map(({ name }) => name)]);
  };
  const [first] = parts;
  const expected = outline(first);
  const odd = parts.find((part) => outline(part) !== expected);
  if (odd) throw new CheckError(`${first.name} and ${odd.name} graded different builds`);

  const tests = first.submissions[0].tests.map(({ name }, at) => {
    const [owner, second] = parts.filter(
      (it) => it.submissions[0].tests[at].status !== 'elsewhere',
    );
    if (!owner) throw new CheckError(`no shard has the verdict of ${name}`);
    if (second) throw new CheckError(`${owner.name} and ${second.name} overlap: both ran ${name}`);
    return owner.submissions[0].tests[at];
  });
  return { ...first.submissions[0], tests: applyPatience(tests, first.job.options.patience) };
}

function damaged({ name }: Part): CheckError {
  return new CheckError(`${name} is damaged: it does not hold the submissions of its shard`);
}

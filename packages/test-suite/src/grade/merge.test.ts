import { expect, it } from 'vitest';
import { ALICE, BOB, jobOf, render } from '../testing/grades.js';
import { mergeResults } from './merge.js';

const CLASS = [ALICE, BOB, { ...ALICE, name: 'c' }, { ...BOB, name: 'd' }, { ...ALICE, name: 'e' }];

function file(name, submissions, scope) {
  return { name, data: Buffer.from(render('json', submissions, scope)) };
}

function shard(index, count, changes = {}) {
  const own = CLASS.filter((_, at) => at % count === index - 1);
  return file(`${index}.json`, own, { job: { ...jobOf(5), ...changes }, shard: { index, count } });
}

it.each([1, 2, 3, 7])('puts a class in %i shards back in order', (count) => {
  const files = Array.from({ length: count }, (_, at) => shard(count - at, count));
  expect(mergeResults(files)).toEqual({ job: jobOf(5), submissions: CLASS });
});

const half = (index, submission) =>
  file(`${index}.json`, [submission], { job: jobOf(1), shard: { index, count: 2 } });
const options = { ...jobOf(5).options, simulator: 'bochs' };

it.each([
  [[shard(1, 3), shard(3, 3)], 'shard 2/3 is missing'],
  [[shard(2, 3)], 'shards 1/3, 3/3 are missing'],
  [[shard(1, 1e9)], '11/1000000000 and 999999989 more are missing'],
  [[shard(1, 2), shard(2, 2), shard(1, 2)], '1.json and 1.json overlap: both are shard 1/2'],
  [[shard(1, 2), shard(2, 3)], 'split differently: they are shards 1/2 and 2/3'],
  [
    [shard(1, 2), shard(2, 2, { pintosVersion: '2' })],
    'different versions of pintos: "1.2.3" and "2"',
  ],
  [[shard(1, 2), shard(2, 2, { testsDigest: 'c' })], 'different tests, checkers or rubrics'],
  [[shard(1, 2), shard(2, 2, { namesDigest: 'c' })], 'different lists of submissions'],
  [[shard(1, 2), shard(2, 2, { options })], /different options: .*"simulator":"bochs"/],
  [[file('a', [ALICE], { job: jobOf(5) })], 'a is damaged'],
  [
    [half(1, ALICE), half(2, { ...ALICE, digest: 'c' })],
    '1.json and 2.json graded different builds',
  ],
  [[half(1, ALICE), half(2, ALICE)], 'overlap: both ran tests/t/one'],
])('refuses case %#', (files, words) => {
  expect(() => mergeResults(files)).toThrow(words);
});

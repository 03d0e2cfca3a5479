import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../../testing/course-tree.js';
import { ALICE, BOB } from '../../testing/grades.js';
import { ResumeRecord } from './resume-record.js';

const STORED = readFileSync(new URL('../../testing/stored/resume-v1.txt', import.meta.url));
const [A, B, C] = ['a', 'b', 'c'].map((digit) => digit.repeat(32));

function using(path, work) {
  const record = new ResumeRecord(path);
  try {
    return work(record);
  } finally {
    record.close();
  }
}
const fileWith = (data) => join(folderWith({ record: data }), 'record');
const found = (path) => using(path, (record) => [A, B, C].map((key) => record.find(key)));

it('writes version 1', () => {
  const path = join(folderWith(), 'record');
  using(path, (record) => [record.add(A, ALICE), record.add(B, BOB)]);
  expect(readFileSync(path, 'utf8')).toBe(STORED.toString());
});

it('reads version 1', () => {
  expect(found(fileWith(STORED))).toEqual([ALICE, BOB, undefined]);
});

it('keeps whole entries and takes new ones, wherever it was cut', () => {
  const path = fileWith('');
  const secondEnd = STORED.length - 1;
  const firstEnd = STORED.lastIndexOf('\n', secondEnd - 1);
  const edges = [1, STORED.indexOf('\n'), firstEnd, secondEnd].flatMap((at) => [
    at - 1,
    at,
    at + 1,
  ]);
  const between = Array.from({ length: STORED.length >> 5 }, (_, at) => at << 5);
  for (const length of [...edges, ...between]) {
    writeFileSync(path, STORED.subarray(0, length));
    using(path, (record) => record.add(C, BOB));
    expect(found(path)).toEqual([
      length >= firstEnd ? ALICE : undefined,
      length >= secondEnd ? BOB : undefined,
      BOB,
    ]);
  }
});

it('finds entries that are longer than it reads at once', () => {
  const path = fileWith('');
  const long = { ...ALICE, notes: ['é'.repeat(100_000)] };
  using(path, (record) => [A, B, C].map((key) => record.add(key, long)));
  expect(found(path)).toEqual([long, long, long]);
});

it('ignores an entry that has been changed', () => {
  const path = fileWith(STORED.toString().replace('"fail"', '"pass"'));
  expect(found(path)).toEqual([undefined, BOB, undefined]);
});

it.each([
  ['my notes\n', 'is not a resume record of pintos'],
  ['{"format":"pintos-resume","version":2}\n', 'of this version'],
])('leaves alone a file that holds %j', (text, words) => {
  const path = fileWith(text);
  expect(() => found(path)).toThrow(words);
  expect(readFileSync(path, 'utf8')).toBe(text);
});

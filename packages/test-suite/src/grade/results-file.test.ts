import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CheckError } from '../course/check-error.js';
import { ALICE, BOB, jobOf, render } from '../testing/grades.js';
import { mergeResults } from './merge.js';
import { parseResults } from './results-file.js';

const STORED = readFileSync(
  new URL('../testing/stored/grade-v1.json.txt', import.meta.url),
  'utf8',
);
const SCOPE = { job: jobOf(4), shard: { index: 1, count: 2 } };
const parse = (data) => parseResults(Buffer.from(data), 'a.json');

it('writes version 1', () => {
  expect(render('json', [ALICE, BOB], SCOPE)).toBe(STORED);
});

it.each([
  ['as it was written', STORED],
  ["through PowerShell's >", Buffer.from(`\ufeff${STORED.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['laid out afresh', `\ufeff${JSON.stringify(JSON.parse(STORED), null, 2)}`],
])('reads version 1 %s', (_, data) => {
  expect(parse(data)).toEqual({ ...SCOPE, submissions: [ALICE, BOB] });
});

it.each([
  ['', 'a.json is empty'],
  [STORED.slice(0, -9), 'a.json is cut short or damaged'],
  ['Score  Passed', 'is not the JSON of "pintos grade'],
  [Buffer.from(STORED.replace('alice', 'zoë'), 'latin1'), 'neither UTF-8 nor UTF-16'],
  ['null', 'is not the JSON of "pintos grade'],
  [STORED.replace('"version":1', '"version":2'), 'this pintos reads version 1'],
  [STORED.replace('"pass"', '"won"'), 'damaged: submissions[0].tests[0].status is not pass or'],
])('refuses case %#', (data, words) => {
  expect(() => parse(data)).toThrow(words);
});

it('merges damaged results into a sound report, or refuses them', () => {
  const whole = render('json', [ALICE]);
  const values = [...whole.matchAll(/(?<=:)(\d+|"[^"]*"|true|false|\[\])/g)];
  const other = fc.constantFrom(
    'null',
    '0',
    '-1',
    '2',
    '1e999',
    '0.5',
    '"x"',
    '[]',
    '{}',
    '[null]',
  );
  const property = fc.property(fc.constantFrom(...values), other, ({ index, 0: old }, value) => {
    const data = Buffer.from(whole.slice(0, index) + value + whole.slice(index + old.length));
    let merged;
    try {
      merged = mergeResults([{ name: 'a', data }]);
    } catch (error) {
      return error instanceof CheckError;
    }
    return !/NaN|Infinity|undefined/.test(render('text', merged.submissions, merged));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

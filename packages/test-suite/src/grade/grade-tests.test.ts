import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ALICE, jobOf, render } from '../testing/grades.js';
import { gradeTests } from './grade-tests.js';
import { Lanes } from './lanes.js';
import { mergeResults } from './merge.js';
import { CUT_SHORT } from './patience.js';

/** Tests whose guests work for that many seconds. A `-` only checks the first test's run again. */
function testsNeeding(needs, timeLimit = 100) {
  const judge = ([{ end }]) =>
    end.kind === 'timeout' ? { kind: 'fail', reason: end.message, diff: [] } : { kind: 'pass' };
  const tests = [];
  for (const [at, need] of needs.entries()) {
    const runs = need === '-' ? [] : [() => ({ need, timeLimit: timeLimit ?? undefined })];
    tests.push({
      name: `t/${at}`,
      timeLimit,
      runs,
      judge,
      follows: need === '-' ? tests[0] : undefined,
    });
  }
  return tests;
}

function host() {
  const state = {
    seconds: 0,
    async execute({ need, timeLimit }) {
      const used = Math.min(need, timeLimit);
      state.seconds += used;
      const end =
        need < timeLimit ? { kind: 'power-off' } : { kind: 'timeout', message: `After ${used}.` };
      return { end, counters: { instructions: used * 1e8, idleCycles: 0 } };
    },
  };
  return state;
}

const grade = (tests, options = {}) =>
  gradeTests(tests, { execute: host().execute, lanes: new Lanes(1), patience: 300, ...options });

it('gives slow tests their full time while nothing hangs', async () => {
  const graded = await grade(testsNeeding([99, 99, 99, 99, 99]));
  expect(graded.map(({ status }) => status)).toEqual(Array(5).fill('pass'));
});

const hangs = (count) => Array(count).fill(Infinity);
const outcomes = (graded) => graded.map(({ status, reason }) => reason ?? status);

it('cuts short the slow tests of a kernel that passes under a tenth', async () => {
  const graded = await grade(testsNeeding([...hangs(3), 50, 9, ...hangs(6)]));
  expect(outcomes(graded).slice(2, 6)).toEqual(['After 100.', CUT_SHORT, 'pass', CUT_SHORT]);
});

it.each([
  ['before', [9, ...hangs(8), 50]],
  ['after', [...hangs(8), 50, 9]],
])('gives every limit in full if a tenth of the tests pass %s the hangs', async (_, needs) => {
  expect(outcomes(await grade(testsNeeding(needs)))).toEqual(
    needs.map((need) => (need < 100 ? 'pass' : 'After 100.')),
  );
});

it('spends a tenth of each limit on a kernel that always hangs', async () => {
  const machine = host();
  await grade(testsNeeding(Array(80).fill(Infinity)), { execute: machine.execute });
  expect(machine.seconds).toBeCloseTo(300 + 77 * 10.01);
});

it('limits a test that has no limit of its own', async () => {
  expect(await grade(testsNeeding([Infinity], null))).toMatchObject([{ reason: 'After 600.' }]);
});

it('gives the same bytes however the tests are scheduled and sharded', async () => {
  const need = fc.constantFrom(1, 9.99, 10, 10.005, 50, 50, ...hangs(12));
  const needs = fc.tuple(
    need,
    fc.array(fc.oneof(need, need, fc.constant('-')), { maxLength: 20, size: 'max' }),
  );
  const few = fc.integer({ min: 1, max: 5 });
  const property = fc.asyncProperty(needs, few, few, async ([first, rest], width, count) => {
    const tests = testsNeeding([first, ...rest]);
    const json = async (shard, lanes) =>
      render('json', [{ ...ALICE, tests: await grade(tests, { shard, lanes }) }], {
        job: jobOf(1),
        shard,
      });
    const files = [];
    for (let index = count; index >= 1; index--) {
      files.push({ name: 'x', data: Buffer.from(await json({ index, count }, new Lanes(width))) });
    }
    const merged = mergeResults(files);
    expect(render('json', merged.submissions, merged)).toBe(await json(undefined, new Lanes(1)));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('tries again after a thread has died', async () => {
  let calls = 0;
  const execute = (spec) =>
    calls++ === 0 ? Promise.reject(new Error('died')) : host().execute(spec);
  expect(await grade(testsNeeding([1]), { execute })).toEqual([{ name: 't/0', status: 'pass' }]);
});

it('loses only the test whose thread always dies', async () => {
  const execute = (spec) =>
    spec.need === 2 ? Promise.reject(new Error('died')) : host().execute(spec);
  expect(await grade(testsNeeding([1, 2, 1]), { execute })).toEqual([
    { name: 't/0', status: 'pass' },
    { name: 't/1', status: 'error', reason: 'It could not be run: died.' },
    { name: 't/2', status: 'pass' },
  ]);
});

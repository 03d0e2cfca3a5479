import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatResults } from '../../report/check-formats.js';
import { harmless, UNPRINTABLE } from '../../report/text-report.js';
import { ALICE, BOB, jobOf, render } from '../../testing/grades.js';
import { hostileText, junitErrors, readTap, readXml } from '../../testing/report-readers.js';

it("shows one submission's failures and points", () => {
  expect(render('text', [ALICE])).toBe(`FAIL tests/t/two
  It hung.
    - end

Rubric             Points    Score   Out of
tests/t/Rubric.a      1/3    20.0%    60.0%
tests/t/Rubric.b      5/5    40.0%    40.0%

2 of 3 tests passed.
TOTAL TESTING SCORE: 60.0%
`);
});

it('says once what several failures have in common', () => {
  const tests = ALICE.tests.map(({ name }) => ({ ...ALICE.tests[1], name }));
  expect(render('text', [{ ...ALICE, tests }])).toContain('three\n  The same as tests/t/one.\n\n');
});

it('points out tests that a rubric and the run do not share', () => {
  const tests = [ALICE.tests[0], { name: 'tests/t/new', status: 'pass' }];
  expect(render('text', [{ ...ALICE, tests }])).toContain(
    'Not run, and so earning nothing: two, three.\nIn no rubric, and so worth nothing: new.\n',
  );
});

it('shows a class with the reason for each loss', () => {
  expect(render('text', [ALICE, BOB])).toBe(` Score   Passed  Submission
 60.0%      2/3  class/alice
                   two: It hung.
  0.0%        -  class/bob
                   Not graded: there is no such folder.
Graded 1 of 2 submissions, with a mean of 60.0%.
`);
});

it('gives a spreadsheet a row for each submission', () => {
  expect(parse(render('csv', [ALICE, BOB])).map((row) => row.join('|'))).toEqual([
    'submission|score|max_score|passed|tests|tests/t/Rubric.a|tests/t/Rubric.b|note',
    'class/alice|60.0|100.0|2|3|20.0|40.0|two: It hung.',
    'class/bob|0.0|100.0|0|0|0.0|0.0|Not graded: there is no such folder.',
  ]);
});

it('gives Gradescope the total, and each test its share in plain text', () => {
  expect(JSON.parse(render('gradescope', [ALICE]))).toEqual({
    score: 60,
    output: expect.stringMatching(/SCORE: 60.0%$/),
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
    tests: [
      { name: 'tests/t/one', status: 'passed', score: 20, max_score: 20, output: '' },
      { name: 'tests/t/two', status: 'failed', score: 0, max_score: 40, output: 'It hung.\n- end' },
      { name: 'tests/t/three', status: 'passed', score: 40, max_score: 40, output: '' },
    ],
  });
});

it('makes a submission that could not be graded a failure', () => {
  expect(JSON.parse(render('gradescope', [BOB]))).toMatchObject({
    score: 0,
    output: expect.stringContaining('no such folder'),
  });
  expect(readTap(render('tap', [ALICE, BOB])).summary).toMatchObject({ count: 4, fail: 2 });
  expect(
    readXml(render('junit', [ALICE, BOB])).filter(({ tag }) => tag === 'testsuite'),
  ).toMatchObject([
    { name: 'class/alice', tests: '3', failures: '1' },
    { name: 'class/bob', tests: '1', failures: '1' },
  ]);
});

it('refuses a format that would mislead', () => {
  expect(() => render('gradescope', [ALICE, BOB])).toThrow('holds one submission');
  const scope = { job: jobOf(1), shard: { index: 1, count: 2 } };
  expect(() => render('gradescope', [ALICE], scope)).toThrow('only part of its score');
});

it('keeps names and guest text as text in every format', () => {
  const property = fc.property(hostileText, hostileText, (name, reason) => {
    const tests = [{ name: `t/${name}`, status: 'fail', reason, details: [reason] }];
    const both = [
      { ...ALICE, name, tests, notes: [reason] },
      { ...BOB, name, problem: reason },
    ];
    for (const format of ['text', 'json', 'junit', 'tap', 'csv', 'gradescope']) {
      for (const submissions of format === 'gradescope' ? [[both[0]]] : [both, [both[0]]]) {
        const lines = render(format, submissions).split(format === 'csv' ? '\r\n' : '\n');
        expect(lines.join('').match(UNPRINTABLE)).toBeNull();
      }
    }
    expect(JSON.parse(render('json', both)).submissions[0].name).toBe(name);
    expect(readXml(render('junit', both))[1].name).toBe(harmless(name));
    expect(readTap(render('tap', both)).summary).toMatchObject({
      count: 2,
      fail: 2,
      todo: 0,
      skip: 0,
    });

    const csv = render('csv', both);
    expect(parse(csv)[1][0].replaceAll("'", '')).toBe(harmless(name).replaceAll("'", ''));
    const cells = [...parse(csv).flat(), ...csv.split(';')];
    expect(cells.filter((cell) => /^[\s"]*[=+\-@]/.test(cell))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it("writes JUnit XML that is valid by Jenkins' schema", async () => {
  const hostile = fc.sample(hostileText, { seed: 1, numRuns: 20 }).map((text) => ({
    ...ALICE,
    name: text,
    tests: [{ name: `t/${text}`, status: 'error', reason: text, details: [text] }],
  }));
  const one = render('junit', [ALICE]);
  const check = formatResults([{ name: 't/one', verdict: { kind: 'pass' } }], 'junit');
  expect(await junitErrors(one, render('junit', [ALICE, BOB, ...hostile]), check)).toEqual([]);
  expect(await junitErrors(one.replace(' tests=', ' count='))).not.toEqual([]);
});

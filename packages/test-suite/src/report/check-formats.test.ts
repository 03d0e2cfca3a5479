import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, has } from '../testing/course-tree.js';
import { hostileText, readTap, readXml } from '../testing/report-readers.js';
import { formatResults } from './check-formats.js';
import { harmless } from './text-report.js';

const RESULTS = [
  { name: 'tests/userprog/exit', verdict: { kind: 'pass' } },
  {
    name: 'tests/userprog/halt',
    verdict: { kind: 'fail', reason: 'It differs.', diff: [{ kind: 'missing', text: 'a: <b>' }] },
    explanations: [{ cause: 'x', role: 'fault', lines: ['A lock is held.'] }],
  },
];

const hostileFailure = fc
  .tuple(hostileText, hostileText, hostileText)
  .map(([name, reason, detail]) => ({
    name: `t/x${name}`,
    verdict: { kind: 'fail', reason, diff: [], details: [detail] },
  }));
const check = (test) => fc.assert(fc.property(hostileFailure, test), { seed: 1, numRuns: 300 });

it('writes version 1 of the JSON results', async () => {
  await expect(formatResults(RESULTS, 'json')).toMatchFileSnapshot(
    '../testing/stored/check-v1.json.txt',
  );
});

it('counts tests and failures in JUnit XML', () => {
  expect(readXml(formatResults(RESULTS, 'junit'))).toMatchObject([
    { tag: 'testsuites' },
    { tag: 'testsuite', name: 'pintos', tests: '2', failures: '1', errors: '0' },
    { tag: 'testcase', classname: 'tests.userprog', name: 'exit' },
    { tag: 'testcase', name: 'halt' },
    { tag: 'failure', message: 'It differs.', text: 'It differs.\n- a: <b>\nA lock is held.' },
  ]);
});

it('keeps any text as text in JUnit XML', () => {
  check((result) => {
    const { reason, details } = result.verdict;
    expect(readXml(formatResults([result], 'junit')).slice(3)).toEqual([
      {
        tag: 'failure',
        message: harmless(reason),
        text: [reason, ...details].map(harmless).join('\n'),
      },
    ]);
  });
});

it('keeps any text as text in TAP', () => {
  check((result) => {
    const { tests, extra, summary } = readTap(formatResults([result], 'tap'));
    const { reason, details } = result.verdict;
    expect(extra).toEqual([]);
    expect(summary).toMatchObject({ count: 1, fail: 1, todo: 0, skip: 0, bailout: false });
    expect(tests[0].diag).toEqual({ message: harmless(reason), details: details.map(harmless) });
  });
});

it('leaves only printable ASCII, and no markup, in JSON', () => {
  check((result) => {
    const json = formatResults([result], 'json');
    expect(json).toMatch(/^[\n -~]*$/);
    expect(json).not.toContain('<');
    expect(JSON.parse(json).tests[0].name).toBe(result.name);
  });
});

it("writes TAP that Perl's prove reads", (ctx) => {
  ctx.skip(!has('prove'), 'needs prove');
  const results = [...RESULTS, ...fc.sample(hostileFailure, { seed: 2, numRuns: 200 })];
  const folder = folderWith({ 'a.tap': formatResults(results, 'tap') });
  const { stdout } = spawnSync('prove', ['-e', 'cat', join(folder, 'a.tap')], { encoding: 'utf8' });
  expect(stdout).toContain('Tests: 202 Failed: 201');
  expect(stdout).not.toContain('Parse errors');
});

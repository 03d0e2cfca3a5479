import { Simulator } from '@pintos/kernel';
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { HALTS, within } from '../../testing/boot-loaders.js';
import { copyOf, edit, folderWith, miniTree, snapshot } from '../../testing/course-tree.js';
import { render } from '../../testing/grades.js';
import { planGrading } from './plan-grading.js';

const simulator = new Simulator();

async function grade(request, runner = {}) {
  const plan = await planGrading({ version: '1', ...request });
  const [submissions, reused] = [[], []];
  for await (const submission of plan.grade({
    execute: async (spec) => simulator.run(spec),
    onFinish: ({ name }, wasRecorded) => wasRecorded && reused.push(name),
    ...runner,
  })) {
    submissions.push(submission);
  }
  return { plan, submissions, reused };
}

it("gives the total of the tree's own make-grade, and writes nothing", async (ctx) => {
  const root = miniTree(ctx);
  edit(join(root, 'tests/userprog/args-echo.ck'), (text) => text.replace('exit(0)', 'exit(1)'));
  const before = snapshot(root);
  const { submissions } = await grade({ directories: [root], project: 'userprog' });
  const verdicts = submissions[0].tests.map(({ status, name }) => `${status} ${name}\n`);
  const results = join(folderWith({ results: verdicts.join('') }), 'results');
  const words = [
    join(root, 'tests/make-grade'),
    root,
    results,
    join(root, 'tests/userprog/Grading'),
  ];
  const total = 'TOTAL TESTING SCORE: 90.0%\n';
  expect(execFileSync('perl', words, { encoding: 'utf8' })).toContain(total);
  expect(render('text', submissions)).toContain(total);
  expect(snapshot(root)).toEqual(before);
});

it("runs none of a submission's files when the tests are given", async (ctx) => {
  const course = miniTree(ctx);
  const student = copyOf(course);
  const marker = join(folderWith(), 'ran');
  appendFileSync(join(student, 'userprog/Make.vars'), `X := $(shell touch '${marker}')\n`);
  writeFileSync(join(student, 'tests/userprog/halt.ck'), `open F, '>', '${marker}';`);
  const before = snapshot(student);
  const request = { directories: [student, course], globs: ['halt'] };

  const { submissions } = await grade({ ...request, tests: join(course, 'userprog') });
  expect(submissions[0].tests).toMatchObject([{ status: 'pass' }]);
  await expect(grade(request)).rejects.toThrow('--tests, or allow it with --trust');
  expect(existsSync(marker)).toBe(false);
  expect(snapshot(student)).toEqual(before);

  const trusted = await grade({ ...request, trust: true, project: 'userprog' });
  expect(trusted.submissions.map(({ tests }) => tests[0].status)).toEqual(['fail', 'pass']);
  expect(existsSync(marker)).toBe(true);
});

it('reuses a result only while the tests are the same, wherever they are', async (ctx) => {
  const course = miniTree(ctx);
  const record = join(folderWith(), 'record');
  const request = { directories: [folderWith(HALTS)], globs: ['args-echo'] };
  const isReused = async (root) =>
    (await grade({ ...request, tests: join(root, 'userprog') }, { record })).reused.length > 0;

  expect([await isReused(course), await isReused(copyOf(course))]).toEqual([false, true]);
  writeFileSync(join(course, 'userprog/build/tests/userprog/args-echo.output'), 'of make check');
  expect(await isReused(course)).toBe(true);
  for (const path of ['tests/userprog/args-echo.ck', 'tests/tests.pm', 'tests/userprog/Grading']) {
    appendFileSync(join(course, path), '\n');
    expect(await isReused(course), path).toBe(false);
  }
  appendFileSync(join(course, 'userprog/build/tests/userprog/args-echo'), '\0');
  expect(await isReused(course)).toBe(false);
  appendFileSync(join(course, 'userprog/Make.vars'), 'KERNELFLAGS = -r\n');
  expect(await isReused(course)).toBe(false);
});

it.for([
  ['tests/userprog/args-echo.ck', 16],
  ['userprog/build/tests/userprog/args-echo', 256],
])('refuses %s past %i MB before any test runs', async ([path, megabytes], ctx) => {
  const course = miniTree(ctx);
  truncateSync(join(course, path), (megabytes << 20) + 1);
  const request = { directories: ['a', 'b'], tests: join(course, 'userprog'), version: '1' };
  await expect(planGrading(request)).rejects.toThrow(`larger than the limit of ${megabytes} MB`);
});

function smallClass() {
  const root = folderWith({ ...within('a', HALTS), ...within('b', HALTS) });
  const directories = ['a', 'absent', 'b'].map((name) => join(root, name));
  return {
    request: { directories, tests: 'builtin', globs: ['exit'] },
    record: join(root, 'record'),
  };
}

it('reuses a result only while the submission, the options and the version are the same', async () => {
  const { request, record } = smallClass();
  const [a, , b] = request.directories;
  const first = await grade(request, { record });
  const second = await grade(request, { record, execute: () => expect.unreachable() });
  expect(second).toMatchObject({ submissions: first.submissions, reused: [a, b] });

  appendFileSync(join(a, 'kernel.bin'), '\0');
  expect((await grade(request, { record })).reused).toEqual([b]);
  writeFileSync(join(b, 'loader.bin'), readFileSync(join(b, 'loader.bin')).fill(1, 9, 10));
  expect((await grade(request, { record })).reused).toEqual([a]);
  const changes = [
    { version: '2' },
    { simulator: 'bochs' },
    { patience: 9 },
    { explain: true },
    { globs: ['halt'] },
  ];
  for (const change of changes) {
    expect((await grade({ ...request, ...change }, { record })).reused).toEqual([]);
  }
});

it("goes on after the host's failure, and does not keep it", async () => {
  const { request, record } = smallClass();
  const { submissions } = await grade(request, {
    record,
    execute: () => Promise.reject(new Error('x')),
  });
  expect(submissions).toMatchObject([
    { tests: [{ status: 'error' }] },
    { problem: 'there is no such folder' },
    { tests: [{ status: 'error' }] },
  ]);
  expect((await grade(request, { record })).reused).toEqual([]);
});

it('never lets the built-in kernel stand in for a folder that was named', async () => {
  await expect(grade({ directories: [folderWith()] })).rejects.toThrow('is not in a Pintos tree');
});

import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { miniTree } from '../testing/mini-tree.js';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from '../testing/pintos.js';
import { SPINS } from '../testing/programs.js';

const tree = miniTree();
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');
const timelinesIn = (page) =>
  [...page.matchAll(/<script type="application\/json">(.*?)<\/script>/g)].map(([, json]) =>
    JSON.parse(json),
  );
const threadsIn = (page) => timelinesIn(page).map(({ lanes }) => lanes.map(({ name }) => name));

it('writes a page and a trace of each test of a check, the same at any number of jobs', async () => {
  const cwd = folderWith();
  const check = (jobs) =>
    pintos(
      [
        'check',
        '-t',
        'exec-once',
        '-t',
        'halt',
        '-j',
        jobs,
        '--report',
        `${jobs}.html`,
        '--trace-file',
        `${jobs}.json`,
      ],
      { cwd },
    );
  const { code, stdout, stderr } = await check('1');
  await check('2');
  expect([code, stdout]).toEqual([0, expect.stringMatching(/All 2 tests passed.\n$/)]);
  expect(stderr).toContain('pintos: wrote 1.html and 1.json\n');
  expect(threadsIn(read(cwd, '1.html'))).toEqual([
    ['main', 'halt'],
    ['main', 'exec-once', 'child-simple'],
  ]);
  expect(read(cwd, '1.html')).toContain('Zoom in for arrows');
  expect([read(cwd, '2.html'), read(cwd, '2.json')]).toEqual([
    read(cwd, '1.html'),
    read(cwd, '1.json'),
  ]);
});

it("records a live run with its input, and passes on the program's status", async () => {
  const cwd = folderWith();
  const outcome = await pintos(['exec', '--report', 'r.html', 'shell'], {
    cwd,
    input: 'echo hi\nexit 3\n',
  });
  expect(outcome.code).toBe(3);
  expect(threadsIn(read(cwd, 'r.html'))).toEqual([['main', 'shell', 'echo']]);
  expect(read(cwd, 'r.html')).toContain('It exited with 3.');
});

it('writes the run so far at Ctrl-C', async () => {
  const cwd = folderWith({ busy: SPINS });
  const { child, printed, outcome } = startPintos(
    ['exec', '--verbose', '--report', 'r.html', 'busy'],
    { cwd },
  );
  await eventually(() => printed.stdout).toContain('Executing');
  child.kill('SIGINT');
  expect((await outcome).code).toBe(130);
  expect(read(cwd, 'r.html')).toContain('The run was interrupted.');
  expect(threadsIn(read(cwd, 'r.html'))).toEqual([['main', 'busy']]);
});

it.for([
  [['check', '--report', 'absent/r.html'], 2, 'cannot write absent/r.html: no such file'],
  [['check', '--trace-file', 'old.json', '--output', './old.json'], 2, 'two different things'],
  [['exec', '--report', 'old.html', '--trace-file', '.', 'echo'], 125, 'it names a folder'],
  [['exec', '--report', 'program', 'echo'], 125, 'will not replace program'],
  [['exec', '-p', 'old.json', '--trace-file', './old.json', 'echo'], 125, 'the run reads it'],
  [['exec', '--report', 'old.html', 'old.html'], 125, 'the run reads it'],
  [['exec', '--report', 'old.html', 'absent'], 125, 'absent'],
])('refuses %j before any run, and changes no file', async ([args, code, words]) => {
  const files = { 'old.html': 'page', 'old.json': 'trace', program: 'code' };
  const cwd = folderWith(files);
  expectRefusal(await pintos(args, { cwd }), code, words);
  expect(Object.fromEntries(readdirSync(cwd).map((name) => [name, read(cwd, name)]))).toEqual(
    files,
  );
});

it('knows one file by two paths', async () => {
  const cwd = folderWith({ 'old.html': 'page' });
  symlinkSync('old.html', join(cwd, 'link.json'));
  symlinkSync('.', join(cwd, 'here'));
  for (const [page, trace] of [
    ['old.html', 'link.json'],
    ['new', 'here/new'],
  ]) {
    const outcome = await pintos(['exec', '--report', page, '--trace-file', trace, 'echo'], {
      cwd,
    });
    expectRefusal(outcome, 125, `two different things to ${trace}`);
  }
});

it('traces and records a course kernel, and says so if it has no kernel.o', async (ctx) => {
  const [build, cwd] = [tree.build(ctx, 'userprog'), folderWith()];
  const exec = (kernel) =>
    pintos(['exec', '--kernel', kernel, '--trace', '--report', 'r.html', 'echo', 'hi'], { cwd });
  const { stdout, stderr } = await exec(build);
  expect(stdout).toBe('hi\necho: exit(0)\n');
  expect(stderr).toContain('[pid 3] exit(0) = ?\n[pid 3] +++ exited with 0 +++\n');
  expect(threadsIn(read(cwd, 'r.html'))).toEqual([['main', 'echo']]);

  for (const name of ['kernel.bin', 'loader.bin']) cpSync(join(build, name), join(cwd, name));
  expectRefusal(await exec('.'), 125, 'cannot trace this kernel: there is no kernel.o');
});

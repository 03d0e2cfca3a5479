import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  addBuild,
  canBuildMini,
  copyMini,
} from '../../../../fixtures/testing/build-mini-pintos.js';
import { need } from '../testing/mini-tree.js';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from '../testing/pintos.js';
import { onTerminal } from '../testing/terminal.js';

const REPOSITORY = join(import.meta.dirname, '../../../..');

function unbuiltTree() {
  const root = join(folderWith(), 'src');
  copyMini(root);
  return root;
}

function builtProject(ctx) {
  need(ctx, 'perl');
  ctx.skip(!canBuildMini(), 'needs make and a gcc that takes -m32');
  const root = unbuiltTree();
  addBuild(root, 'userprog');
  return join(root, 'userprog');
}

it("checks the current folder's kernel, with the same outputs at any -j", async (ctx) => {
  const cwd = builtProject(ctx);
  async function outputsWith(jobs) {
    expect(await pintos(['check', '-j', jobs], { cwd, env: { MISBEHAVE: 'wrong' } })).toEqual({
      code: 1,
      stdout: expect.stringMatching(
        /^(pass .*\n){7}FAIL tests\/userprog\/on-request\n( {2}.*\n)+(pass .*\n){2}1 of 10 tests failed.\n$/,
      ),
      stderr: 'Checking build/kernel.bin with its own tests.\n',
    });
    const names = readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith('.output'));
    return names.sort().map((name) => readFileSync(join(cwd, name), 'latin1'));
  }
  const serial = await outputsWith('1');
  expect(serial).toHaveLength(10);
  expect(await outputsWith('4')).toEqual(serial);
});

it("runs the contract tests on the current folder's kernel", async (ctx) => {
  const args = ['check', '--suite', 'contract', '-t', 'rox-first-exit'];
  expect(await pintos(args, { cwd: builtProject(ctx) })).toEqual({
    code: 0,
    stdout: 'pass tests/contract/rox-first-exit\nAll 1 tests passed.\n',
    stderr: 'Checking build/kernel.bin with the contract tests.\n',
  });
});

it('leaves no temporary file after Ctrl-C in the middle of a checker', async (ctx) => {
  const cwd = builtProject(ctx);
  const [TMPDIR, STARTED] = [folderWith(), join(folderWith(), 'started')];
  writeFileSync(join(cwd, '../tests/userprog/halt.ck'), 'open F, ">", $ENV{STARTED}; sleep 100;');
  const { child, outcome } = startPintos(['check', '-t', 'halt'], {
    cwd,
    env: { TMPDIR, STARTED },
  });
  await eventually(() => existsSync(STARTED)).toBe(true);
  child.kill('SIGINT');
  expect((await outcome).code).toBe('SIGINT');
  expect(readdirSync(TMPDIR)).toEqual([]);
});

it.for(['check', 'stress', 'grade'])(
  'erases the progress line of %s at Ctrl-C',
  async (command, ctx) => {
    const cwd = builtProject(ctx);
    const started = join(folderWith(), 'started');
    writeFileSync(join(cwd, '../tests/userprog/halt.ck'), `open F, ">", "${started}"; sleep 100;`);
    const { type, screen } = onTerminal(ctx, `pintos ${command} -t halt`, cwd);
    await eventually(() => existsSync(started)).toBe(true);
    await eventually(screen).toContain('[0/1]');
    type('C-c');
    await eventually(screen).toContain('[130 restored]');
    expect(screen()).not.toContain('[0/1]');
  },
);

it.each([
  ['..', 'name one of: src/threads (not built), src/userprog (not built)'],
  ['.', 'name one of: threads (not built), userprog (not built)'],
  ['userprog', 'is not built; run: make\n'],
])('exits 2 in %s of an unbuilt tree', async (path, words) => {
  expectRefusal(await pintos(['check'], { cwd: join(unbuiltTree(), path) }), 2, words);
});

it('takes the built-in kernel in this repository, and in a tree only when told to', async () => {
  const both = ['--kernel', 'builtin', '--tests', 'builtin'];
  for (const [cwd, flags] of [
    [REPOSITORY, []],
    [unbuiltTree(), both],
  ]) {
    expect(await pintos(['check', '-t', 'exit', ...flags], { cwd })).toMatchObject({
      code: 0,
      stderr: 'Checking the built-in kernel with the built-in tests.\n',
    });
  }
});

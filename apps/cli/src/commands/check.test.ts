import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from '../testing/pintos.js';
import { exitsWith } from '../testing/programs.js';
import { onTerminal } from '../testing/terminal.js';

const BUILTIN = 'Checking the built-in kernel with the built-in tests.\n';

it('passes every test, and prints what make check does', async () => {
  const stdout = readFileSync(new URL('../testing/check-output.txt', import.meta.url), 'utf8');
  expect(await pintos(['check'], { env: { FORCE_COLOR: '1' } })).toEqual({
    code: 0,
    stdout,
    stderr: BUILTIN,
  });
});

it.each(['1', '3'])('runs the selected tests in list order with -j %s', async (jobs) => {
  const globs = ['syn-read', 'tests/userprog/halt', 'args-[ns]*'].flatMap((glob) => ['-t', glob]);
  expect((await pintos(['check', '-j', jobs, ...globs])).stdout.split('\n')).toEqual([
    'pass tests/userprog/args-none',
    'pass tests/userprog/args-single',
    'pass tests/userprog/halt',
    'pass tests/filesys/base/syn-read',
    'All 4 tests passed.',
    '',
  ]);
});

it('takes --no-jit', async () => {
  expect((await pintos(['check', '--no-jit', '-t', 'exit'])).stdout).toMatch(/^pass .*\/exit\n/);
});

it("runs the newer tests in the course's order, and then the contract tests, with --suite all", async () => {
  const globs = ['exec-{arg,bound,multiple}', 'syn-write', 'read-stdin'].flatMap((glob) => [
    '-t',
    glob,
  ]);
  expect(await pintos(['check', '--suite', 'all', ...globs])).toEqual({
    code: 0,
    stdout:
      'pass tests/userprog/exec-arg\npass tests/userprog/exec-bound\n' +
      'pass tests/userprog/exec-multiple\npass tests/filesys/base/syn-write\n' +
      'pass tests/contract/read-stdin\nAll 5 tests passed.\n',
    stderr: 'Checking the built-in kernel with all the built-in tests.\n',
  });
});

it.each([
  ['-t nothing', "no test matches 'nothing'"],
  ['-t', 'argument missing'],
  ['-j 0', 'from 1 to 256'],
  ['-j 1.5', 'from 1 to 256'],
  ['-j 100000', 'from 1 to 256'],
  ['--fast', "unknown option '--fast'"],
  ['one two', 'too many arguments'],
  ['absent', 'absent: no such file or directory'],
  ['--suite most', 'standard, contract, all'],
  ['--suite all --tests .', '--suite chooses among the built-in tests'],
  ['--suite contract -t exit', "no test matches 'exit'"],
  ['--qemu --bochs', 'cannot be used with'],
])('exits 2 for %s', async (args, words) => {
  expectRefusal(await pintos(['check', ...args.split(' ')]), 2, words);
});

it('ends without a word when its reader has gone', async () => {
  const { child, outcome } = startPintos(['check']);
  child.stdout.destroy();
  expect(await outcome).toMatchObject({ code: 141, stderr: BUILTIN });
});

describe('in a damaged installation', () => {
  /** Checks two tests with a copy of the command, after `damage` to its program `exit`. */
  function checkAfter(damage) {
    const root = join(import.meta.dirname, '../../../..');
    const folder = folderWith();
    for (const part of ['bin', 'dist', 'package.json']) {
      cpSync(join(root, 'apps/cli', part), join(folder, part), { recursive: true });
    }
    const { dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    mkdirSync(join(folder, 'node_modules'));
    for (const name of Object.keys(dependencies)) {
      const places = ['apps/cli', '.'].map((from) => join(root, from, 'node_modules', name));
      symlinkSync(places.find(existsSync), join(folder, 'node_modules', name), 'junction');
    }
    damage(join(folder, 'dist/bin/exit'));
    const args = [join(folder, 'bin/pintos.js'), 'check', '-t', 'exit', '-t', 'create-normal'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    return { code: status, stdout, stderr };
  }

  it('shows a failure with its diff, goes on, and exits 1', () => {
    const { code, stdout } = checkAfter((path) => writeFileSync(path, exitsWith(3)));
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /^FAIL tests\/userprog\/exit\n( {2}.*\n)+pass .*\n1 of 2 tests failed.\n$/,
    );
    expect(stdout).toContain('\n    + exit: exit(3)\n');
  });

  it('exits 2 if a test cannot be set up', () => {
    const outcome = checkAfter(rmSync);
    const stderr = outcome.stderr.replace(BUILTIN, '');
    expectRefusal({ ...outcome, stderr }, 2, 'could not run tests/userprog/exit');
  });
});

describe('on a terminal', () => {
  it('colours the verdicts and leaves no progress line behind', async (ctx) => {
    const { screen } = onTerminal(ctx, 'pintos check -t exit');
    await eventually(screen).toBe(
      `${BUILTIN}pass tests/userprog/exit\nAll 1 tests passed.\n[0 restored]`,
    );
    expect(screen('-e')).toContain('\x1b[32mpass');
  });

  it('respects NO_COLOR', async (ctx) => {
    const { screen } = onTerminal(ctx, 'export NO_COLOR=1; pintos check -t exit');
    await eventually(screen).toContain('[0 restored]');
    expect(screen('-e')).not.toContain('\x1b');
  });
});

import { execFile, execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, type TestContext } from 'vitest';
import { miniTree, need } from '../testing/mini-tree.js';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from '../testing/pintos.js';

const tree = miniTree();
const TIMEOUT = { timeout: 300_000 };
let hunted: Promise<{ cwd: string; stdout: string; replay: string[] }> | undefined;

/** A lock is handed on before its holder is cleared. */
function huntPlantedRace(ctx: TestContext) {
  const cwd = tree.build(ctx, 'threads');
  return (hunted ??= (async () => {
    const path = join(tree.root, 'threads/synch.c');
    const right = /( {2}lock->holder = NULL;\n)( {2}sema_up.*\n)/;
    writeFileSync(path, readFileSync(path, 'utf8').replace(right, '$2$1'));
    execFileSync('make', ['-s'], { cwd });
    const { code, stdout } = await pintos(['stress', '-t', 'lock-counter', '-j2'], { cwd });
    expect(code).toBe(1);
    return { cwd, stdout, replay: /Replay it: pintos (.*)/.exec(stdout)![1].split(' ') };
  })());
}

it('finds no race in the built-in kernel', TIMEOUT, async () => {
  expect(await pintos(['stress', '-t', 'wait-simple', '--runs', '5', '--seed', '3'])).toEqual({
    code: 0,
    stdout: 'pass tests/userprog/wait-simple (5 runs)\nNo race found in 5 runs of 1 test.\n',
    stderr: 'Stressing the built-in kernel with the built-in tests.\n',
  });
});

it.each([
  [['-t', 'halt', '--seed', 'banana'], 'a seed is a whole number'],
  [['--seed', 'v1-2m9gmw-0.0-xslla.1k-d6y'], 'replays one test, not 76'],
  [['-t', 'halt', '--gdb'], 'give it the --seed'],
])('refuses %j', TIMEOUT, async (args, words) => {
  expectRefusal(await pintos(['stress', ...args]), 2, words);
});

it('names, explains and replays a race, and leaves the tree alone', TIMEOUT, async (ctx) => {
  const { cwd, stdout, replay } = await huntPlantedRace(ctx);
  expect(stdout).toMatch(
    /has \d preemptions?:\n[^]*`worker` was preempted[^]*threads\/synch.c:\d+ \(lock_release\)[^]*Kernel panic in thread "worker"/,
  );
  const page = join(folderWith(), 'race.html');
  const again = await pintos([...replay, '-j1', '--report', page], { cwd: folderWith() });
  expect(again).toMatchObject({ code: 1, stdout: stdout.replace(/\(run \d+\)/, '(run 1)') });
  expect(readFileSync(page, 'utf8')).toContain('preempted at tests/threads/lock-counter.c');
  expect(existsSync(join(cwd, 'tests/threads/lock-counter.output'))).toBe(false);
});

it('replays a race under real gdb, backwards too', TIMEOUT, async (ctx) => {
  need(ctx, 'gdb');
  const { cwd, replay } = await huntPlantedRace(ctx);
  const { printed, outcome } = startPintos([...replay, '--gdb-port=0'], { cwd });
  await eventually(() => printed.stderr).toMatch(/target remote localhost:\d+\n/);
  const commands = [
    /target remote localhost:\d+/.exec(printed.stderr)![0],
    ...['break debug_panic', 'continue', 'print $esp'],
    // The last tick before the panic is the schedule's. Going on from it must give the panic again.
    ...['break thread_tick', 'reverse-continue', 'backtrace', 'delete 2', 'continue', 'print $esp'],
    ...['print $1 == $2', 'delete', 'continue'],
  ];
  const { stdout } = await promisify(execFile)('gdb', [
    ...['-nx', '-batch', '-iex', 'set debuginfod enabled off', join(cwd, 'kernel.o')],
    ...commands.flatMap((command) => ['-ex', command]),
  ]);
  expect(stdout).toMatch(
    /Breakpoint 1, debug_panic[^]*Breakpoint 2, thread_tick[^]*Breakpoint 1, debug_panic[^]*\$3 = 1/,
  );
  expect(await outcome).toMatchObject({ code: 1, stdout: expect.stringContaining('PANIC') });
});

import { expect, it } from 'vitest';
import { isTestsOwnTiming } from './blame.js';

const run = (output: string, kind: 'power-off' | 'timeout' = 'power-off') => ({
  console: Buffer.from(
    `Executing 't':\n${output}\nExecution of 't' complete.\nTimer: ${output.length}`,
  ),
  end: { kind },
});
const panicAt = (file: string) => run(`Kernel PANIC at ../../${file}:9 in f(): no`);

it.each([
  ['another order', run('2 1'), ['in-kernel', 'timed']],
  ['another value', run('1 3'), ['timed']],
  ["the test's own panic", panicAt('tests/threads/tests.c'), ['timed']],
  ["the kernel's panic", panicAt('threads/thread.c'), []],
  ['a hang', run('1 2', 'timeout'), []],
])('excuses %s only where timing can explain it', (_what, failed, excused) => {
  const regimes = ['programs', 'in-kernel', 'timed'] as const;
  expect(regimes.filter((regime) => isTestsOwnTiming(regime, failed, run('1 2')))).toEqual(excused);
});

const REFUSED = 'load: absent: open failed';
const EXIT = 'absent: exit(-1)';

it.each([
  ['a late exit message after a failed load', [REFUSED, 'end', EXIT, 't: exit(0)'], true],
  ['the same output, which cannot be why it failed', [REFUSED, EXIT, 'end', 't: exit(0)'], false],
  ['that message twice', [REFUSED, EXIT, 'end', EXIT, 't: exit(0)'], false],
  ['that message before the load fails', [EXIT, REFUSED, 'end', 't: exit(0)'], false],
  ['a late message and another difference', [REFUSED, 'end', EXIT, 't: exit(-1)'], false],
  ["another process's message out of place", [REFUSED, EXIT, 't: exit(0)', 'end'], false],
])('decides whether user programs are excused %s', (_what, lines, isExcused) => {
  const baseline = run([REFUSED, EXIT, 'end', 't: exit(0)'].join('\r\n'));
  expect(isTestsOwnTiming('programs', run(lines.join('\r\n')), baseline)).toBe(isExcused);
});

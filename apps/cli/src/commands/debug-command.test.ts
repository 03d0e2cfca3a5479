import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { debugCommand, quoted, replayCommand } from './debug-command.js';

const whole = (path: string) => quoted(resolve(path));

it.each([
  [undefined, {}, whole('.')],
  ['../vm', { bochs: true }, `${whole('../vm')} --bochs`],
  [undefined, { kernel: 'mine' }, `${whole('.')} --kernel ${whole('mine')}`],
  [undefined, { kernel: 'mine', suite: 'all' }, `--kernel ${whole('mine')} --suite all`],
  [undefined, { kernel: 'builtin', tests: 'vm' }, `--kernel builtin --tests ${whole('vm')}`],
] as const)('replays %s %j from any folder', (directory, options, words) => {
  expect(replayCommand('t', 'v1', directory, options)).toBe(
    `pintos stress ${words} -t t --seed v1`,
  );
});

it('keeps a folder from being read as an option', () => {
  expect(debugCommand('t', '-old', {})).toBe('pintos check ./-old -t t --gdb');
});

it.each([
  ['linux', "it's $a (tree)", "'it'\\''s $a (tree)'"],
  ['win32', 'C:\\os\\src', 'C:/os/src'],
  ['win32', "C:\\it's mine\\", '"C:/it\'s mine/"'],
] as const)('quotes for a shell on %s: %s', (platform, word, text) => {
  expect(quoted(word, platform)).toBe(text);
});

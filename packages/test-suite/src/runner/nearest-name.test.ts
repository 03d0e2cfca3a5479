import { expect, it } from 'vitest';
import { BUILTIN_TESTS } from '../builtin/index.js';
import { nearestName } from './nearest-name.js';

const NAMES = BUILTIN_TESTS.map(({ name }) => name);

it.each([
  ['arg-single', 'args-single'],
  ['args_single', 'args-single'],
  ['Multi-OOM', 'multi-oom'],
  ['hlat', 'halt'],
  ['wait-twice.result', 'wait-twice'],
  ['tests/userprog/multi-oom', 'tests/userprog/no-vm/multi-oom'],
  ['tests\\userprog\\exit', 'tests/userprog/exit'],
  ['nothing', undefined],
  ['priority-donate-one', undefined],
  ['', undefined],
  ['x'.repeat(100_000), undefined],
])('finds what was meant, in case %#', (typed, expected) => {
  expect(nearestName(typed, NAMES)).toBe(expected);
});

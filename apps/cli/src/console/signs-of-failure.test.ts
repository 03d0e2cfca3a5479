import { expect, it } from 'vitest';
import { showsFailure } from './signs-of-failure.js';

const [SHORT, LONG] = [20e6, 2e9];
const CHILD_DIES = 'Page fault at 0: not present\nchild: exit(-1)\n';

it.each([
  [false, 'a clean run', 'main: exit(1)\n', SHORT],
  [true, 'a short run that outlives a fault', `${CHILD_DIES}main: exit(0)\n`, SHORT],
  [false, 'a long run that outlives a fault', `${CHILD_DIES}main: exit(30)\r\nTimer\n`, LONG],
  [true, 'a long run that gives up after a fault', `${CHILD_DIES}x: FAILED\nmain: exit(1)\n`, LONG],
  [true, 'a long run that ends in a fault', `other: exit(0)\n${CHILD_DIES}`, LONG],
  [true, 'a long run with a fault and no exit line', 'dying due to interrupt 14\n', LONG],
  [true, 'a panic after a good exit', 'main: exit(0)\nKernel PANIC at x.c:1\n', LONG],
  [true, 'a second boot', 'Pintos booting\nmain: exit(0)\nPintos booting\n', LONG],
])('is %s for %s', (expected, _, console, instructions) => {
  expect(showsFailure(console, instructions)).toBe(expected);
});

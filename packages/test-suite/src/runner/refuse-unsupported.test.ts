import { expect, it } from 'vitest';
import { refusingUnsupported } from './refuse-unsupported.js';

const first = { name: 'a', timeLimit: 1, runs: [], judge: () => ({ kind: 'fail' }) };
const [leader, follower] = refusingUnsupported([first, { ...first, name: 'b', follows: first }]);
const endedAfter = (text) => [
  { console: Buffer.from(text), end: { kind: 'unsupported', message: 'it has no x87' } },
];

it('refuses a kernel that needs what this PC lacks before it has booted', () => {
  expect(() => leader.judge(endedAfter('Pintos booting'))).toThrow(
    'cannot boot, since it has no x87',
  );
});

it('only fails a test that needs it later', () => {
  expect(leader.judge(endedAfter('Boot complete.'))).toEqual({ kind: 'fail' });
});

it('keeps a follower with its leader', () => {
  expect(follower.follows).toBe(leader);
});

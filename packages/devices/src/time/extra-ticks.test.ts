import { expect, it } from 'vitest';
import { TestLine } from '../testing/test-line.js';
import { Clock } from './clock.js';
import { ExtraTicks } from './extra-ticks.js';

it('fires in order of time, and again after a rewind', () => {
  const clock = new Clock(1000);
  const edges: number[] = [];
  const ticks = new ExtraTicks(clock, new TestLine(() => edges.push(clock.now)));
  for (const cycle of [30, 10, 20]) ticks.add(cycle);
  clock.charge(15);
  const rewinds = [clock.capture(), ticks.capture()];
  ticks.add(17);
  clock.charge(100);
  for (const rewind of rewinds) rewind();
  clock.charge(100);
  expect(edges).toEqual([10, 17, 20, 30, 20, 30]);
});

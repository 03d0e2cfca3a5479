import { expect, it } from 'vitest';
import { runPrograms } from '../testing/run-programs.js';
import { scheduledLatency } from './schedule.js';
import type { RunSpec } from './spec.js';

const run = (changes: Partial<RunSpec> = {}) =>
  runPrograms({ main: 'no program' }, { args: ['-q', '-f', 'ls'], ...changes });
const ticksOf = ({ console }: { console: string }) => Number(/Timer: (\d+)/.exec(console)![1]);

it('changes nothing if it is empty', () => {
  expect(run({ schedule: { ticks: [] } }).result).toEqual(run().result);
});

it('adds each tick to those of the timer', () => {
  expect(ticksOf(run({ schedule: { ticks: [5000, 6000, 7000] } }))).toBe(ticksOf(run()) + 3);
});

it('slows the disk from a cycle on, at no cost to the time limit', () => {
  const slow = (from: number) =>
    run({ timeLimit: 1, schedule: { disk: { from, seed: 1, slowest: 100_000_000 } } }).result;
  expect(slow(0).end.kind).toBe('power-off');
  expect(slow(0).counters.idleCycles).toBeGreaterThan(100_000_000);
  expect(slow(2 ** 40)).toEqual(run().result);
});

it('gives the latencies that stored seeds rely on', () => {
  const latency = scheduledLatency(
    { from: 0, seed: 77, slowest: 10_000 },
    1_000_000,
    () => undefined,
  );
  const cycles = [0, 1, 2].map((sector) =>
    latency({ disk: 0, kind: 'write', sector, startsAt: 5 }),
  );
  expect(cycles).toMatchInlineSnapshot(`
    [
      2308,
      2442,
      9373,
    ]
  `);
});

it.each([{ ticks: [2, 1] }, { ticks: [0.5] }, { disk: { from: 0, seed: 0, slowest: 0 } }])(
  'refuses %j',
  (schedule) => expect(() => run({ schedule })).toThrow(/^a schedule's/),
);

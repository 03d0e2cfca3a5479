import { expect, it } from 'vitest';
import type { Plan, Regime } from '../plan.js';
import { Random } from '../random.js';
import { inTurn, sweep } from './sweep.js';

function swept(count: number, threads: number[], regime: Regime = 'programs') {
  const visits = threads.map((thread) => ({ thread, earlier: 0 }));
  const windows = Array.from({ length: count }, (_, place) => {
    return { kind: 'shared', place, depth: 0, group: place, contended: true, visits } as const;
  });
  const survey = { base: [], regime, targets: [], windows, until: 0 };
  return sweep(survey, { booted: 0, start: 1 }, new Random(1));
}

function* empty(): Generator<Plan, never> {
  for (;;) yield { aims: [] };
}

it('tries each visit to each of a few windows once, and alone, within 200 runs', () => {
  const plans = [...inTurn([empty()], swept(16, [1, 2, 2]), 200)];
  const tried = plans.filter(({ aims }) => aims.length > 0).map(({ aims }) => aims);
  expect(plans).toHaveLength(200);
  expect(tried.map((aims) => aims.length)).toEqual(Array(32).fill(1));
  expect(new Set(tried.map(([aim]) => JSON.stringify(aim))).size).toBe(32);
});

it('gives every window a turn before any has two', () => {
  const aims = swept(128, [1, 2, 3]).flatMap((plan) => plan.aims);
  expect(new Set(aims.map(({ site }) => site?.place)).size).toBe(128);
});

it('holds no thread of a test that counts ticks', () => {
  expect(swept(4, [1], 'timed')).toEqual([]);
});

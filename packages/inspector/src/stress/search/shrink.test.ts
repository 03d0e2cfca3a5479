import { expect, it } from 'vitest';
import type { Plan } from '../plan.js';
import { shrink } from './shrink.js';

function tried(plan: Plan) {
  const episodes = plan.aims.map(({ from, ticks }, aim) => ({
    aim,
    at: from,
    ticks,
    stack: [],
    others: [],
  }));
  return { plan, episodes };
}

async function shrunk(
  fails: (has: (from: number, ticks?: number) => boolean, plan: Plan) => boolean,
) {
  const aims = Array.from({ length: 20 }, (_, from) => ({ from, later: 0, ticks: 256 }));
  const isFailing = (plan: Plan) =>
    fails(
      (from, ticks = 1) => plan.aims.some((aim) => aim.from === from && aim.ticks >= ticks),
      plan,
    );
  const { plan } = await shrink(tried({ aims, disk: { seed: 1, slowest: 9 } }), (plans) => {
    const found = plans.find(isFailing);
    return Promise.resolve(found && tried(found));
  });
  return [plan.aims.map(({ from, ticks }) => `${from}x${ticks}`).join(), plan.disk !== undefined];
}

it('keeps only the preemptions that matter, about as short as they can be', async () => {
  expect(await shrunk((has) => has(13, 20))).toEqual(['13x32', false]);
  expect(await shrunk((has) => has(2, 4) && has(11) && has(17, 200))).toEqual([
    '2x4,11x1,17x256',
    false,
  ]);
});

it('keeps a slow disk only if it matters', async () => {
  expect(await shrunk((has, { disk }) => has(5) && !!disk)).toEqual(['5x1', true]);
  expect(await shrunk((_has, { disk }) => !!disk)).toEqual(['', true]);
});

it('prefers one long hold to two short ones', async () => {
  expect(await shrunk((has) => has(3, 500) || (has(3) && has(4)))).toEqual(['3x512', false]);
});

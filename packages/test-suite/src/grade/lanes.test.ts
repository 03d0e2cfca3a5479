import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { inOrder, Lanes } from './lanes.js';

it('has no more tasks under way than lanes, even after one fails', async () => {
  const lanes = new Lanes(2);
  let [now, most] = [0, 0];
  const task = async (fails) => {
    most = Math.max(most, ++now);
    await setImmediate();
    now--;
    if (fails) throw new Error('no');
  };
  await Promise.allSettled([1, 1, 0, 0, 0].map((fails) => lanes.run(() => task(fails))));
  expect(most).toBe(2);
});

it('begins only a few items beyond the one that is awaited', async () => {
  const begun = [];
  const results = inOrder([0, 1, 2, 3, 4, 5], 3, async (item) => begun.push(item) - 1);
  expect([(await results.next()).value, (await results.next()).value]).toEqual([0, 1]);
  expect(begun).toEqual([0, 1, 2, 3]);
});

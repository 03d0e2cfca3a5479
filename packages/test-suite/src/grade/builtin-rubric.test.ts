import { expect, it } from 'vitest';
import { BUILTIN_TESTS } from '../builtin/index.js';
import { builtinRubrics } from './builtin-rubric.js';

it('counts each built-in test once', () => {
  const counted = builtinRubrics().flatMap(({ items }) => items.map(({ test }) => test));
  expect(counted.sort()).toEqual(BUILTIN_TESTS.map(({ name }) => name).sort());
});

it('has the shares and points that the manual gives', () => {
  const totals = builtinRubrics().map(({ name, maxScore, items }) => [
    name,
    maxScore,
    items.reduce((sum, { points }) => sum + points, 0),
  ]);
  expect(totals).toEqual([
    ['robustness', 25, 43],
    ['processes', 30, 53],
    ['files', 15, 14],
    ['workloads', 20, 19],
    ['memory', 10, 1],
  ]);
});

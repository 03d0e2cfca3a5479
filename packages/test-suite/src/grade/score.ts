import type { Graded } from './graded.js';
import type { Rubric } from './rubric.js';

export interface RubricScore extends Rubric {
  readonly points: number;
  readonly maxPoints: number;
  /** In per cent of the whole, not rounded. */
  readonly score: number;
}

export interface Score {
  readonly score: number;
  readonly maxScore: number;
  readonly rubrics: readonly RubricScore[];
}

/** The arithmetic is in the order of `make grade`'s, since a last bit can decide the rounding. */
export function scoreOf({ rubrics, tests }: Pick<Graded, 'rubrics' | 'tests'>): Score {
  const passed = new Set(tests.filter(({ status }) => status === 'pass').map(({ name }) => name));
  const scored = rubrics.map((rubric) => {
    const maxPoints = sum(rubric.items.map(({ points }) => points));
    const points = sum(rubric.items.map(({ test, points }) => (passed.has(test) ? points : 0)));
    return { ...rubric, points, maxPoints, score: (points / maxPoints) * rubric.maxScore };
  });
  return {
    score: sum(scored.map(({ score }) => score)),
    maxScore: sum(scored.map(({ maxScore }) => maxScore)),
    rubrics: scored,
  };
}

/** As C's `%.1f`, which takes an exact tie to the even digit where `toFixed` takes it up. */
export function tenths(value: number): string {
  return (value % 1 === 0.25 ? value - 0.05 : value).toFixed(1);
}

export function rounded(value: number): number {
  return Number(tenths(value));
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { has } from '../testing/course-tree.js';
import { ALICE } from '../testing/grades.js';
import { scoreOf, tenths } from './score.js';

it("weighs each rubric's points by its share", () => {
  expect(scoreOf(ALICE)).toMatchObject({
    score: 60,
    maxScore: 100,
    rubrics: [
      { points: 1, maxPoints: 3, score: 20 },
      { points: 5, maxPoints: 5, score: 40 },
    ],
  });
});

it('gives nothing for a test that was not run', () => {
  expect(scoreOf({ ...ALICE, tests: ALICE.tests.slice(0, 2) }).score).toBe(20);
});

it('takes an exact tie to the even digit', () => {
  expect([6.25, 18.75, 0.25, 0.35, 0.45].map(tenths)).toEqual(['6.2', '18.8', '0.2', '0.3', '0.5']);
});

it("rounds as Perl's printf does", (ctx) => {
  ctx.skip(!has('perl'), 'needs perl');
  const script =
    'for $m (1..120) { for $p (0..$m) { printf "%.1f\\n", $p / $m * $_ for 5, 12.5, 35, 100 } }';
  const ours = Array.from({ length: 120 }, (_, at) => at + 1).flatMap((max) =>
    Array.from({ length: max + 1 }, (_, points) =>
      [5, 12.5, 35, 100].map((share) => `${tenths((points / max) * share)}\n`).join(''),
    ),
  );
  expect(ours.join('')).toBe(execFileSync('perl', ['-e', script], { encoding: 'utf8' }));
});

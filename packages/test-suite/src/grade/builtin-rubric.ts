import { BUILTIN_TESTS } from '../builtin/index.js';
import type { Rubric } from './rubric.js';

interface Section extends Omit<Rubric, 'items'> {
  /** Points for each test whose last part matches. A test goes to the first pattern that takes it. */
  readonly points: readonly (readonly [RegExp, number])[];
}

/** A test is worth more the more of a kernel it needs. */
const SECTIONS: readonly Section[] = [
  {
    name: 'robustness',
    title: 'Surviving programs that misbehave',
    maxScore: 25,
    points: [
      [/^bad-|-bad-fd$|-std(in|out)$/, 1],
      [/-bad-(ptr|sp|arg)$|-null$|-bound(ary)?(-2)?$/, 2],
    ],
  },
  {
    name: 'processes',
    title: 'Arguments, exec, wait and exit',
    maxScore: 30,
    points: [
      [/^args-|^(halt|exit)$/, 2],
      [/^(exec|wait|rox)-|^multi-(recurse|child-fd)$/, 3],
    ],
  },
  {
    name: 'files',
    title: 'File calls',
    maxScore: 15,
    points: [[/^(create|open|close|read|write)-/, 1]],
  },
  {
    name: 'workloads',
    title: 'File workloads, alone and side by side',
    maxScore: 20,
    points: [
      [/^(sm|lg)-/, 1],
      [/^syn-/, 3],
    ],
  },
  {
    name: 'memory',
    title: 'Running out of memory without leaking',
    maxScore: 10,
    points: [[/^multi-oom$/, 1]],
  },
];

/** Counts each of the 76 built-in tests once. */
export function builtinRubrics(): Rubric[] {
  const left = new Set(BUILTIN_TESTS.map(({ name }) => name));
  return SECTIONS.map(({ points, ...section }) => ({
    ...section,
    items: [...left].flatMap((test) => {
      const match = points.find(([pattern]) => pattern.test(test.slice(test.lastIndexOf('/') + 1)));
      if (!match) return [];
      left.delete(test);
      return [{ test, points: match[1] }];
    }),
  }));
}

import { gradeReporter } from '../grade/reporters/index.js';

export const RUBRICS = [
  {
    name: 'tests/t/Rubric.a',
    title: 'First',
    maxScore: 60,
    items: [
      { test: 'tests/t/one', points: 1 },
      { test: 'tests/t/two', points: 2 },
    ],
  },
  {
    name: 'tests/t/Rubric.b',
    title: 'Second',
    maxScore: 40,
    items: [{ test: 'tests/t/three', points: 5 }],
  },
];

export const ALICE = {
  name: 'class/alice',
  digest: '0123456789abcdef0123456789abcdef',
  notes: [],
  rubrics: RUBRICS,
  tests: [
    { name: 'tests/t/one', status: 'pass' },
    {
      name: 'tests/t/two',
      status: 'fail',
      reason: 'It hung.',
      details: ['- end'],
      hungSeconds: 60,
      slow: true,
    },
    { name: 'tests/t/three', status: 'pass' },
  ],
};

export const BOB = {
  name: 'class/bob',
  problem: 'there is no such folder',
  notes: [],
  rubrics: RUBRICS,
  tests: [],
};

export function jobOf(submissionCount) {
  return {
    pintosVersion: '1.2.3',
    testsDigest: 'a'.repeat(32),
    rubrics: RUBRICS.map(({ name }) => name),
    submissionCount,
    namesDigest: 'b'.repeat(32),
    options: { globs: [], project: 'userprog', patience: 300, explain: false },
  };
}

export function render(format, submissions, scope = { job: jobOf(submissions.length) }): string {
  const reporter = gradeReporter(format, scope);
  return reporter.start() + submissions.map((it) => reporter.add(it)).join('') + reporter.end();
}

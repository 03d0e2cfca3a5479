import { expect, it } from 'vitest';
import { entriesThatFit } from './report.js';

const entry = (name, kind, size) => ({
  name,
  verdict: { kind },
  timelines: ['x'.repeat(size - 4)],
});

it('spends its budget on failures first, and then on as many others as it can', () => {
  const entries = [
    entry('large', 'pass', 40),
    entry('small', 'pass', 10),
    entry('failed', 'fail', 60),
    entry('middling', 'pass', 30),
  ];
  expect([...entriesThatFit(entries, 100)].map(({ name }) => name)).toEqual([
    'failed',
    'small',
    'middling',
  ]);
});

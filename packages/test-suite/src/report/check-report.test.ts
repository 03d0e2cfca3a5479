import { expect, it } from 'vitest';
import { CheckReport } from './check-report.js';

const differs = (expected, printed) => ({
  kind: 'fail',
  reason: 'It differs.',
  diff: [
    { kind: 'same', text: 'begin' },
    { kind: 'missing', text: expected },
    { kind: 'unexpected', text: printed },
  ],
});
const because = (cause, role = 'fatal') => ({ cause, lines: [`It was ${cause}.`], role });

function print(results, options) {
  const report = new CheckReport(options);
  return results.map((result) => report.add(result)).join('') + report.finish();
}

it('explains a cause once, and lists its tests before the summary', () => {
  const verdict = differs('a', 'b');
  const results = [
    { name: 't/one', verdict, explanations: [because('this')] },
    { name: 't/two', verdict: { kind: 'pass' } },
    { name: 't/three', verdict, explanations: [because('that')] },
    { name: 't/four', verdict, explanations: [because('this')] },
  ];
  expect(print(results, { debugCommand: (name) => `debug ${name}` })).toBe(`FAIL t/one
  It differs.
  It was this.
  Debug it: debug t/one
pass t/two
FAIL t/three
  It differs.
  It was that.
  Debug it: debug t/three
FAIL t/four
  Same cause as t/one.
2 tests fail as t/one does:
  one four
3 of 4 tests failed.
`);
});

it('names the first line that differs', () => {
  expect(print([{ name: 't/one', verdict: differs('42', '41') }])).toContain(
    'First difference: expected "42", but got "41".',
  );
});

it("groups differences that are the same but for the test's name", () => {
  const results = ['one', 'two'].map((name) => ({
    name: `t/${name}`,
    verdict: differs(`${name}: exit(0)`, 'oops'),
  }));
  expect(print(results)).toContain('FAIL t/two\n  Same first difference as t/one.\n');
});

it('says an aside once, and does not take it for a cause', () => {
  const explanations = [because('by the way', 'aside')];
  const text = print([
    { name: 't/one', verdict: differs('a', 'b'), explanations },
    { name: 't/two', verdict: differs('c', 'd'), explanations },
  ]);
  expect(text.match(/by the way/g)).toHaveLength(1);
  expect(text).not.toContain('Same');
});

it('lets no explanation forge a line', () => {
  const explanations = [because('x\npass t/two\x1b[2J')];
  const text = print([{ name: 't/one', verdict: differs('a', 'b'), explanations }]);
  expect(text).toContain('x\\x0apass t/two\\x1b[2J');
});

it('reminds of an aside that has been told, beside the failure of each test', () => {
  const explanations = [{ ...because('an overflow', 'aside'), reminder: 'It overflowed too.' }];
  const [first, second] = ['one', 'two'].map((name) => ({
    name: `t/${name}`,
    verdict: { kind: 'fail', reason: `No ${name}.`, diff: [] },
    explanations,
  }));
  expect(print([first, second])).toBe(`FAIL t/one
  No one.
  It was an overflow.
FAIL t/two
  No two.
  It overflowed too.
2 of 2 tests failed.
`);
});

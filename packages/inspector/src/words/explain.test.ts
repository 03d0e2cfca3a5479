import { expect, it } from 'vitest';
import { explain } from './explain.js';

const at = (line) => [{ address: line, function: 'f', file: 'a.c', line }];
const killed = (thread, first, line = 1) => ({ kind: 'killed', thread, first, stack: at(line) });
const panic = (thread, line, message = 'oops') => ({
  kind: 'panic',
  thread,
  message,
  stack: at(line),
});

it('gives panics at one place one cause, whatever the thread', () => {
  const [a, b, c] = explain([panic('a', 1), panic('b', 1), panic('a', 2)]).map(
    ({ cause }) => cause,
  );
  expect(a).toBe(b);
  expect(a).not.toBe(c);
});

it("makes the guest's text harmless", () => {
  const [{ lines }] = explain([panic('\x1b[2J\n', 1, `\u202e${'x'.repeat(1000)}`)]);
  for (const line of lines) expect(line).toMatch(/^[ -~]{1,300}$/);
});

it('leaves out a death that the test expects', () => {
  const verdict = (kind) => ({ kind: 'fail', reason: '', diff: [{ kind, text: 'bad: exit(-1)' }] });
  expect(explain([killed('bad', true)], verdict('missing'))).toEqual([]);
  expect(explain([killed('bad', true)], verdict('unexpected'))).toHaveLength(1);
});

it("leaves out a child's death unless it is the only one and upset the test", () => {
  const verdict = (reason) => ({ kind: 'fail', reason, diff: [] });
  const [one, other] = [killed('child', false, 1), killed('child', false, 2)];
  expect(explain([one], verdict('wait returned -1'))).toHaveLength(1);
  expect(explain([one], verdict('the disk is full'))).toEqual([]);
  expect(explain([one, other], verdict('wait returned -1'))).toEqual([]);
});

it('takes a leak for the cause only of a strict failure', () => {
  const leak = { kind: 'leak', what: 'pages', count: 1, bytes: 4096, stack: at(1) };
  expect(explain([leak], { kind: 'pass' })[0].role).toBe('fault');
  expect(explain([leak], { kind: 'fail', reason: '', diff: [] })[0].role).toBe('aside');
});

it("suspects an overrun only at a freed block's first byte", () => {
  const memory = { kind: 'block', size: 16, allocated: at(1), freed: at(2) };
  const words = (offset) =>
    explain([
      { kind: 'use-after-free', write: false, offset, stack: at(3), memory },
    ])[0].lines.join();
  expect(words(0)).toContain('run off the end');
  expect(words(4)).not.toContain('run off the end');
});

it('tells the holders of locks from other threads of their name', () => {
  const waiter = (tid, other) => ({
    thread: 'twin',
    tid,
    on: 'lock',
    stack: [],
    holder: { thread: 'twin', tid: other, exited: false },
  });
  const hang = { kind: 'hang', deadlock: true, loops: [], waiters: [waiter(4, 5), waiter(5, 4)] };
  expect(explain([hang])[0].lines.slice(1, 3)).toEqual([
    'Thread "twin" (tid 5) waits for a lock.',
    '  It is held by thread "twin" (tid 4).',
  ]);
});

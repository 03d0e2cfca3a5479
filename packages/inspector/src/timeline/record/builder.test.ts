import { expect, it } from 'vitest';
import { TIMELINE_LIMITS } from '../limits.js';
import { embeddableJson } from '../stored-text.js';
import { arrowsOf, instantsOf } from '../testing/runs.js';
import { buildTimeline } from './builder.js';

const NAMES = { 1: 'parent', 2: 'child' };
const state = (tid, state, more = {}) => ({
  type: 'thread',
  tid,
  name: NAMES[tid],
  state,
  ...more,
});
const call = (name, ...args) => ({ type: 'syscall', pid: 1, name, args });
const back = (name, result) => ({ type: 'syscall-return', pid: 1, name, args: [], result });
const LOADED = { type: 'load', pid: 2 };
const EXEC = [
  state(1, 'RUNNING'),
  call('exec'),
  state(2, 'READY', { by: 1 }),
  { type: 'birth', pid: 2, commandLine: 'child' },
];
const DEATH = [{ type: 'exit', pid: 2, status: 5 }, state(2, 'DYING')];

function build(...events) {
  return buildTimeline(
    events.map((event, at) => ({ ...event, at })),
    events.length,
  );
}

it('draws no arrow from a load that exec did not wait for', () => {
  const timeline = build(...EXEC, back('exec', 2), LOADED);
  expect(arrowsOf(timeline)).toEqual(['exec: parent > child']);
  expect(instantsOf(timeline, 'load')).toEqual(['child (2): load finished']);
});

it('dates a load from when the child woke its parent, though the parent went on first', () => {
  const woken = [state(1, 'BLOCKED', { wait: 'load' }), state(1, 'READY', { by: 2 })];
  const { arrows } = build(...EXEC, ...woken, back('exec', 2), LOADED);
  expect(arrows[1]).toMatchObject({ kind: 'load', from: [1, 5], to: [0, 5] });
});

it('carries the status of a dead child forward to the first wait alone', () => {
  const wait = [call('wait', 2), back('wait', 5)];
  const { arrows } = build(...EXEC, back('exec', 2), ...DEATH, ...wait, ...wait);
  expect(arrows.slice(1)).toEqual([{ kind: 'exit', from: [1, 6], to: [0, 8], text: 'exit(5)' }]);
});

it('draws no exit arrow to a wait that returned while the child lived', () => {
  const timeline = build(...EXEC, back('exec', 2), call('wait', 2), back('wait', -1), ...DEATH);
  expect(arrowsOf(timeline)).toEqual(['exec: parent > child', 'wait: parent > child']);
});

it('draws no exit arrow for a status that was lost', () => {
  const timeline = build(...EXEC, back('exec', 2), ...DEATH, call('wait', 2), back('wait', -1));
  expect(arrowsOf(timeline)).toEqual(['exec: parent > child']);
});

it('gives a tid that is used again a new lane', () => {
  expect(build(...EXEC, ...DEATH, state(2, 'READY')).lanes.map(({ tid }) => tid)).toEqual([
    1, 2, 2,
  ]);
});

it('says so when a child wakes a wait that returns another status', () => {
  const waits = [call('wait', 2), state(1, 'BLOCKED', { wait: 'exit' })];
  const woken = [DEATH[0], state(1, 'READY', { by: 2 })];
  const { arrows } = build(...EXEC, back('exec', 2), ...waits, ...woken, back('wait', 0));
  expect(arrows.at(-1).text).toBe('exit(5), but wait returns 0');
});

it('bounds the text of a flood, says so, and keeps a panic and the end', () => {
  const lines = (count, text) => Array(count).fill({ type: 'line', text });
  const { instants, caveats } = build(
    ...lines(5500, '<'.repeat(201)),
    { type: 'line', text: 'the panic', isPanic: true },
    ...lines(1001, 'after'),
  );
  expect(instants[0].text).toBe(`${'<'.repeat(200)}…`);
  expect(embeddableJson(instants).length).toBeLessThan(TIMELINE_LIMITS.textBytes);
  expect(instants.slice(-1001).map(({ text }) => text)).toEqual([
    'the panic',
    ...Array(1000).fill('after'),
  ]);
  expect(caveats).toEqual([expect.stringContaining('After 6 MB of text')]);
});

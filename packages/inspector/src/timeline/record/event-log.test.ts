import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildTimeline } from './builder.js';
import { EventLog } from './event-log.js';

const tid = fc.integer({ min: 1, max: 4 });
const name = fc.constantFrom('exec', 'wait', 'open');
const anyEvent = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      type: fc.constant('thread'),
      tid,
      name: fc.constant('t'),
      by: fc.option(tid, { nil: undefined }),
      state: fc.constantFrom('READY', 'RUNNING', 'BLOCKED', 'DYING'),
      wait: fc.constantFrom(undefined, 'disk', 'load', 'exit'),
    }),
  },
  fc.record({
    type: fc.constantFrom('syscall', 'syscall-return'),
    pid: tid,
    name,
    args: fc.tuple(tid),
  }),
  fc.record({
    type: fc.constantFrom('birth', 'load', 'exit'),
    pid: tid,
    commandLine: fc.constant('t'),
    status: tid,
  }),
  fc.record({ type: fc.constant('page'), pool: fc.constant('user'), free: fc.nat(9) }),
  fc.record({ type: fc.constant('write-denial'), file: fc.constant('f'), count: fc.nat(9) }),
);
const anyRun = fc
  .array(anyEvent, { maxLength: 120, size: 'max' })
  .map((events) => events.map((it, at) => ({ ...it, at })));
const LIMITS = { edgeEvents: 8, outlineEvents: 12 };
const SEEDED = { seed: 7, numRuns: 300 };

const build = (events) => buildTimeline(events, 1000);

function kept(events) {
  const log = new EventLog(LIMITS);
  for (const event of events) log.add(event);
  return { log, events: log.events() };
}

it('keeps the start and the end whole and in order, within its limits, and owns up to a cut', () => {
  fc.assert(
    fc.property(anyRun, (all) => {
      const { log, events } = kept(all);
      expect([events.slice(0, 8), events.slice(-8)]).toEqual([all.slice(0, 8), all.slice(-8)]);
      expect(events.map(({ at }) => at)).toEqual(events.map(({ at }) => at).sort((a, b) => a - b));
      // Two events for each thread, and one for each counter, put things right.
      expect(events.length).toBeLessThanOrEqual(8 + 12 + 8 + 2 * 4 + 3);
      expect(log.outlined !== undefined).toBe(all.length > 16);
    }),
    SEEDED,
  );
});

it('leaves each living thread and each counter as the whole run does', () => {
  const ending = ({ lanes, states, counters }) => ({
    living: lanes
      .map(({ tid, spans }) => `${tid} ${states[spans.at(-1)[1]].name}`)
      .filter((it) => !it.endsWith('DYING'))
      .sort(),
    values: counters.map(({ name, points }) => `${name} ${points.at(-1)[1]}`).sort(),
  });
  fc.assert(
    fc.property(anyRun, (all) => {
      expect(ending(build(kept(all).events))).toEqual(ending(build(all)));
    }),
    SEEDED,
  );
});

import { Simulator } from '@pintos/kernel';
import { expect, it } from 'vitest';
import { recordRun } from '../record/recorder.js';
import { testSpec } from '../testing/runs.js';
import { writeTrace } from './trace-file.js';

const simulator = new Simulator();
const entries = ['exec-once', 'rox-child'].map((name) => ({
  name,
  timelines: [recordRun({ spec: testSpec(name) }, simulator)],
}));
const { traceEvents: events, otherData } = JSON.parse(writeTrace({ title: 'two', entries }));
const ofPhase = (ph) => events.filter((event) => event.ph === ph);
const nanoseconds = (microseconds) => Math.round(microseconds * 1000);
const endOf = ({ ts, dur }) => nanoseconds(ts) + nanoseconds(dur);
const trackNames = new Map(
  events.filter(({ name }) => name === 'thread_name').map(({ tid, args }) => [tid, args.name]),
);

it('has a version, a process for each run, and no track in two of them', () => {
  expect(otherData).toEqual({ pintosTraceVersion: 1, title: 'two', caveats: [] });
  const processes = events.filter(({ name }) => name === 'process_name');
  expect(processes.map(({ pid, args }) => [pid, args.name])).toEqual([
    [1, 'exec-once'],
    [2, 'rox-child'],
  ]);
  expect(new Set(events.map(({ pid, tid }) => `${pid} ${tid}`)).size).toBe(
    new Set(events.map(({ tid }) => tid)).size,
  );
});

it('gives the slices of a track a length, and never overlaps them', () => {
  const ends = new Map();
  for (const slice of ofPhase('X').filter(({ cat }) => cat !== 'arrow')) {
    expect(slice.dur).toBeGreaterThan(0);
    expect(slice.ts).toBeGreaterThan(ends.get(slice.tid) ?? -1);
    ends.set(slice.tid, slice.ts + slice.dur);
  }
  expect(ends.size).toBe(10);
});

it('binds both ends of each flow to a slice', () => {
  const flows = ofPhase('s').map((start) => [
    start,
    ...ofPhase('f').filter(({ id }) => id === start.id),
  ]);
  expect(
    flows
      .filter(([{ pid }]) => pid === 2)
      .map((ends) => ends.map(({ tid }) => trackNames.get(tid)).join(` ${ends[0].name} `)),
  ).toContain('child-rox (3) exit rox-child (2)');
  for (const ends of flows) {
    expect(ends).toHaveLength(2);
    expect(ends[1].ts).toBeGreaterThan(ends[0].ts);
    for (const { tid, ts } of ends) {
      const enclosing = ofPhase('X').filter(
        (it) => it.tid === tid && it.ts <= ts && nanoseconds(ts) < endOf(it),
      );
      expect(enclosing.map(({ cat }) => cat)).toEqual(['state', 'arrow']);
    }
  }
});

it('has the calls, the console and the counters, in microseconds of guest time', () => {
  expect(ofPhase('X')).toContainEqual(
    expect.objectContaining({ name: 'wait', args: { call: 'wait(3) = 63' } }),
  );
  expect(ofPhase('i')).toContainEqual(
    expect.objectContaining({ cat: 'console', name: '[child-simple] running', s: 't' }),
  );
  expect(
    ofPhase('C')
      .filter(({ name }) => name === 'child-rox')
      .map(({ args }) => args['write denials']),
  ).toEqual([0, 1, 0]);
  const { instructions, idleCycles } = simulator.run(testSpec('rox-child')).counters;
  expect(
    Math.max(
      ...ofPhase('X')
        .filter(({ pid }) => pid === 2)
        .map(endOf),
    ) / 1000,
  ).toBeCloseTo((instructions + idleCycles) / 50, 1);
});

it('spends its size on a failure first, and says what it left out', () => {
  const failed = { ...entries[1], verdict: { kind: 'fail' } };
  const budget = writeTrace({ title: 'one', entries: [failed] }).length + 1000;
  const text = writeTrace({ title: 'two', entries: [entries[0], failed] }, budget);
  const { traceEvents, otherData } = JSON.parse(text);
  expect(text.length).toBeLessThan(budget);
  expect(traceEvents).toEqual(events.filter(({ pid }) => pid === 2));
  expect(otherData.caveats).toEqual([expect.stringMatching(/^exec-once: This run is left out/)]);
});

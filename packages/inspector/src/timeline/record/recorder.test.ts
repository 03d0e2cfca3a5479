import { ExecMonitor, execSpec, Simulator } from '@pintos/kernel';
import { readBundledFile } from '@pintos/test-suite/node';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import {
  arrowsOf,
  callsOf,
  canBuildMini,
  instantsOf,
  miniKernel,
  statesOf,
  testSpec,
  valuesOf,
} from '../testing/runs.js';
import { cyclesOf } from '../timeline.js';
import { Recorder, recordRun } from './recorder.js';
import { tracing } from './tracing.js';

const CAN_BUILD = canBuildMini();
const NO_GCC = 'needs make and a gcc that takes -m32';
const simulator = new Simulator();
const text = (bytes) => Buffer.from(bytes).toString('latin1');

let userprog;
beforeAll(() => void (userprog = CAN_BUILD && miniKernel('userprog')));

describe.each(['built-in', 'course'])('on the %s kernel', (kind) => {
  beforeEach((ctx) => ctx.skip(kind === 'course' && !CAN_BUILD, NO_GCC));
  const requestOf = (name) =>
    kind === 'course'
      ? { spec: { ...testSpec(name), kernel: userprog.kernel }, symbols: userprog.symbols }
      : { spec: testSpec(name) };
  const recorded = new Map();
  const record = (name) =>
    recorded.get(name) ?? recorded.set(name, recordRun(requestOf(name), simulator)).get(name);

  it('joins a parent and its child by exec, load, wait and exit', () => {
    const timeline = record('rox-child');
    expect(timeline.lanes.map(({ name, parent }) => [name, parent])).toEqual([
      ['main', undefined],
      ['rox-child', 0],
      ['child-rox', 1],
    ]);
    expect(arrowsOf(timeline)).toEqual([
      'exec: main > rox-child',
      'load: rox-child > main',
      'wait: main > rox-child',
      'exec: rox-child > child-rox',
      'load: child-rox > rox-child',
      'wait: rox-child > child-rox',
      'exit: child-rox > rox-child',
      'exit: rox-child > main',
    ]);
    expect(timeline.caveats).toEqual([]);
  });

  it('says what each thread is blocked on', () => {
    const states = statesOf(record('rox-child'), 'rox-child').map(({ text }) => text);
    expect([states[0], states.at(-1)]).toEqual(['READY', 'DYING']);
    expect(new Set(states.filter((it) => it.startsWith('BLOCKED')))).toEqual(
      new Set(['BLOCKED on the disk', "BLOCKED on a child's load", "BLOCKED on a child's exit"]),
    );
  });

  it("names a lock's holder, and never has two threads running", () => {
    const { lanes, states } = record('syn-write');
    const lock = kind === 'course' ? 'lock filesys_lock' : 'the file system lock';
    const waits = states.filter(({ wait }) => wait === 'lock').map(({ text }) => text);
    expect(waits).toContainEqual(
      expect.stringMatching(`^BLOCKED on ${lock}, held by child-syn-wrt \\(\\d+\\)$`),
    );

    const changes = lanes.flatMap(({ spans }, lane) =>
      spans.map(([at, state]) => ({ at, lane, ...states[state] })),
    );
    const running = new Set();
    let most = 0;
    for (const { lane, name } of changes.sort((a, b) => a.at - b.at)) {
      running[name === 'RUNNING' ? 'add' : 'delete'](lane);
      most = Math.max(most, running.size);
    }
    expect(most).toBe(1);
  });

  it('counts the denials of each executable, and marks the writes that they refuse', () => {
    const timeline = record('rox-multichild');
    expect(valuesOf(timeline, 'child-rox')).toEqual([0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0]);
    expect(valuesOf(timeline, 'rox-multichild')).toEqual([0, 1, 0]);
    const failures = timeline.lanes.map(
      ({ calls }) => calls.filter(([, , , failed]) => failed).length,
    );
    expect(failures).toEqual([0, 0, 2, 2, 2, 2, 2]);
  });

  it("starts the user pool at the kernel's own figure, and ends it there", () => {
    const timeline = record('exec-once');
    const announced = /(\d+) pages available in user/.exec(
      instantsOf(timeline, 'console').join(),
    )[1];
    const free = valuesOf(timeline, 'user');
    expect([free[0], free.at(-1)]).toEqual([Number(announced), Number(announced)]);
    expect(Math.min(...free)).toBeLessThan(free[0] - 4);
  });

  it('gives each console line to its thread, and focuses on the program', () => {
    const timeline = record('exec-once');
    const [from, to] = timeline.focus;
    const instants = timeline.instants.filter(({ at }) => at >= from && at <= to);
    expect(
      instantsOf({ ...timeline, instants }, 'console').map((it) => it.replace(/ \(\d\)/, '')),
    ).toEqual([
      "main: Executing 'exec-once':",
      'exec-once: [exec-once] starting a child',
      'child-simple: [child-simple] running',
      'child-simple: child-simple: exit(63)',
      'exec-once: [exec-once] back in the parent',
      'exec-once: exec-once: exit(0)',
      "main: Execution of 'exec-once' complete.",
    ]);
  });

  it('tells a failed load and a kill from an exit', () => {
    expect(instantsOf(record('exec-missing'), 'load').at(-1)).toMatch(/: load failed: /);
    expect(instantsOf(record('bad-write'), 'exit')).toEqual([
      expect.stringMatching(/: killed: page fault writing 0x00000000 at eip 0x0804/),
    ]);
  });

  it('flags a panic, and not a program that prints those words', () => {
    const { spec, symbols } = requestOf('args-single');
    const args = ['-q', '-f', 'run', 'args-single Kernel PANIC', 'no-such-action'];
    const put = [{ name: 'args-single', data: readBundledFile('echo') }];
    const { instants } = recordRun({ spec: { ...spec, args, put }, symbols }, simulator);
    expect(instants.map(({ text }) => text)).toContain('Kernel PANIC');
    expect(instants.filter(({ failed }) => failed).map(({ text }) => text)).toEqual([
      expect.stringMatching(/^Kernel PANIC.*no-such-action/),
    ]);
  });

  it('puts a mark on the thread that is running', () => {
    const plain = record('exec-once');
    const at = cyclesOf(plain)[plain.lanes[2].calls[0][0]];
    const marks = [
      { at: Infinity, label: 'late' },
      { at, label: 'here' },
    ];
    expect(instantsOf(recordRun({ ...requestOf('exec-once'), marks }, simulator), 'mark')).toEqual([
      expect.stringMatching(/^child-simple \(\d\): here$/),
      expect.stringMatching(/late$/),
    ]);
  });

  it('changes nothing in the run, and does not depend on how it is sliced', () => {
    const request = requestOf('rox-multichild');
    const plain = simulator.run(request.spec);
    const recorder = new Recorder(request);
    let printed = '';
    const run = simulator.start(
      request.spec,
      recorder.listening({ onOutput: (bytes) => (printed += text(bytes)) }),
    );
    run.endInput();
    let progress;
    do progress = run.advance(7919);
    while (progress.kind !== 'ended');
    expect([printed, progress.result.counters]).toEqual([text(plain.console), plain.counters]);
    expect(recorder.timeline()).toEqual(record('rox-multichild'));
  });
});

describe('a course kernel', () => {
  beforeEach((ctx) => ctx.skip(!CAN_BUILD, NO_GCC));

  it.each(['create-exists', 'read-normal', 'write-normal', 'open-null', 'rox-simple'])(
    'has the system calls of %s in the words of the built-in one',
    (name) => {
      const spec = testSpec(name);
      const course = { spec: { ...spec, kernel: userprog.kernel }, symbols: userprog.symbols };
      const calls = callsOf(recordRun({ spec }, simulator));
      expect(calls[1].length).toBeGreaterThan(0);
      expect(callsOf(recordRun(course, simulator))).toEqual(calls);
    },
  );

  it('is traced in order with its console', () => {
    const [ours, theirs] = [undefined, userprog.kernel].map((kernel) => {
      const program = { name: 'echo', data: readBundledFile('echo') };
      const spec = execSpec({ kernel, program, args: ['hi'], files: [] });
      let shown = '';
      const sinks = {
        output: (bytes) => (shown += text(bytes)),
        notice: (line) => (shown += `${line}\n`),
        trace: true,
      };
      simulator.run(
        spec,
        tracing({ spec, symbols: userprog.symbols }, new ExecMonitor(sinks, spec).options),
      );
      return shown.replaceAll(/pid \d/g, 'pid');
    });
    expect(ours).toContain('[pid] +++ exited with 0 +++\necho: exit(0)\n');
    expect(theirs).toBe(ours);
  });

  it('shows only its console without kernel.o, and says why', () => {
    const spec = { ...testSpec('exec-once'), kernel: userprog.kernel };
    const timeline = recordRun({ spec }, simulator);
    expect(timeline.lanes).toEqual([]);
    expect(timeline.caveats).toEqual([
      'Only the console is shown, since there is no kernel.o beside kernel.bin.',
    ]);
    expect(instantsOf(timeline, 'console')).toContain(': [child-simple] running');
    expect(tracing({ spec }, {})).toBe('there is no kernel.o beside kernel.bin');
  });

  it('names the locks, semaphores and sleeps of kernel threads, and their lines', () => {
    const { kernel, symbols } = miniKernel('threads');
    const record = (test) =>
      recordRun({ spec: { kernel, args: ['-q', 'run', test] }, symbols }, simulator);
    const counter = record('lock-counter');
    expect(arrowsOf(counter)).toEqual(Array(4).fill('create: main > worker'));
    expect(statesOf(counter, 'main')).toContainEqual({
      name: 'BLOCKED',
      wait: 'semaphore',
      text: 'BLOCKED on semaphore done',
      where: expect.stringMatching(/^tests\/threads\/lock-counter.c:\d+ \(test_lock_counter\)$/),
    });
    expect(statesOf(counter, 'worker').map(({ text }) => text)).toContain(
      'BLOCKED on lock counter_lock, held by worker (3)',
    );
    expect(record('alarm-order').states.map(({ text }) => text)).toContain('BLOCKED on the timer');
  });
});

it('shows a wait for input on the built-in kernel', () => {
  const spec = execSpec({
    program: { name: 'cat', data: readBundledFile('cat') },
    args: [],
    files: [],
  });
  const input = [{ at: 5_000_000, bytes: Buffer.from('é\x1b\n') }];
  const timeline = recordRun({ spec: { ...spec, input } }, simulator);
  expect(statesOf(timeline, 'cat')).toContainEqual({
    name: 'BLOCKED',
    wait: 'input',
    text: 'BLOCKED on console input',
  });
  expect(instantsOf(timeline, 'console')).toContain('cat (2): é\\x1b');
});

it('keeps every process of a long run that shares a report, and says what it cut', () => {
  const timeline = recordRun({ spec: testSpec('multi-oom'), testsInReport: 76 }, simulator);
  expect(timeline.steps.length).toBeLessThan(110_000);
  expect(timeline.caveats).toEqual([
    expect.stringMatching(/first and last 36,000 events.*leaves out [\d,]+ other.*with -t/),
  ]);
  const exits = instantsOf(timeline, 'console').filter((line) => /: exit\(/.test(line));
  expect(exits.length).toBeGreaterThan(1000);
  expect(instantsOf(timeline, 'exit')).toHaveLength(exits.length);
});

it('ends a replay at the limit on console output, as the run ended', () => {
  const files = [{ name: 'f', data: new Uint8Array(1 << 20).fill(0x78) }];
  const program = { name: 'cat', data: readBundledFile('cat') };
  const timeline = recordRun({ spec: execSpec({ program, args: Array(20).fill('f'), files }) });
  expect(callsOf(timeline)[1].filter((call) => call.startsWith('open'))).toHaveLength(17);
});

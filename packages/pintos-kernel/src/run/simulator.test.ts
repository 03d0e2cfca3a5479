import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromBytes, toBytes } from '../formats/byte-string.js';
import type { Program } from '../testing/program.js';
import { runPrograms, specFor } from '../testing/run-programs.js';
import { syscall } from '../userprog/syscall.js';
import { LIMITS } from './limits.js';
import { Simulator } from './simulator.js';
import { SetupError } from './spec.js';
import { timeUsed } from './time-limit.js';

const RDTSC_AND_EXIT = [0x0f, 0x31, 0x50, 0x6a, 1, 0xcd, 0x30]; // exit(rdtsc)

const racing = specFor(
  {
    main: (p) => {
      p.repeat(3, () => p.call('exec', 'child'));
      p.emit(...RDTSC_AND_EXIT);
    },
    child: (p) =>
      p.repeat(10, () => {
        const buffer = p.reserve(2);
        p.spin(9000);
        p.call('write', 1, buffer, p.call('read', 0, buffer, 2));
      }),
  },
  { clockRate: 200_000 },
);

describe('a run', () => {
  it('is the same on a new simulator and on a used one', () => {
    const simulator = new Simulator();
    const first = simulator.run(racing);
    simulator.run(specFor({ main: (p) => p.call('halt') }));
    expect(simulator.run(racing)).toEqual(first);
  });

  it('is the same however it is sliced, and however its input is cut up', () => {
    const input = toBytes('The same bytes, in pieces of any size.');
    const whole = new Simulator().run({ ...racing, input: [{ at: 0, bytes: input }] });
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 50_000 }),
        fc.integer({ min: 1, max: 9 }),
        (slice, piece) => {
          const run = new Simulator().start(racing);
          for (let sent = 0; ;) {
            const progress = run.advance(slice);
            if (progress.kind === 'ended') {
              expect(fromBytes(progress.result.console)).toBe(fromBytes(whole.console));
              expect(progress.result.counters).toEqual(whole.counters);
              return;
            }
            if (progress.kind !== 'wants-input') continue;
            if (sent < input.length) run.sendInput(input.subarray(sent, (sent += piece)));
            else run.endInput();
          }
        },
      ),
      { seed: 4, numRuns: 12 },
    );
  });

  it('does not disturb another that the same simulator has begun', () => {
    const simulator = new Simulator();
    const paused = simulator.start(racing);
    paused.endInput();
    paused.advance(300_000);
    const result = simulator.run(racing);
    expect(paused.advance(Infinity)).toEqual({ kind: 'ended', result });
  });

  it('delivers input no sooner than its stamp, and then the end of input', () => {
    const input = [{ at: 9_000_000, bytes: toBytes('abc') }];
    const { of } = runPrograms(
      { main: (p) => p.repeat(3, () => p.call('read', 0, p.reserve(2), 2)) },
      { input },
    );
    expect(of('syscall-return').map(({ result }) => result)).toEqual([2, 1, 0]);
    expect(of('syscall-return')[0].at).toBeGreaterThan(9_000_000);
  });

  it('is ended when it has printed more than is kept', () => {
    const { result } = runPrograms({
      main: (p) => p.repeat(2000, () => p.call('write', 1, p.reserve(16_000), 16_000)),
    });
    expect(result.end.kind).toBe('console-limit');
    expect(result.console.length).toBeLessThan(LIMITS.consoleBytes + 100);
  });
});

describe('a time limit', () => {
  it.each([1e6, 1e9])(
    'counts 100 million instructions as a second, at a rate of %d',
    (clockRate) => {
      const { result, console } = runPrograms(
        { main: (p) => p.emit(0xeb, 0xfe) },
        { clockRate, timeLimit: 0.05 },
      );
      const { instructions, idleCycles } = result.counters;
      expect(instructions / 1e8 + idleCycles / clockRate).toBeCloseTo(0.05, 4);
      const { busy, idle } = timeUsed(specFor({}, { clockRate }), result);
      expect([busy, idle]).toEqual([instructions / 1e8, idleCycles / clockRate]);
      expect(result.end.kind).toBe('timeout');
      expect(console).toMatch(/\nTIMEOUT .*\n$/);
    },
  );

  it.each([
    [2, 'timeout'],
    [4, 'power-off'],
  ])('of %d seconds ends a sleep of 3 in %s', (timeLimit, end) => {
    const overrides = { syscalls: { 40: syscall('nap', [], (process) => process.sleep(300)) } };
    const args = ['-q', '-f', 'run', 'main'];
    const main = (p: Program) => p.call(40);
    expect(runPrograms({ main }, { args, timeLimit, overrides }).result.end.kind).toBe(end);
  });

  it('ends a loop of system calls', () => {
    const main = (p: Program) => p.repeat(-1, () => p.call('tell', 0));
    expect(runPrograms({ main }, { timeLimit: 0.02 }).result.end.kind).toBe('timeout');
  });
});

it.each([
  [{ memoryMb: 1 }, 'memory must be'],
  [{ memoryMb: 1025 }, 'memory must be'],
  [{ memoryMb: 4.5 }, 'memory must be'],
  [{ clockRate: 1 }, 'clock rate must be'],
  [{ timeLimit: NaN }, 'time limit must be'],
  [{ args: ['x'.repeat(128)] }, '128 bytes'],
  [{ args: ['a\0b'] }, 'zero byte'],
  [{ partitions: { filesys: { sectors: 2 ** 31 } } }, 'larger than the limit'],
  [{ disks: Array(4).fill({ sectors: 1, chunks: new Map() }) }, 'takes 4 disks'],
])('refuses %j before it starts', (changes, cause) => {
  const start = () => new Simulator().start(specFor({}, changes));
  expect(start).toThrow(SetupError);
  expect(start).toThrow(cause);
});

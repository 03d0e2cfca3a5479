import type { Cpu } from '@pintos/cpu-i386';
import type { Disk, Pc } from '@pintos/devices';
import type { KernelEvent } from '../events.js';
import { toBytes } from '../formats/byte-string.js';
import type { KernelOverrides } from '../userprog/system.js';
import { captureFields, type Rewind, rewindAll } from './capture.js';
import { ConsoleInput } from './console-input.js';
import { ConsoleOutput } from './console-output.js';
import { CourseGuest } from './course-guest.js';
import { FailureWatch } from './failure-watch.js';
import { builtinGuest, type Guest } from './guest.js';
import { CLOCK_RATES, LIMITS } from './limits.js';
import { PausablePc } from './pausable-pc.js';
import { checkSchedule, scheduledLatency } from './schedule.js';
import type { RunEnd, RunResult, RunSpec } from './spec.js';
import { TimeLimit } from './time-limit.js';

/** How the host watches a run, or changes the built-in kernel. */
export interface RunOptions {
  /** Receives the console as it is printed. The result's `console` then stays empty. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** Receives the built-in kernel's events, in order with `onOutput`. */
  readonly onEvent?: (event: KernelEvent) => void;
  /** Called after the guest's last output, and before the emulator's own (the TIMEOUT line). */
  readonly onEnd?: (end: RunEnd) => void;
  /**
   * Receives the machine before the guest boots, to put hooks on it. What it returns is called at
   * the end, with the machine in its last state, and must remove them: the CPU will be reused.
   * `emit` passes an event that the hooks saw to `onEvent`, after the output so far.
   */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- it need not return anything
  readonly onMachine?: (pc: Pc, emit: (event: KernelEvent) => void) => (() => void) | void;
  readonly overrides?: KernelOverrides;
}

export type Progress =
  | { readonly kind: 'running' }
  /**
   * The guest is ready for input: a thread of the built-in kernel has begun to wait for it, or a
   * course kernel has room for it. If `idle`, nothing happens until it gets some.
   */
  | { readonly kind: 'wants-input'; readonly idle: boolean }
  | { readonly kind: 'ended'; readonly result: RunResult };

/** A run in progress, for a host with a live console. */
export interface Run {
  /** Runs for about that many cycles. How a run is sliced does not change it. */
  advance(cycles?: number): Progress;
  sendInput(bytes: Uint8Array): void;
  /** After what has been sent, reads of the console return short, as at the end of a file. */
  endInput(): void;
  /** The guest's time so far, for a host that paces it. */
  readonly time: { readonly seconds: number; readonly idleSeconds: number };
}

const DEFAULT_SLICE = 2_000_000;
/** What `stopOnFailure` leaves a kernel for its backtrace. */
const GRACE_SECONDS = 5;
/** With no limit and no input left, a guest that idles this long in silence has finished. */
const SILENT_IDLE_SECONDS = 600;

export class MachineRun implements Run {
  readonly pc: Pc;
  private readonly guest: Guest;
  private readonly input: ConsoleInput;
  private readonly output: ConsoleOutput;
  private readonly limit: TimeLimit;
  private readonly onEnd: RunOptions['onEnd'];
  private readonly leaveMachine: ReturnType<NonNullable<RunOptions['onMachine']>>;
  private readonly watch: FailureWatch | undefined;
  /** The failure, and the limit that it has set. */
  private grace: { readonly cause: string; readonly limit: TimeLimit } | undefined;
  private idleAtLastOutput = 0;
  private askedForInput = false;
  private paused = false;
  private result: RunResult | undefined;

  constructor(
    cpu: Cpu,
    private readonly disks: readonly Disk[],
    private readonly spec: RunSpec,
    { onOutput, onEvent, onEnd, onMachine, overrides }: RunOptions,
  ) {
    const { schedule, clockRate = CLOCK_RATES.qemu } = spec;
    if (schedule) checkSchedule(schedule);
    this.onEnd = onEnd;
    const output = (this.output = new ConsoleOutput(onOutput));
    this.pc = new PausablePc({
      cpu,
      disks,
      clockRate,
      diskLatency:
        schedule?.disk &&
        scheduledLatency(schedule.disk, clockRate, (seconds) => this.limit.excuse(seconds)),
      startDate: spec.startTime === undefined ? undefined : new Date(spec.startTime),
      onSerialOutput: (byte) => this.print(byte),
    });
    for (const cycle of schedule?.ticks ?? []) this.pc.addTimerTick(cycle);
    this.watch = spec.stopOnFailure ? new FailureWatch() : undefined;
    this.input = new ConsoleInput(this.pc, spec.input ?? []);
    this.limit = new TimeLimit(this.pc.clock, spec.timeLimit);
    const afterOutput = (event: KernelEvent): void => {
      output.flush();
      onEvent?.(event);
    };
    this.leaveMachine = onMachine?.(this.pc, afterOutput);
    this.guest =
      spec.kernel.kind === 'course'
        ? new CourseGuest(this.pc, disks, () => this.input.bytesSent, spec.timeLimit !== undefined)
        : builtinGuest(this.pc, overrides, onEvent && afterOutput);
  }

  get hasEnded(): boolean {
    return this.result !== undefined;
  }

  get time(): Run['time'] {
    const { now, idleCycles, rate } = this.pc.clock;
    return { seconds: now / rate, idleSeconds: idleCycles / rate };
  }

  advance(cycles = DEFAULT_SLICE): Progress {
    if (this.result) return { kind: 'ended', result: this.result };
    const sliceEnd = this.pc.clock.now + Math.max(1, cycles);
    let progress: Progress | undefined;
    this.paused = false;
    while (!progress && !this.paused && this.pc.clock.now < sliceEnd)
      progress = this.step(sliceEnd);
    if (!this.result) this.output.flush();
    return progress ?? { kind: 'running' };
  }

  sendInput(bytes: Uint8Array): void {
    this.input.add(bytes);
    this.askedForInput = false;
  }

  endInput(): void {
    this.input.end();
  }

  /** From a hook or a listener: ends the slice early. */
  pause(): void {
    this.paused = true;
    this.pc.requestStop();
  }

  /** The whole run between two slices. Only a course kernel's can be captured. */
  capture(): Rewind {
    const { pc, guest, input, watch } = this;
    if (!guest.capture) throw new TypeError('The built-in kernel cannot be captured');
    const snapshot = pc.snapshot();
    return rewindAll([
      () => pc.restore(snapshot),
      guest.capture(),
      this.output.capture(),
      ...[this, input, this.limit, watch ?? {}].map(captureFields),
    ]);
  }

  private print(byte: number): void {
    const { clock } = this.pc;
    this.output.add(byte);
    this.idleAtLastOutput = clock.idleCycles;
    const cause = this.grace ? undefined : this.watch?.add(byte);
    if (cause) this.grace = { cause, limit: new TimeLimit(clock, this.limit.used + GRACE_SECONDS) };
  }

  /** Returns something if the host must hear of it. */
  private step(sliceEnd: number): Progress | undefined {
    const { pc, input } = this;
    input.feed(this.guest);
    const pause = Math.min(sliceEnd, input.nextArrival);
    const state = this.guest.step(Math.min(pause, this.nearestLimit.endIfBusy));
    const limit = this.nearestLimit;
    const limited = limit.seconds < Infinity;

    if (this.output.overflowed) return this.end({ kind: 'console-limit' });
    if (typeof state === 'object') return this.end(state);
    if (pc.poweredOff) return this.end({ kind: 'power-off' });
    if (state === 'spinning') {
      const message = 'the kernel is in an empty loop with interrupts off, which nothing can end';
      return this.end(
        this.grace ? { kind: 'stopped' } : { kind: limited ? 'timeout' : 'halted', message },
      );
    }
    if (input.starved && (state === 'stalled' || !this.askedForInput)) {
      this.askedForInput = true;
      return { kind: 'wants-input', idle: state === 'stalled' };
    }
    if (state !== 'running' && input.deliverable) return undefined;
    if (state === 'stalled' && input.nextArrival === Infinity) {
      return limited ? this.endAtLimit() : this.end({ kind: 'halted' });
    }
    if (state === 'idle' && !limited && input.exhausted) return this.idleUnlimited(pause);
    if (state !== 'running') pc.clock.idle(Math.min(pause, limit.endIfIdle));
    return limit.reached ? this.endAtLimit() : undefined;
  }

  /** Without -q a course kernel idles for ever after its last action, its timer still ticking. */
  private idleUnlimited(pause: number): Progress | undefined {
    const { clock } = this.pc;
    const patience =
      this.spec.kernel.kind === 'course' ? SILENT_IDLE_SECONDS * clock.rate : Infinity;
    const left = this.idleAtLastOutput + patience - clock.idleCycles;
    if (left > 0) {
      clock.idle(Math.min(pause, clock.now + left));
      return undefined;
    }
    const message =
      `the kernel has been idle for ${SILENT_IDLE_SECONDS} seconds of guest time and its input ` +
      'has ended; give it -q to power off, or set a time limit with -T';
    return this.end({ kind: 'halted', message });
  }

  private get nearestLimit(): TimeLimit {
    const { grace, limit } = this;
    return grace && grace.limit.allowed < limit.allowed ? grace.limit : limit;
  }

  private endAtLimit(): Progress {
    return this.end({ kind: this.grace ? 'stopped' : 'timeout' });
  }

  private end(end: RunEnd): Progress {
    const { now, idleCycles } = this.pc.clock;
    this.output.flush();
    this.onEnd?.(end);
    if (this.leaveMachine) this.leaveMachine();
    this.result = {
      console: this.output.finish(toBytes(this.lastWords(end.kind))),
      end,
      counters: { instructions: now - idleCycles, idleCycles },
      disks: this.disks.map((disk) => disk.toImage()),
    };
    return { kind: 'ended', result: this.result };
  }

  private lastWords(kind: RunEnd['kind']): string {
    const { grace, limit } = this;
    if (grace && (kind === 'stopped' || kind === 'reboot-loop')) {
      return `\nSimulation terminated due to ${grace.cause}.\n`;
    }
    if (kind === 'timeout') return `\nTIMEOUT after ${limit.seconds} seconds of guest time\n`;
    if (kind === 'reboot-loop' && limit.seconds < Infinity) return '\nTIMEOUT in a reboot loop\n';
    if (kind !== 'console-limit') return '';
    return `\nStopped after ${LIMITS.consoleBytes >> 20} MB of console output.\n`;
  }
}

import type { Pc } from '@pintos/devices';
import {
  CLOCK_RATES,
  type KernelEvent,
  LIMITS,
  type RunOptions,
  type RunSpec,
  Simulator,
} from '@pintos/kernel';
import { KernelSymbols } from '../../symbols/kernel-symbols.js';
import { grouped } from '../../words/phrases.js';
import { formatSeconds } from '../format-time.js';
import { eventLimits, TIMELINE_LIMITS } from '../limits.js';
import type { Timeline } from '../timeline.js';
import { buildTimeline } from './builder.js';
import { whyUnfollowable } from './course-processes.js';
import { CourseWatch } from './course-watch.js';
import { type Cut, EventLog } from './event-log.js';
import { type LineEvent, type RunEvent, waitKindOf } from './events.js';
import { withHooks } from './with-hooks.js';

/** A label for an instant of a run. */
export interface Mark {
  /** In cycles of the virtual clock. It goes on the thread that is running then. */
  readonly at: number;
  readonly label: string;
}

/** Plain data, so it can be sent to a worker. */
export interface RecordRequest {
  readonly spec: RunSpec;
  /** The contents of `kernel.o`. */
  readonly symbols?: Uint8Array;
  readonly marks?: readonly Mark[];
  /** How many tests the report will have; 1 by default. The more, the less is kept of a long run. */
  readonly testsInReport?: number;
}

const NEWLINE = 0x0a;
const SLICE_CYCLES = 2_000_000;

/** Runs a spec with hooks on. Throws only what running the spec would. */
export function recordRun(request: RecordRequest, simulator = new Simulator()): Timeline {
  const recorder = new Recorder(request);
  let printed = 0;
  const run = simulator.start(
    request.spec,
    recorder.listening({ onOutput: ({ length }) => (printed += length) }),
  );
  run.endInput();
  // A run that keeps its console ends at this limit, and so must its replay.
  while (printed <= LIMITS.consoleBytes) if (run.advance(SLICE_CYCLES).kind === 'ended') break;
  return recorder.timeline();
}

/** Records one run of either kernel as it happens, and changes nothing in it. */
export class Recorder {
  private readonly log: EventLog;
  /** Latest first. */
  private readonly marks: Mark[];
  private clock = { now: 0 };
  /** The cycle of the last event, and of the end once that has come. */
  private lastAt = 0;
  private endedAt: number | undefined;
  private running: number | undefined;
  private line: LineEvent | undefined;
  /** The kernel has panicked, and has yet to say so. */
  private panicking = false;
  private course: CourseWatch | undefined;
  private lack: string | undefined;

  constructor(private readonly request: RecordRequest) {
    this.log = new EventLog(eventLimits(request.testsInReport ?? 1));
    this.marks = [...(request.marks ?? [])].sort((a, b) => a.at - b.at).reverse();
  }

  /** The options to start the run with. Since they have `onOutput`, its result has no console. */
  listening(options: RunOptions): RunOptions {
    const isBuiltin = this.request.spec.kernel.kind === 'builtin';
    const listeners: RunOptions = {
      ...options,
      onOutput: (bytes) => {
        // When output is handed over depends on the host, so it takes the time of the last event.
        if (!this.course?.seesConsole) for (const byte of bytes) this.print(byte, this.lastAt);
        options.onOutput?.(bytes);
      },
      onEvent: (event) => {
        if (isBuiltin) this.addBuiltin(event);
        options.onEvent?.(event);
      },
    };
    return withHooks(listeners, (pc) => this.watch(pc));
  }

  /** The run so far. */
  timeline(): Timeline {
    const { args, clockRate = CLOCK_RATES.qemu } = this.request.spec;
    const end = this.course?.rebootedAt ?? this.endedAt ?? this.clock.now;
    this.addMarks(Infinity, end);
    const built = buildTimeline(this.log.events(), end);

    const span = ({ from, to }: Cut): string =>
      `From ${formatSeconds(from / clockRate)} to ${formatSeconds(to / clockRate)}`;
    const { outlined, dropped, limits } = this.log;
    const advice =
      limits.edgeEvents < eventLimits(1).edgeEvents
        ? ' Choose this test with -t to keep more.'
        : '';
    const caveats = [
      this.lack && `Only the console is shown, since ${this.lack}.`,
      ...(this.course?.caveats ?? []),
      outlined &&
        `This run is long, so only its first and last ${grouped(limits.edgeEvents)} events are shown in full. ` +
          `${span(outlined)} there is an outline: processes, their waits for each other, the console and the charts. ` +
          `It leaves out ${grouped(outlined.events)} other system calls, changes of state and pages.${advice}`,
      dropped && `${span(dropped)} even that is cut: ${grouped(dropped.events)} more events.`,
      ...built.caveats,
    ].filter((caveat) => caveat !== undefined);
    return { ...built, command: args.join(' '), clockRate, caveats };
  }

  private watch(pc: Pc): () => void {
    const { spec, symbols } = this.request;
    this.clock = pc.clock;
    if (spec.kernel.kind === 'course') {
      const kernel = new KernelSymbols(spec.kernel.image, symbols);
      this.lack = whyUnfollowable(kernel);
      if (!this.lack) {
        this.course = new CourseWatch(
          pc,
          kernel,
          (event) => this.add(event),
          (byte, at) => this.print(byte, at),
        );
      }
    }
    return () => {
      this.endedAt = this.lastAt = pc.clock.now;
      this.course?.close();
    };
  }

  private addBuiltin(event: KernelEvent): void {
    if (event.type === 'thread' && event.blockedOn !== undefined) {
      this.add({ ...event, wait: waitKindOf(event.blockedOn) });
    } else if (event.type === 'phase' && event.phase === 'executed') {
      this.add({ type: 'collected', at: event.at, tid: this.running });
    } else this.add(event);
  }

  private add(event: RunEvent): void {
    this.addMarks(event.at, event.at);
    this.lastAt = event.at;
    if (event.type === 'panic') [this.panicking, this.line] = [true, undefined];
    if (event.type !== 'thread') return this.log.add(event);
    const { running } = this;
    const wakes = event.state === 'READY' && running !== undefined && running !== event.tid;
    this.log.add(wakes ? { ...event, by: running } : event);
    if (event.state === 'RUNNING') this.running = event.tid;
    else if (running === event.tid) this.running = undefined;
  }

  private addMarks(until: number, latest: number): void {
    for (let mark; (mark = this.marks.at(-1)) && mark.at <= until; this.marks.pop()) {
      const at = Math.min(Math.max(mark.at, this.lastAt), latest);
      this.log.add({ type: 'mark', at, tid: this.running, label: mark.label });
    }
  }

  private print(byte: number, at: number): void {
    if (byte === NEWLINE) return void (this.line = undefined);
    if (!this.line) {
      const isPanic = this.lack === undefined ? this.panicking : undefined;
      this.panicking = false;
      this.add((this.line = { type: 'line', at, tid: this.running, text: '', isPanic }));
    }
    if (this.line.text.length <= TIMELINE_LIMITS.lineBytes)
      this.line.text += String.fromCharCode(byte);
  }
}

import { formatSeconds } from '../format-time.js';
import {
  type Arrow,
  type Counter,
  cyclesOf,
  type Instant,
  type Moment,
  threadTitle,
  type Timeline,
} from '../timeline.js';
import { type Axis, eventAxis, timeAxis } from './axis.js';
import { STATE_COLORS, stateColor } from './colors.js';
import { Rows } from './rows.js';

/** A timeline with all that is worked out from it once. */
export class RunView {
  readonly axes: Readonly<Record<Axis['kind'], Axis>>;
  readonly rows: Rows;
  /** By lane, for drawing many quickly: where each span starts, and its index in `STATE_COLORS`. */
  readonly spans: readonly { readonly starts: Uint32Array; readonly tones: Uint8Array }[];
  /** By lane: its console lines, the ends of its load and its program, and the arrow of its birth. */
  readonly lines: Instant[][];
  readonly loads = new Map<number | undefined, Instant>();
  readonly exits = new Map<number | undefined, Instant>();
  readonly births = new Map<number, Arrow>();
  /** Each counter's, for drawing many quickly. */
  readonly values: ReadonlyMap<Counter, Int32Array>;
  /** Marks and panics, which cross the whole chart. */
  readonly flags: Instant[] = [];
  readonly end: Moment;

  constructor(readonly timeline: Timeline) {
    const cycles = cyclesOf(timeline);
    this.axes = { events: eventAxis(timeline, cycles), time: timeAxis(cycles) };
    this.rows = new Rows(timeline);
    this.end = cycles.length - 1;
    const tones = timeline.states.map((state) => STATE_COLORS.indexOf(stateColor(state)));
    this.spans = timeline.lanes.map(({ spans }) => ({
      starts: new Uint32Array(spans.map((span) => span[0])),
      tones: new Uint8Array(spans.map((span) => tones[span[1]])),
    }));
    this.values = new Map(
      timeline.counters.map((it) => [it, new Int32Array(it.points.map((point) => point[1]))]),
    );
    this.lines = timeline.lanes.map(() => []);
    for (const arrow of timeline.arrows)
      if (arrow.kind === 'exec') this.births.set(arrow.to[0], arrow);
    for (const instant of timeline.instants) {
      const { kind, lane } = instant;
      if (kind === 'load') this.loads.set(lane, instant);
      else if (kind === 'exit') this.exits.set(lane, instant);
      else if (kind === 'mark' || instant.failed) this.flags.push(instant);
      else if (lane !== undefined) this.lines[lane].push(instant);
    }
  }

  titleOf(lane: number | undefined): string {
    return lane === undefined ? '' : threadTitle(this.timeline.lanes[lane]);
  }

  /** To the microsecond. */
  timeOf(at: Moment): string {
    return formatSeconds(this.axes.time.positions[at] / this.timeline.clockRate, 1e-6);
  }

  durationOf(from: Moment, to: Moment): string {
    const { positions } = this.axes.time;
    const cycles = positions[to] - positions[from];
    return cycles === 0 ? 'no guest time' : formatSeconds(cycles / this.timeline.clockRate);
  }
}

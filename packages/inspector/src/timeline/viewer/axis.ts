import { isTransfer, type Timeline } from '../timeline.js';
import { clamp, lastAtMost } from './search.js';

/** Where each moment lies along the chart, in units of the axis' own. */
export interface Axis {
  readonly kind: 'events' | 'time';
  readonly positions: Float64Array;
  /** The least that a view may span. */
  readonly closest: number;
}

/** The room that follows each kind of event. */
const ROOM = {
  state: 0.7,
  dying: 1.2,
  call: 1.4,
  failedCall: 3,
  return: 0.3,
  console: 0.5,
  load: 0.01,
  exit: 0.8,

  mark: 3,
} as const;
/** A pause this long gets one unit more, and each tenfold of it another. */
const UNIT_PAUSE_CYCLES = 20_000;

export function timeAxis(cycles: Float64Array): Axis {
  return { kind: 'time', positions: cycles, closest: 20 };
}

/**
 * Gives each event that matters room of its own, and a pause only the logarithm of its length. In
 * guest time the disk and the boot would leave a process's whole story in a few pixels.
 */
export function eventAxis(timeline: Timeline, cycles: Float64Array): Axis {
  const rooms = roomsOf(timeline);
  const positions = new Float64Array(cycles.length);
  let start = 0;
  for (let end = 1; end < cycles.length; end++) {
    if (rooms[end] === 0 && end < cycles.length - 1) continue;
    const pause = cycles[end] - cycles[start];
    const width = (rooms[start] || ROOM.state) + Math.log10(1 + (9 * pause) / UNIT_PAUSE_CYCLES);
    for (let at = start + 1; at <= end; at++) {
      // In between it is time that counts, but no two moments coincide.
      const share = (cycles[at] - cycles[start] + at - start) / (pause + end - start);
      positions[at] = positions[start] + width * share;
    }
    start = end;
  }
  return { kind: 'events', positions, closest: 0.05 };
}

function roomsOf({ steps, lanes, states, instants }: Timeline): Float32Array {
  const rooms = new Float32Array(steps.length);
  const give = (at: number, room: number): void => void (rooms[at] = Math.max(rooms[at], room));
  for (const { spans, calls } of lanes) {
    let transferring = false;
    for (const [at, index] of spans) {
      const { name, wait } = states[index];
      if (name === 'BLOCKED') transferring = isTransfer(wait);
      if (name === 'DYING') give(at, ROOM.dying);
      else if (!transferring) give(at, ROOM.state);
      if (name === 'RUNNING') transferring = false;
    }
    for (const [from, to, , failed] of calls) {
      give(from, failed ? ROOM.failedCall : ROOM.call);
      give(to, ROOM.return);
    }
  }
  for (const { at, kind } of instants) give(at, ROOM[kind]);
  return rooms;
}

/** The last moment at or before a position; the first if there is none. */
export function momentAt({ positions }: Axis, position: number): number {
  return Math.max(
    0,
    lastAtMost(positions.length, (at) => positions[at], position),
  );
}

/** The same instant on another axis. */
export function convert(position: number, from: Axis, to: Axis): number {
  const at = momentAt(from, position);
  const next = Math.min(at + 1, from.positions.length - 1);
  const share = clamp(
    (position - from.positions[at]) / (from.positions[next] - from.positions[at] || 1),
    0,
    1,
  );
  return to.positions[at] + share * (to.positions[next] - to.positions[at]);
}

import type { DiskLatency, DiskOperation } from '@pintos/devices';
import { type Schedule, SetupError } from './spec.js';

const MAX_TICKS = 1_000_000;
/** As `Pc` has it: 50 µs each. */
const DISK_OPERATIONS_PER_SECOND = 20_000;
const KINDS: Readonly<Record<DiskOperation['kind'], number>> = { read: 0, write: 1, other: 2 };

/** Throws `SetupError` for a schedule that is not as its type describes. */
export function checkSchedule({ ticks = [], disk }: Schedule): void {
  if (ticks.length > MAX_TICKS) {
    throw new SetupError(`a schedule has at most ${MAX_TICKS} ticks, not ${ticks.length}`);
  }
  if (!ticks.every((cycle, index) => isCount(cycle) && cycle >= (index && ticks[index - 1]))) {
    throw new SetupError("a schedule's ticks must be whole numbers of cycles, in order");
  }
  if (disk && !([disk.from, disk.seed, disk.slowest].every(isCount) && disk.slowest > 0)) {
    throw new SetupError("a schedule's disk needs whole numbers, and `slowest` must be 1 or more");
  }
}

/**
 * A latency depends on the sector and not on the moment, so it stays when a tick is taken out of
 * the schedule. `onDelay` hears of the seconds by which an operation is slower than usual.
 */
export function scheduledLatency(
  { from, seed, slowest }: NonNullable<Schedule['disk']>,
  clockRate: number,
  onDelay: (seconds: number) => void,
): DiskLatency {
  const usual = Math.ceil(clockRate / DISK_OPERATIONS_PER_SECOND);
  return ({ disk, kind, sector, startsAt }) => {
    if (startsAt < from) return usual;
    const cycles = 1 + ([disk, KINDS[kind], sector].reduce(mix, seed) % slowest);
    if (cycles > usual) onDelay((cycles - usual) / clockRate);
    return cycles;
  };
}

/** Stored seeds depend on every bit of this. */
function mix(state: number, value: number): number {
  let bits = Math.imul(state ^ value, 0x9e3779b1) + 0x7f4a7c15;
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) >>> 0;
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

import type { Lane, Moment, Timeline } from '../timeline.js';
import { lastAtMost } from './search.js';

/** A row as it is drawn now. */
export interface RowBox {
  readonly top: number;
  readonly height: number;
  /** The lanes that it has in view, in order. */
  readonly lanes: readonly number[];
  /** In view or not. */
  readonly firstLane: number;
}

/** With more threads than this, a dead one's row goes to another. */
const MAX_OWN_ROWS = 40;
/** Up to so many rows are always drawn in full. */
const MAX_FULL_ROWS = 10;
const [ROOMY, FULL, QUIET] = [78, 62, 22];
const [MIN_SHARED_HEIGHT, MAX_SHARED_HEIGHT, LEGIBLE] = [560, 680, 11];

/** Gives each lane a row, and each row a height. */
export class Rows {
  /** By lane. */
  readonly rowOf: number[] = [];
  readonly ends: readonly Moment[];
  readonly height: number;
  private readonly rows: number[][] = [];

  constructor(private readonly timeline: Timeline) {
    const { lanes, states, steps } = timeline;
    this.ends = lanes.map(({ spans }) => {
      const [at, state] = spans[spans.length - 1];
      return states[state].name === 'DYING' ? at : steps.length - 1;
    });
    lanes.forEach((lane, index) => {
      const row = lanes.length > MAX_OWN_ROWS ? this.freeRow(lane) : index;
      (this.rows[row] ??= []).push(index);
      this.rowOf.push(row);
    });
    const { length } = this.rows;
    this.height =
      length <= MAX_FULL_ROWS
        ? length * (length <= MAX_FULL_ROWS / 2 ? ROOMY : FULL)
        : Math.min(Math.max(length * LEGIBLE, MIN_SHARED_HEIGHT), MAX_SHARED_HEIGHT);
  }

  get count(): number {
    return this.rows.length;
  }

  /** When rows are many, the height goes to those in which something happens between two moments. */
  layOut(first: Moment, last: Moment, top: number): RowBox[] {
    const inView = this.rows.map((row) => {
      const start = lastAtMost(row.length, (at) => this.ends[row[at]], first - 1) + 1;
      const end =
        lastAtMost(row.length, (at) => this.timeline.lanes[row[at]].spans[0][0], last) + 1;
      return row.slice(start, end);
    });
    const heights =
      this.count <= MAX_FULL_ROWS
        ? inView.map(() => this.height / this.count)
        : this.share(inView, first, last);
    return inView.map((lanes, row) => ({
      top: (top += heights[row]) - heights[row],
      height: heights[row],
      lanes,
      firstLane: this.rows[row][0],
    }));
  }

  private share(inView: readonly number[][], first: Moment, last: Moment): number[] {
    const isBusy = inView.map((lanes) => lanes.some((lane) => this.isBusy(lane, first, last)));
    const busy = isBusy.filter(Boolean).length;
    const quiet = inView.filter((lanes) => lanes.length > 0).length - busy;
    const even = this.height / (busy + quiet);
    const busyHeight = Math.min(FULL, (this.height - quiet * Math.min(even / 2, LEGIBLE)) / busy);
    const quietHeight = Math.min(QUIET, (this.height - busy * busyHeight) / quiet);
    return inView.map((lanes, row) =>
      lanes.length === 0 ? 0 : isBusy[row] ? busyHeight : quietHeight,
    );
  }

  private isBusy(lane: number, first: Moment, last: Moment): boolean {
    const { spans } = this.timeline.lanes[lane];
    const [at, state] = spans[lastAtMost(spans.length, (index) => spans[index][0], last)];
    return at >= first || this.timeline.states[state].name !== 'BLOCKED';
  }

  /** The first below its parent's that is empty when it is born. */
  private freeRow({ parent, spans }: Lane): number {
    let row = parent === undefined ? 0 : this.rowOf[parent] + 1;
    while (row < this.rows.length && this.ends[this.rows[row].at(-1) ?? 0] >= spans[0][0]) row++;
    return row;
  }
}

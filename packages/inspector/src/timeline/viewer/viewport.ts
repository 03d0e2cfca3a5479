import type { Moment } from '../timeline.js';
import { type Axis, convert } from './axis.js';
import { clamp } from './search.js';

/** Shares of a view that are left empty. Labels run to the right. */
const [MARGIN_BEFORE, MARGIN_AFTER] = [0.02, 0.05];

/** The part of an axis that is in view. */
export class Viewport {
  from = 0;
  to = 1;

  constructor(
    public axis: Axis,
    private readonly onChange: () => void,
  ) {}

  get span(): number {
    return this.to - this.from;
  }

  /** The most that a view can hold: the run and its margins. */
  get limits(): readonly [from: number, to: number] {
    const length = Math.max(this.axis.positions.at(-1) ?? 0, this.axis.closest);
    return [-length * MARGIN_BEFORE, length * (1 + MARGIN_AFTER)];
  }

  get showsAll(): boolean {
    const [min, max] = this.limits;
    return this.span >= (max - min) * 0.9999;
  }

  frame(first: Moment, last: Moment): void {
    const [from, to] = [this.axis.positions[first], this.axis.positions[last]];
    this.show(from - (to - from) * MARGIN_BEFORE, to + (to - from) * MARGIN_AFTER);
  }

  show(from: number, to: number): void {
    const [min, max] = this.limits;
    const span = clamp(to - from, this.axis.closest, max - min);
    this.from = clamp(from, min, max - span);
    this.to = this.from + span;
    this.onChange();
  }

  /** Keeps in place the point that is `anchor` of the way across. A factor above 1 moves closer. */
  zoom(factor: number, anchor = 0.5): void {
    const fixed = this.from + anchor * this.span;
    const span = Math.max(this.span / factor, this.axis.closest);
    this.show(fixed - anchor * span, fixed + (1 - anchor) * span);
  }

  /** By a share of the view's width. */
  pan(share: number): void {
    this.show(this.from + share * this.span, this.to + share * this.span);
  }

  centre(position: number): void {
    this.show(position - this.span / 2, position + this.span / 2);
  }

  /** How far across the view a moment is: from 0 to 1 if it is in view. */
  shareOf(at: Moment): number {
    return (this.axis.positions[at] - this.from) / this.span;
  }

  /** Keeps the same part of the run in view. */
  switchTo(axis: Axis): void {
    const [from, to] = [this.from, this.to].map((position) => convert(position, this.axis, axis));
    this.axis = axis;
    this.show(from, to);
  }
}

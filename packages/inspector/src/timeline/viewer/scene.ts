import type { Moment } from '../timeline.js';
import { momentAt } from './axis.js';
import type { ColorName, Colors } from './colors.js';
import type { RowBox } from './rows.js';
import type { RunView } from './run-view.js';
import { clamp } from './search.js';
import type { Viewport } from './viewport.js';

/** A tooltip's heading, and the lines under it. */
export type Tip = readonly [heading: string, ...lines: string[]];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Something that can be pointed at. The last one drawn is on top. */
interface Target extends Box {
  readonly describe: (x: number) => Tip | undefined;
}

interface TextStyle {
  readonly font?: keyof typeof FONTS;
  readonly align?: CanvasTextAlign;
  /** A ring of the paper's colour keeps it legible over lines. */
  readonly halo?: boolean;
}

const SANS = 'system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
const FONTS = {
  small: `10px ${SANS}`,
  label: `11px ${SANS}`,
  strong: `600 11px ${SANS}`,
  name: `600 12px ${SANS}`,
  code: '11px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace',
} as const;

export const RULER_HEIGHT = 24;

/** One frame of a chart: where things lie, the means to draw them, and what has been drawn. */
export class Scene {
  /** The plot lies to the right of the names. */
  readonly left: number;
  /** The moments in view, and the one on either side. */
  readonly first: Moment;
  readonly last: Moment;
  readonly rows: readonly RowBox[];
  /** Pixels to a unit of the axis. */
  readonly scale: number;
  private readonly targets: Target[] = [];
  private readonly positions: Float64Array;
  private readonly from: number;

  private font: keyof typeof FONTS | undefined;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly colors: Colors,
    readonly run: RunView,
    readonly view: Viewport,
    readonly width: number,
    readonly height: number,
  ) {
    this.left = width < 700 ? 108 : 156;
    this.positions = view.axis.positions;
    this.from = view.from;
    this.scale = (width - this.left) / view.span;
    this.first = momentAt(view.axis, view.from);
    this.last = Math.min(momentAt(view.axis, view.to) + 1, run.end);
    this.rows = run.rows.layOut(this.first, this.last, RULER_HEIGHT);
    context.textBaseline = 'middle';
    context.lineJoin = 'bevel';
  }

  x(at: Moment): number {
    return this.xOfPosition(this.positions[at]);
  }

  /** Held to just outside the plot, for what may run far beyond it. */
  boundedX(at: Moment): number {
    return clamp(this.x(at), this.left - 4, this.width + 4);
  }

  xOfPosition(position: number): number {
    return this.left + (position - this.from) * this.scale;
  }

  positionAt(x: number): number {
    return this.from + (x - this.left) / this.scale;
  }

  momentAt(x: number): Moment {
    return momentAt(this.view.axis, this.positionAt(x));
  }

  fill(color: ColorName, left: number, top: number, width: number, height: number): void {
    this.context.fillStyle = this.colors[color];
    this.context.fillRect(left, top, width, height);
  }

  measure(text: string, font: TextStyle['font'] = 'label'): number {
    this.useFont(font);
    return this.context.measureText(text).width;
  }

  /** As much of a text as fits, with an ellipsis if that is not all. Empty if too little does. */
  fitted(text: string, room: number, font?: TextStyle['font']): string {
    if (room < 16) return '';
    const width = this.measure(text, font);
    if (width <= room) return text;
    const length = Math.floor((text.length * room) / width) - 2;
    return length < 4 ? '' : `${text.slice(0, length).trimEnd()}…`;
  }

  /** The first of these texts that fits whole. */
  firstFitting(texts: readonly string[], room: number, font?: TextStyle['font']): string {
    // No character is narrower, so most need no measuring.
    return texts.find((text) => text.length * 3 <= room && this.measure(text, font) <= room) ?? '';
  }

  write(text: string, x: number, y: number, color: ColorName, style: TextStyle = {}): void {
    if (!text) return;
    const { context, colors } = this;
    this.useFont(style.font ?? 'label');
    context.textAlign = style.align ?? 'left';
    if (style.halo) {
      [context.strokeStyle, context.lineWidth] = [colors.paper, 3];
      context.strokeText(text, x, y);
    }
    context.fillStyle = colors[color];
    context.fillText(text, x, y);
  }

  /** Draws with the names' column masked off. */
  inPlot(draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(this.left, 0, this.width - this.left, this.height);
    context.clip();
    draw();
    context.restore();
    this.font = undefined;
  }

  target({ left, top, width, height }: Box, describe: Target['describe']): void {
    this.targets.push({ left, top, width, height, describe });
  }

  tipAt(x: number, y: number): Tip | undefined {
    for (let index = this.targets.length - 1; index >= 0; index--) {
      const { left, top, width, height, describe } = this.targets[index];
      const isOver = x >= left && x <= left + width && y >= top && y <= top + height;
      const tip = isOver ? describe(x) : undefined;
      if (tip) return tip;
    }
    return undefined;
  }

  private useFont(font: keyof typeof FONTS): void {
    if (this.font !== font) this.context.font = FONTS[(this.font = font)];
  }
}

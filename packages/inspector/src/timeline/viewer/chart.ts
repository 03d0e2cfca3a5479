import type { Moment } from '../timeline.js';
import { readColors } from './colors.js';
import { cleared, element } from './dom.js';
import { countersHeight, drawCounters } from './draw-counters.js';
import { drawLanes, drawRowBackgrounds } from './draw-lanes.js';
import { drawRuler } from './draw-ruler.js';
import { followGestures } from './gestures.js';
import { Overview } from './overview.js';
import { barOf, middleOf } from './row-parts.js';
import type { RunView } from './run-view.js';
import { RULER_HEIGHT, Scene, type Tip } from './scene.js';
import { clamp } from './search.js';
import { Viewport } from './viewport.js';

/** An event that has been chosen with the keys, or in the list. */
export interface Selection {
  readonly at: Moment;
  readonly lane: number | undefined;
  readonly tip: Tip;
}

const LABEL =
  'Timeline. Left and right arrows pan, plus and minus zoom, up and down arrows step through the events.';

/** The lanes and counters of a run, redrawn at most once a frame. */
export class Chart {
  readonly canvas = element('canvas', {
    class: 'plot',
    tabindex: '0',
    role: 'application',
    'aria-label': LABEL,
  });
  readonly view: Viewport;
  readonly element: HTMLElement;
  private readonly tooltip = element('div', { class: 'tip', role: 'status', hidden: '' });
  private readonly cursor = element('div', { class: 'cursor', hidden: '' });
  private readonly overview: Overview;
  private colors = readColors();
  private scene: Scene | undefined;
  private pointer: { readonly x: number; readonly y: number } | undefined;
  private selection: Selection | undefined;
  private shownTip = '';
  private isStale = false;

  constructor(private readonly run: RunView) {
    const { canvas } = this;
    this.view = new Viewport(run.axes.events, () => this.invalidate());
    this.overview = new Overview(run, this.view);
    const stage = element('div', { class: 'stage' }, canvas, this.cursor, this.tooltip);
    this.element = element('div', { class: 'chart' }, this.overview.element, stage);

    followGestures(canvas, this.view, () => this.scene?.left ?? 0);
    canvas.addEventListener('pointermove', ({ offsetX: x, offsetY: y, buttons }) =>
      this.point(buttons ? undefined : { x, y }),
    );
    canvas.addEventListener('pointerleave', () => this.point(undefined));
    new ResizeObserver(() => this.invalidate()).observe(canvas);
    window.addEventListener('themechange', () => {
      this.colors = readColors();
      this.invalidate();
    });
  }

  /** Brings it into view, if it is not. */
  select(selection: Selection | undefined): void {
    const { view } = this;
    [this.selection, this.pointer] = [selection, undefined];
    const share = selection ? view.shareOf(selection.at) : 0;
    if (selection && (share < 0 || share > 1)) view.centre(view.axis.positions[selection.at]);
    this.invalidate();
  }

  /** How far across the view zooming with the keys is anchored. */
  get anchor(): number {
    const share = this.selection ? this.view.shareOf(this.selection.at) : 0.5;
    return share >= 0 && share <= 1 ? share : 0.5;
  }

  private invalidate(): void {
    if (!this.isStale) requestAnimationFrame(() => this.draw());
    this.isStale = true;
  }

  private draw(): void {
    const { canvas, run, colors, view } = this;
    this.isStale = false;
    const width = canvas.clientWidth;
    if (width === 0) return;
    const lanesEnd = RULER_HEIGHT + run.rows.height;
    const height = lanesEnd + countersHeight(run.timeline.counters);
    const scene = (this.scene = new Scene(
      cleared(canvas, width, height),
      colors,
      run,
      view,
      width,
      height,
    ));
    drawRowBackgrounds(scene);
    drawRuler(scene);
    drawCounters(scene, lanesEnd);
    drawLanes(scene);
    this.overview.draw(colors, scene.left, width - scene.left);
    this.showTip();
  }

  private point(pointer: Chart['pointer']): void {
    this.pointer = pointer;
    this.showTip();
  }

  /** For what is under the pointer, or else for the selection. */
  private showTip(): void {
    const { scene, selection, tooltip, cursor } = this;
    if (!scene) return;
    const place = this.pointer ?? this.placeOfSelection(scene);
    const tip = place && (this.pointer ? scene.tipAt(place.x, place.y) : selection?.tip);
    cursor.hidden = !place || place.x < scene.left;
    tooltip.hidden = !tip;
    if (place) cursor.style.transform = `translateX(${Math.round(place.x)}px)`;
    if (!place || !tip) return;
    if (tip.join('\n') !== this.shownTip) {
      const [heading, ...lines] = tip;
      tooltip.replaceChildren(
        element('strong', {}, heading),
        ...lines.filter(Boolean).map((line) => element('div', {}, line)),
      );
      this.shownTip = tip.join('\n');
    }
    const { offsetWidth: width, offsetHeight: height } = tooltip;
    const x = place.x + 14 + width > scene.width ? place.x - 14 - width : place.x + 14;
    const y = place.y + 16 + height > scene.height ? place.y - 12 - height : place.y + 16;
    tooltip.style.transform = `translate(${clamp(x, 0, scene.width)}px, ${Math.max(0, y)}px)`;
  }

  private placeOfSelection(scene: Scene): Chart['pointer'] {
    if (!this.selection) return undefined;
    const { at, lane } = this.selection;
    const x = scene.x(at);
    if (x < scene.left || x > scene.width) return undefined;
    return { x, y: lane === undefined ? RULER_HEIGHT : middleOf(barOf(scene, lane)) };
  }
}

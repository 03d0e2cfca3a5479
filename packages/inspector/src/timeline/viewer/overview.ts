import type { Colors } from './colors.js';
import { cleared, element } from './dom.js';
import type { RunView } from './run-view.js';
import type { Viewport } from './viewport.js';

const HEIGHT = 24;

/** The whole run in a strip, with the part that is in view. Dragging on it moves the view. */
export class Overview {
  private readonly canvas = element('canvas');
  private readonly frame = element('div', { class: 'frame' });
  private readonly strip = element('div', { class: 'strip' }, this.canvas, this.frame);
  private readonly caption = element('span', {}, 'whole run');
  readonly element = element(
    'div',
    { class: 'overview', 'aria-hidden': 'true' },
    this.caption,
    this.strip,
  );
  private drawn = '';

  constructor(
    private readonly run: RunView,
    private readonly view: Viewport,
  ) {
    const { strip } = this;
    const follow = ({ clientX }: PointerEvent): void => {
      const { left, width } = strip.getBoundingClientRect();
      const [min, max] = view.limits;
      view.centre(min + ((clientX - left) / width) * (max - min));
    };
    strip.addEventListener('pointerdown', (event) => {
      strip.setPointerCapture(event.pointerId);
      follow(event);
    });
    strip.addEventListener(
      'pointermove',
      (event) => strip.hasPointerCapture(event.pointerId) && follow(event),
    );
  }

  draw(colors: Colors, left: number, width: number): void {
    const { run, view } = this;
    const [min, max] = view.limits;
    const x = (position: number): number => ((position - min) / (max - min)) * width;
    this.frame.style.left = `${x(view.from)}px`;
    this.frame.style.width = `${x(view.to) - x(view.from)}px`;

    const key = [view.axis.kind, colors.faint, left, width].join();
    if (key === this.drawn) return;
    this.drawn = key;
    this.caption.style.width = `${left}px`;
    const context = cleared(this.canvas, width, HEIGHT);
    const pitch = Math.min(5, (HEIGHT - 6) / run.rows.count);
    context.fillStyle = colors.faint;
    context.globalAlpha = 0.55;
    run.timeline.lanes.forEach(({ spans }, lane) => {
      const [from, to] = [spans[0][0], run.rows.ends[lane]].map((at) => x(view.axis.positions[at]));
      const top = (HEIGHT - pitch * run.rows.count) / 2 + pitch * run.rows.rowOf[lane];
      context.fillRect(from, top, Math.max(1, to - from), pitch > 2 ? pitch - 1 : pitch);
    });
  }
}

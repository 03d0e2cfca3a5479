import type { Viewport } from './viewport.js';

const WHEEL_LINE_PIXELS = 30;
/** A turn of this many pixels doubles the zoom. A pinch arrives as a wheel with Ctrl, in small steps. */
const [WHEEL_DOUBLING, PINCH_DOUBLING] = [250, 70];

/** The wheel and a pinch zoom, and a drag pans. `plotLeft` is where the plot begins in the canvas. */
export function followGestures(
  canvas: HTMLCanvasElement,
  view: Viewport,
  plotLeft: () => number,
): void {
  const plotWidth = (): number => canvas.clientWidth - plotLeft();
  const shareAt = (clientX: number): number =>
    (clientX - canvas.getBoundingClientRect().left - plotLeft()) / plotWidth();

  canvas.addEventListener(
    'wheel',
    (event) => {
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS;
      const [across, down] = [event.deltaX * unit, event.deltaY * unit];
      const anchor = shareAt(event.clientX);
      const pans = event.shiftKey || Math.abs(across) > Math.abs(down);
      // Over the names, or with nothing more to show, the wheel scrolls the page.
      if (anchor < 0 || (!pans && !event.ctrlKey && down > 0 && view.showsAll)) return;
      event.preventDefault();
      const doubling = event.ctrlKey && Math.abs(down) < 50 ? PINCH_DOUBLING : WHEEL_DOUBLING;
      if (pans) view.pan((across || down) / plotWidth());
      else view.zoom(2 ** (-down / doubling), anchor);
    },
    { passive: false },
  );
  canvas.addEventListener('dblclick', ({ clientX, shiftKey }) =>
    view.zoom(shiftKey ? 1 / 3 : 3, Math.max(0, shareAt(clientX))),
  );

  /** The x of each pointer that is down. */
  const held = new Map<number, number>();
  canvas.addEventListener('pointerdown', ({ pointerId, clientX, button }) => {
    if (button !== 0) return;
    canvas.setPointerCapture(pointerId);
    held.set(pointerId, clientX);
  });
  canvas.addEventListener('pointermove', ({ pointerId, clientX }) => {
    const before = held.get(pointerId);
    if (before === undefined) return;
    held.set(pointerId, clientX);
    const other = [...held].find(([id]) => id !== pointerId)?.[1];
    if (other === undefined) view.pan((before - clientX) / plotWidth());
    else
      view.zoom((Math.abs(clientX - other) + 20) / (Math.abs(before - other) + 20), shareAt(other));
  });
  for (const type of ['pointerup', 'pointercancel'] as const) {
    canvas.addEventListener(type, ({ pointerId }) => held.delete(pointerId));
  }
}

import { formatSeconds } from '../format-time.js';
import { convert } from './axis.js';
import { RULER_HEIGHT, type Scene } from './scene.js';

const MIN_TICK_SPACING = 110;

/** Ticks are evenly spaced, so on the axis of events their times are not. */
export function drawRuler(scene: Scene): void {
  const { run, view, left, width } = scene;
  const step = roundUp((view.span * MIN_TICK_SPACING) / (width - left));
  const end = Math.min(view.to, view.axis.positions[run.end]);
  const secondsAt = (tick: number): number =>
    convert(tick * step, view.axis, run.axes.time) / run.timeline.clockRate;
  scene.write('guest time', 12, RULER_HEIGHT / 2, 'faint', { font: 'small' });
  const ticks: number[] = [];
  for (let tick = Math.max(0, Math.ceil(view.from / step)); tick * step <= end; tick++)
    ticks.push(tick);
  const gaps = ticks.slice(1).map((tick) => secondsAt(tick) - secondsAt(tick - 1));
  const resolution = Math.max(Math.min(0.01, ...gaps), 1 / run.timeline.clockRate);
  for (const tick of ticks) {
    const x = Math.round(scene.xOfPosition(tick * step));
    const text = scene.firstFitting(
      [formatSeconds(secondsAt(tick), resolution)],
      width - x - 6,
      'small',
    );
    scene.fill('rule', x, 6, 1, scene.height);
    scene.write(text, x + 5, RULER_HEIGHT / 2, 'faint', { font: 'small' });
  }
  scene.fill('rule', 0, RULER_HEIGHT - 1, width, 1);
  scene.fill('rule', left - 1, 0, 1, scene.height);
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

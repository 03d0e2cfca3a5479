import type { Counter } from '../timeline.js';
import type { Band } from './row-parts.js';
import type { Scene } from './scene.js';
import { lastAtMost } from './search.js';

const TRACK_HEIGHT = 44;
const WORDS = {
  denials: { caption: 'write denials', title: (name: string) => name },
  pages: { caption: 'free pages', title: (name: string) => `${name} pool` },
} as const;

export function countersHeight(counters: readonly Counter[]): number {
  return counters.length * TRACK_HEIGHT;
}

/** Each executable's denial count, and then each pool's free pages. */
export function drawCounters(scene: Scene, top: number): void {
  const { counters } = scene.run.timeline;
  for (const kind of ['denials', 'pages']) {
    for (const counter of counters.filter((it) => it.kind === kind)) {
      const { caption, title } = WORDS[counter.kind];
      const name = title(counter.name);
      scene.fill('rule', 0, top, scene.width, 1);
      scene.write(scene.fitted(name, scene.left - 20, 'name'), 12, top + 16, 'ink', {
        font: 'name',
      });
      scene.write(caption, 12, top + 31, 'faint', { font: 'small' });
      const band = { top: top + 16, height: TRACK_HEIGHT - 18 };
      scene.inPlot(() => drawSteps(scene, counter, band));
      scene.target({ left: scene.left, top, width: scene.width, height: TRACK_HEIGHT }, (x) => {
        const index = indexAt(counter, scene.momentAt(x));
        const [at, value] = index < 0 ? [0, 0] : counter.points[index];
        if (index < 0 && counter.kind === 'pages') return undefined;
        return [`${caption}: ${value}`, name, `since ${scene.run.timeOf(at)}`];
      });
      top += TRACK_HEIGHT;
    }
  }
}

function indexAt({ points }: Counter, moment: number): number {
  return lastAtMost(points.length, (at) => points[at][0], moment);
}

/** Pages are scaled to what is in view, so that a leak of one shows. */
function drawSteps(scene: Scene, counter: Counter, { top, height }: Band): void {
  const { context, colors } = scene;
  const { kind, points } = counter;
  const [first, last] = [Math.max(0, indexAt(counter, scene.first)), indexAt(counter, scene.last)];
  if (last < first) return;
  let [min, max] = [kind === 'denials' ? 0 : Infinity, 1];
  for (let at = first; at <= last; at++) {
    min = Math.min(min, points[at][1]);
    max = Math.max(max, points[at][1]);
  }
  const floor = Math.max(0, min - Math.max(1, (max - min) / 5));
  const y = (value: number): number =>
    Math.round(top + height * (1 - (value - floor) / (max - floor))) + 0.5;
  const xOf = (at: number): number =>
    Math.round(scene.boundedX(at < points.length ? points[at][0] : scene.run.end));

  const line = new Path2D();
  const labels: [value: number, x: number][] = [];
  const start = xOf(first);
  let x = start;
  line.moveTo(x, y(kind === 'denials' && first === 0 ? 0 : points[first][1]));
  for (let at = first; at <= last; at++) {
    // Of the points that share a pixel, the least, the greatest and the last are enough.
    let [low, high] = [points[at][1], points[at][1]];
    while (at < last && xOf(at + 1) === x) {
      low = Math.min(low, points[++at][1]);
      high = Math.max(high, points[at][1]);
    }
    const [value, next] = [points[at][1], xOf(at + 1)];
    if (low !== high) for (const extreme of [low, high]) line.lineTo(x, y(extreme));
    line.lineTo(x, y(value));
    line.lineTo(next, y(value));
    const from = Math.max(x, scene.left);
    if (next - from >= 7 * String(value).length + 5)
      labels.push([value, (from + Math.min(next, scene.width)) / 2]);
    x = next;
  }
  [context.strokeStyle, context.fillStyle, context.lineWidth] = [colors[kind], colors[kind], 1];
  context.stroke(line);
  line.lineTo(x, top + height + 1);
  line.lineTo(start, top + height + 1);
  context.globalAlpha = 0.16;
  context.fill(line);
  context.globalAlpha = 1;
  const font = kind === 'denials' ? 'strong' : 'small';
  for (const [value, middle] of labels)
    scene.write(String(value), middle, y(value) - 7, kind, { font, align: 'center' });
  if (labels.length < 2 && min !== max) {
    scene.write(`${min} to ${max}`, scene.width - 6, top - 7, kind, {
      font: 'small',
      align: 'right',
      halo: true,
    });
  }
}

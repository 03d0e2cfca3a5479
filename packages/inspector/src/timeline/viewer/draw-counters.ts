import type { Counter } from '../timeline.js';
import type { Band } from './row-parts.js';
import type { Scene } from './scene.js';
import { clamp, lastAtMost } from './search.js';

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
        if (index < 0) return undefined;
        const [at, value] = counter.points[index];
        return [`${caption}: ${value}`, name, `since ${scene.run.timeOf(at)}`];
      });
      top += TRACK_HEIGHT;
    }
  }
}

function indexAt({ points }: Counter, moment: number): number {
  return lastAtMost(points.length, (at) => points[at][0], moment);
}

function rangeOf(values: Int32Array, first: number, last: number): [min: number, max: number] {
  let [min, max] = [values[first], values[first]];
  for (let at = first + 1; at <= last; at++) {
    if (values[at] < min) min = values[at];
    else if (values[at] > max) max = values[at];
  }
  return [min, max];
}

/** Pages are scaled to what is in view, so that a leak of one shows. */
function drawSteps(scene: Scene, counter: Counter, { top, height }: Band): void {
  const { context, colors } = scene;
  const { kind, points } = counter;
  const [first, last] = [Math.max(0, indexAt(counter, scene.first)), indexAt(counter, scene.last)];
  if (last < first) return;
  const values = scene.run.values.get(counter) ?? new Int32Array();
  const [least, max] = rangeOf(values, first, last);
  const min = kind === 'denials' ? 0 : least;
  const floor = Math.max(0, min - Math.max(1, (max - min) / 5));
  const y = (value: number): number =>
    Math.round(top + height * (1 - (value - floor) / (max - floor || 1))) + 0.5;
  const xOf = (at: number): number =>
    Math.round(scene.boundedX(at < points.length ? points[at][0] : scene.run.end));

  const line = new Path2D();
  const labels: [value: number, x: number][] = [];
  const start = xOf(first);
  let x = start;
  line.moveTo(x, y(points[first][1]));
  for (let at = first; at <= last; at++) {
    // Of the points that share a pixel, the least, the greatest and the last are enough.
    const firstHere = at;
    at = clamp(indexAt(counter, scene.momentAt(x + 0.5)), at, last);
    const [low, high] = rangeOf(values, firstHere, at);
    const [value, next] = [points[at][1], xOf(at + 1)];
    if (low !== high) for (const extreme of [low, high]) line.lineTo(x, y(extreme));
    line.lineTo(x, y(value));
    line.lineTo(next, y(value));
    const from = Math.max(x, scene.left);
    if (next - from >= (kind === 'denials' ? 8 * String(value).length + 7 : 40))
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
  if (labels.length < 2 && least !== max) {
    scene.write(`${least} to ${max}`, scene.width - 6, top - 7, kind, {
      font: 'small',
      align: 'right',
      halo: true,
    });
  }
}

import type { Arrow } from '../timeline.js';
import { type Band, barOf, partsOf } from './row-parts.js';
import type { Scene, Tip } from './scene.js';

const MEANINGS: Readonly<Record<Arrow['kind'], (from: string, to: string) => string>> = {
  create: (from, to) => `${from} creates ${to}`,
  exec: (from, to) => `${from} starts ${to}`,
  load: (from, to) => `${from} tells ${to} how its load went`,
  wait: (from, to) => `${from} begins to wait for ${to}`,
  exit: (from, to) => `the status of ${from} reaches ${to}`,
};
/** More than this in view would only hide the lanes. */
const MAX_ARROWS = 300;

/** Undefined if they are too many to draw. */
export function arrowsInView(scene: Scene): Arrow[] | undefined {
  const inView = scene.run.timeline.arrows.filter(
    ({ from, to }) => to[1] >= scene.first && from[1] <= scene.last,
  );
  return inView.length > MAX_ARROWS ? undefined : inView;
}

/** An arrow passes under the lanes that it crosses, unless the rows leave it no room between them. */
export function drawArrow(scene: Scene, arrow: Arrow, layer: 'under' | 'over'): void {
  const { context, colors } = scene;
  const { kind, from, to } = arrow;
  const source = barOf(scene, from[0]);
  const { bar, calls = bar } = partsOf(scene.rows[scene.run.rows.rowOf[to[0]]]);
  // A child that is waited for may be in a system call, which would hide the head.
  const target = kind === 'wait' ? calls : bar;
  const sign = target.top > source.top ? 1 : -1;
  const edge = ({ top, height }: Band, side: number): number => (side > 0 ? top + height : top);
  const [x0, x1] = [from, to].map(([, at]) => Math.round(scene.boundedX(at)) + 0.5);
  const isTight = Math.abs(edge(target, -sign) - edge(source, sign)) < 10;
  if (layer !== (isTight ? 'over' : 'under')) return;
  const y0 = isTight ? source.top + source.height / 2 : edge(source, sign);
  const y1 = isTight ? target.top + target.height / 2 : edge(target, -sign);
  const head = isTight ? 4 : 7;

  context.strokeStyle = context.fillStyle = colors[kind === 'create' ? 'exec' : kind];
  context.lineWidth = isTight ? 1 : 1.6;
  context.setLineDash(kind === 'wait' ? [3, 2] : []);
  context.beginPath();
  context.moveTo(x0, y0);
  const neck = y1 - sign * head;
  const bend = (neck - y0) * 0.8;
  context.bezierCurveTo(x0, y0 + bend, x1, neck - bend, x1, neck);
  context.stroke();
  context.setLineDash([]);
  context.beginPath();
  context.moveTo(x1, y1);
  context.lineTo(x1 - head * 0.55, neck);
  context.lineTo(x1 + head * 0.55, neck);
  context.fill();

  const box = { left: x1 - 4, top: Math.min(y0, y1), width: 8, height: Math.abs(y1 - y0) };
  if (x1 >= scene.left) scene.target(box, () => tipOf(scene, arrow));
}

function tipOf({ run }: Scene, { kind, from, to, text }: Arrow): Tip {
  const [source, target] = [run.titleOf(from[0]), run.titleOf(to[0])];
  const wakes = kind === 'exit' && from[1] === to[1];
  const meaning = wakes ? `${source} wakes ${target}` : MEANINGS[kind](source, target);
  return [kind === 'exec' ? `exec ${text}` : text, meaning, `at ${run.timeOf(to[1])}`];
}

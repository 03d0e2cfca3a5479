import type { Call, Moment } from '../timeline.js';
import { type Band, middleOf } from './row-parts.js';
import type { Box, Scene, Tip } from './scene.js';
import { lastAtMost } from './search.js';

const MIN_WIDTH = 3;
/** A narrower call is a plain tick. */
const MIN_PILL_WIDTH = 18;
const LOOKS = {
  load: { fill: undefined, edge: 'call-edge', text: 'faint', dash: [2, 2] },
  call: { fill: 'call', edge: 'call-edge', text: 'ink', dash: [] },
  failed: { fill: 'bad-wash', edge: 'bad', text: 'bad', dash: [] },
} as const;
/** With more failed calls in view than this, they are not worth a label each. */
const MAX_WIDENED = 6;

/** A lane's system calls, after the load of its program. */
export function drawCalls(scene: Scene, index: number, band: Band): void {
  const { run } = scene;
  const { calls, spans } = run.timeline.lanes[index];
  const boxOf = (from: Moment, to: Moment): Box => {
    const left = Math.round(scene.boundedX(from));
    return { ...band, left, width: Math.max(MIN_WIDTH, Math.round(scene.boundedX(to)) - left) };
  };
  const draw = (call: Call, box: Box): void =>
    drawPill(
      scene,
      box,
      call[3] ? 'failed' : 'call',
      () => labelsOf(run.timeline.texts[call[2]]),
      () => tipOf(scene, index, call),
    );

  const load = run.loads.get(index);
  if (load && load.at >= scene.first) {
    const [born] = spans[0];
    const labels = load.failed ? [load.text, 'load failed', 'failed'] : ['loading'];
    const when = `at ${run.timeOf(load.at)}, after ${run.durationOf(born, load.at)}`;
    drawPill(
      scene,
      boxOf(born, load.at),
      load.failed ? 'failed' : 'load',
      () => labels,
      () => [load.text, run.titleOf(index), when],
    );
  }

  const failures: Call[] = [];
  let drawnTo = -Infinity;
  let at = lastAtMost(calls.length, (it) => calls[it][1], scene.first - 1) + 1;
  for (; at < calls.length && calls[at][0] <= scene.last; at++) {
    const call = calls[at];
    if (call[3] && failures.length <= MAX_WIDENED) failures.push(call);
    if (scene.x(call[1]) < drawnTo + (call[3] ? -1 : 1)) continue;
    const box = boxOf(call[0], call[1]);
    draw(call, box);
    drawnTo = box.left + box.width;
  }
  if (failures.length > MAX_WIDENED) return;

  // A failed call is widened over those before it, until it can be read.
  let freeFrom = Math.max(scene.left, scene.x(load?.at ?? spans[0][0]));
  for (const call of failures) {
    const box = boxOf(call[0], call[1]);
    const right = box.left + box.width;
    const label = scene.firstFitting(
      labelsOf(run.timeline.texts[call[2]]).slice(1),
      right - freeFrom - 10,
      'small',
    );
    const width = Math.ceil(scene.measure(label, 'small')) + 8;
    if (label && width > box.width) draw(call, { ...box, left: right - width, width });
    freeFrom = right;
  }
}

function drawPill(
  scene: Scene,
  box: Box,
  kind: keyof typeof LOOKS,
  labels: () => readonly string[],
  describe: () => Tip,
): void {
  const { context, colors } = scene;
  const { left, top, width, height } = box;
  const look = LOOKS[kind];
  const x = Math.max(left, scene.left);
  const room = left + width - x;
  scene.target({ ...box, left: x, width: room }, describe);
  if (width < MIN_PILL_WIDTH) {
    if (kind !== 'load')
      scene.fill(kind === 'failed' ? 'bad' : 'call-edge', left, top + height - 7, width - 1, 6);
    return;
  }
  context.beginPath();
  context.roundRect(left + 0.5, top + 0.5, width - 1, height - 1, 3);
  [context.strokeStyle, context.lineWidth] = [colors[look.edge], 1];
  context.fillStyle = look.fill ? colors[look.fill] : 'transparent';
  context.fill();
  context.setLineDash(look.dash);
  context.stroke();
  context.setLineDash([]);
  const text = scene.firstFitting(labels(), room - 5, 'small');
  scene.write(text, x + room / 2, middleOf(box), look.text, { font: 'small', align: 'center' });
}

/** Longest first. */
function labelsOf(text: string): string[] {
  const [name] = text.split('(');
  const result = /\) (= \S+)$/.exec(text)?.[1];
  return result ? [text, `${name} ${result}`, name] : [text, name];
}

function tipOf({ run }: Scene, lane: number, [from, to, text]: Call): Tip {
  const when = `from ${run.timeOf(from)}, for ${run.durationOf(from, to)}`;
  return [run.timeline.texts[text], run.titleOf(lane), when];
}

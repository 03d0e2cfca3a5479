import type { Call, Moment } from '../timeline.js';
import { type Band, middleOf } from './row-parts.js';
import type { Scene, Tip } from './scene.js';
import { lastAtMost } from './search.js';

const MIN_WIDTH = 3;

/** A lane's system calls, after the load of its program. */
export function drawCalls(scene: Scene, index: number, band: Band): void {
  const { run } = scene;
  const { calls, spans } = run.timeline.lanes[index];
  const load = run.loads.get(index);
  if (load && load.at >= scene.first) {
    const [born] = spans[0];
    const labels = load.failed ? [load.text, 'load failed', 'failed'] : ['loading'];
    drawPill(
      scene,
      born,
      load.at,
      band,
      load.failed ? 'failed' : 'load',
      () => labels,
      () => [
        load.text,
        run.titleOf(index),
        `at ${run.timeOf(load.at)}, after ${run.durationOf(born, load.at)}`,
      ],
    );
  }

  let drawnTo = -Infinity;
  let at = lastAtMost(calls.length, (it) => calls[it][1], scene.first - 1) + 1;
  for (; at < calls.length && calls[at][0] <= scene.last; at++) {
    const call = calls[at];
    const [from, to, text, failed] = call;
    if (scene.x(to) < drawnTo + (failed ? -1 : 1)) continue;
    const labels = (): string[] => labelsOf(run.timeline.texts[text], failed === 1);
    drawnTo = drawPill(scene, from, to, band, failed ? 'failed' : 'call', labels, () =>
      tipOf(scene, index, call),
    );
  }
}

/** Returns its right edge. */
function drawPill(
  scene: Scene,
  from: Moment,
  to: Moment,
  { top, height }: Band,
  kind: 'load' | 'call' | 'failed',
  labels: () => readonly string[],
  describe: () => Tip,
): number {
  const { context, colors } = scene;
  const left = Math.round(scene.boundedX(from));
  const width = Math.max(MIN_WIDTH, Math.round(scene.boundedX(to)) - left);
  const failed = kind === 'failed';
  if (width < 2 * MIN_WIDTH) {
    scene.fill(failed ? 'bad' : 'call-edge', left, top + 2, width - 1, height - 4);
  } else {
    context.beginPath();
    context.roundRect(left + 0.5, top + 0.5, width - 1, height - 1, 3);
    context.fillStyle = colors[failed ? 'bad-wash' : kind === 'load' ? 'paper' : 'call'];
    context.fill();
    [context.strokeStyle, context.lineWidth] = [colors[failed ? 'bad' : 'call-edge'], 1];
    context.setLineDash(kind === 'load' ? [2, 2] : []);
    context.stroke();
    context.setLineDash([]);
  }
  const x = Math.max(left, scene.left);
  const room = left + width - x;
  if (room > 14) {
    const text = scene.firstFitting(labels(), room - 5, 'small');
    const color = failed ? 'bad' : kind === 'load' ? 'faint' : 'ink';
    scene.write(text, x + room / 2, middleOf({ top, height }), color, {
      font: 'small',
      align: 'center',
    });
  }
  scene.target({ left: x, top, width: room, height }, describe);
  return left + width;
}

/** Longest first. */
function labelsOf(text: string, failed: boolean): string[] {
  const [name] = text.split('(');
  const result = /\) (= \S+)$/.exec(text)?.[1];
  const withResult = result ? [`${name} ${result}`] : [];
  return [text, ...withResult, name, ...(failed && result ? [result] : [])];
}

function tipOf({ run }: Scene, lane: number, [from, to, text]: Call): Tip {
  const when = `from ${run.timeOf(from)}, for ${run.durationOf(from, to)}`;
  return [run.timeline.texts[text], run.titleOf(lane), when];
}

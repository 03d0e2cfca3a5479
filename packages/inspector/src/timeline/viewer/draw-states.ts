import type { ThreadState } from '../timeline.js';
import { STATE_COLORS, stateColor } from './colors.js';
import { type Band, middleOf } from './row-parts.js';
import type { Scene, Tip } from './scene.js';
import { clamp, lastAtMost } from './search.js';

/** Spans narrower than this are gathered, and drawn as a stack of their shares of the time. */
const NARROW = 2.5;
const GATHERED = 6;
/** A thread is DYING for an instant, which would not show. */
export const DYING_WIDTH = 7;

const UNRECORDED = 'Ready, running, or blocked on something other than a child. This part is cut.';

export function drawStates(scene: Scene, index: number, bar: Band): void {
  const { run } = scene;
  const { spans } = run.timeline.lanes[index];
  const { starts, tones } = run.spans[index];
  const { positions } = scene.view.axis;
  const { length } = starts;
  const end = run.rows.ends[index];
  const [narrow, gathered] = [NARROW, GATHERED].map((pixels) => pixels / scene.scale);
  const shares = new Float64Array(STATE_COLORS.length);

  let at = Math.max(
    0,
    lastAtMost(length, (it) => starts[it], scene.first - 1),
  );
  const start = scene.boundedX(starts[at]);
  let left = start;
  while (at < length && starts[at] <= scene.last) {
    const first = at;
    // This loop meets every span of a long run in each frame, so it stays in the axis' units.
    let reached = positions[starts[at]];
    for (const limit = reached + gathered; at < length && reached < limit; at++) {
      const next = positions[at + 1 < length ? starts[at + 1] : end];
      if (next - reached >= narrow) break;
      shares[tones[at]] += next - reached;
      reached = next;
    }
    const isWide = at === first;
    if (isWide) at++;
    const right = scene.boundedX(at < length ? starts[at] : end);
    if (isWide) drawSpan(scene, run.timeline.states[spans[first][1]], left, right, bar);
    else drawShares(scene, shares, left, right, bar);
    left = right;
  }

  const died = at === spans.length && run.timeline.states[spans[at - 1][1]].name === 'DYING';
  const cap = died
    ? clamp(Math.round((left - start) / 12), 1, Math.min(DYING_WIDTH, bar.height / 2 + 1))
    : 0;
  if (died)
    scene.fill(
      run.exits.get(index)?.failed ? 'bad' : 'dying',
      Math.round(left),
      bar.top,
      cap,
      bar.height,
    );
  const from = Math.max(start, scene.left);
  scene.target({ left: from, width: left + cap - from, ...bar }, (x) => tipOf(scene, index, x));
}

function drawSpan(scene: Scene, state: ThreadState, from: number, to: number, bar: Band): void {
  const color = stateColor(state);
  const [left, right] = [Math.round(from), Math.round(to)];
  scene.fill(color, left, bar.top, right - left, bar.height);
  const x = Math.max(left, scene.left) + 5;
  if (bar.height < 11 || right - x < 20) return;
  const text = scene.firstFitting(labelsOf(state), right - x - 4, 'small');
  scene.write(text, x, middleOf(bar), color === 'running' ? 'on-running' : 'on-state', {
    font: 'small',
  });
}

/** Longest first. */
function labelsOf({ name, text, wait }: ThreadState): string[] {
  if (name === 'UNRECORDED') return ['not recorded'];
  const short = text.replace(/^BLOCKED /, '');
  const brief = wait === 'load' || wait === 'exit' ? [] : [wait ?? name];
  return name === 'BLOCKED'
    ? [text, short, short.split(', held')[0], ...brief.filter((it) => it !== 'unknown'), name]
    : [name];
}

function drawShares(scene: Scene, shares: Float64Array, from: number, to: number, bar: Band): void {
  const total = shares.reduce((sum, share) => sum + share);
  const left = Math.round(from);
  let { top } = bar;
  for (let tone = 0; tone < shares.length; tone++) {
    if (shares[tone] === 0) continue;
    const height = (bar.height * shares[tone]) / total;
    scene.fill(STATE_COLORS[tone], left, top, Math.max(1, Math.round(to) - left), height);
    top += height;
  }
  shares.fill(0);
}

function tipOf(scene: Scene, index: number, x: number): Tip {
  const { run } = scene;
  const { spans } = run.timeline.lanes[index];
  const at = Math.max(
    0,
    lastAtMost(spans.length, (it) => spans[it][0], scene.momentAt(x)),
  );
  const [from, state] = spans[at];
  const { name, text, where } = run.timeline.states[state];
  const who = run.titleOf(index);
  if (name === 'DYING')
    return [text, who, run.exits.get(index)?.text ?? '', `at ${run.timeOf(from)}`];
  const to = spans.at(at + 1)?.[0];
  const length = to === undefined ? 'to the end of the run' : `for ${run.durationOf(from, to)}`;
  const detail = name === 'UNRECORDED' ? UNRECORDED : (where ?? '');
  return [text, who, detail, `from ${run.timeOf(from)}, ${length}`];
}

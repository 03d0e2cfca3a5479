import type { Instant } from '../timeline.js';
import type { Band } from './row-parts.js';
import type { Scene } from './scene.js';
import { lastAtMost } from './search.js';

/** Room above the first level of text, for the heads of arrows. */
const HEADROOM = 7;
const LEVEL_HEIGHT = 14;
const [MIN_WIDTH, MAX_WIDTH] = [110, 420];
const PADDING = 10;
/** A share of the view's width. */
const MARGIN = 0.06;

interface Label {
  readonly line: Instant;
  readonly x: number;
  /** Where its text goes, on one side of its stem. Without it there is only a tick. */
  place?: { readonly level: number; readonly from: number; readonly to: number };
}

/** Hangs each console line under the thread that printed it, with its text if that has room. */
export function drawConsole(scene: Scene, lanes: readonly number[], band: Band): void {
  const { run } = scene;
  const labels = lanes
    .flatMap((lane) => {
      const lines = run.lines[lane];
      const after = (moment: number): number =>
        lastAtMost(lines.length, (it) => lines[it].at, moment) + 1;
      return lines.slice(after(scene.first - 1), after(scene.last));
    })
    .map((line): Label => ({ line, x: Math.round(scene.x(line.at)) }))
    .filter(({ x }, at, all) => x >= scene.left && x <= scene.width && x !== all[at - 1]?.x);
  placeTexts(
    scene,
    labels.filter(({ line }) => !isStray(scene, line)),
    Math.floor((band.height - HEADROOM) / LEVEL_HEIGHT),
  );

  for (const { line, x, place } of labels) {
    const top = band.top + (place ? HEADROOM + place.level * LEVEL_HEIGHT : 0);
    const height = place ? LEVEL_HEIGHT - 1 : Math.min(band.height - 1, 5);
    const { from = x - 2, to = x + 3 } = place ?? {};
    scene.fill('faint', x, band.top, 1, top + height - band.top);
    const text = scene.fitted(line.text, to - from - PADDING + 1, 'code');
    const [start, align] = from < x ? ([x - 3, 'right'] as const) : ([x + 4, 'left'] as const);
    scene.write(text, start, top + LEVEL_HEIGHT / 2, 'ink', { font: 'code', halo: true, align });
    scene.target({ left: from, top, width: to - from, height }, () => [
      line.text,
      `printed by ${run.titleOf(line.lane)}`,
      `at ${run.timeOf(line.at)}`,
    ]);
  }
}

/** A line of the boot or the shutdown, in the margin of a view of the program. */
function isStray({ run, view }: Scene, { at }: Instant): boolean {
  const [from, to] = run.timeline.focus;
  return (at < from && view.shareOf(from) < MARGIN) || (at > to && view.shareOf(to) > 1 - MARGIN);
}

/** Whole texts come first: to the right of their stems, then to the left. Then parts of texts. */
function placeTexts(scene: Scene, labels: readonly Label[], levels: number): void {
  const characterWidth = scene.measure('0', 'code');
  const placed: Label[] = [];
  /** How far a text could run from a stem, which must itself get past the levels above. */
  function roomAt(x: number, level: number, side: 1 | -1): number {
    let room = side > 0 ? scene.width - x : x - scene.left;
    for (const { place, x: stem } of placed) {
      if (!place) continue;
      if (place.level <= level && x >= place.from && x <= place.to) return 0;
      const edge = place.level > level ? stem : side > 0 ? place.from : place.to;
      if (place.level >= level && (edge - x) * side > 0) room = Math.min(room, (edge - x) * side);
    }
    return room;
  }

  for (const [side, whole] of [
    [1, true],
    [-1, true],
    [1, false],
    [-1, false],
  ] as const) {
    for (const label of side > 0 ? labels.toReversed() : labels) {
      const { x, line } = label;
      const wanted = Math.min(line.text.length * characterWidth + PADDING, MAX_WIDTH);
      for (let level = 0; level < levels && !label.place; level++) {
        const width = Math.min(roomAt(x, level, side), wanted);
        if (width < (whole ? wanted : MIN_WIDTH)) continue;
        label.place = {
          level,
          from: Math.min(x, x + side * width),
          to: Math.max(x, x + side * width),
        };
        placed.push(label);
      }
    }
  }
}

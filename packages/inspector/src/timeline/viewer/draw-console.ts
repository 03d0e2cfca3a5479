import { type Band, LINE_HEIGHT } from './row-parts.js';
import type { Scene } from './scene.js';
import { lastAtMost } from './search.js';

const MAX_WIDTH = 420;
const MIN_WIDTH = 60;

/** Hangs each console line under the thread that printed it, with as much of its text as has room. */
export function drawConsole(scene: Scene, lanes: readonly number[], band: Band): void {
  const { run } = scene;
  const placed = lanes
    .flatMap((lane) => {
      const lines = run.lines[lane];
      const [from, to] = [scene.first - 1, scene.last].map(
        (at) => lastAtMost(lines.length, (it) => lines[it].at, at) + 1,
      );
      return lines.slice(from, to);
    })
    .map((line) => ({ line, x: Math.round(scene.x(line.at)) }))
    .filter(({ x }, at, all) => x >= scene.left && x <= scene.width && x !== all[at - 1]?.x);

  // From the right, so that each text knows where the next one on its level begins.
  const limits = new Array<number>(Math.floor(band.height / LINE_HEIGHT)).fill(scene.width);
  for (let at = placed.length - 1; at >= 0; at--) {
    const { line, x } = placed[at];
    const wanted = Math.min(line.text.length * scene.measure('0', 'code'), MAX_WIDTH) + 12;
    const whole = limits.findIndex((limit) => limit - x >= wanted);
    const level = whole >= 0 ? whole : limits.indexOf(Math.max(...limits));
    const room = level < 0 ? 0 : Math.min(limits[level] - x, wanted);
    const text =
      room >= Math.min(MIN_WIDTH, wanted) ? scene.fitted(line.text, room - 9, 'code') : '';
    const drop = text ? (level + 1) * LINE_HEIGHT : Math.min(band.height - 1, 5);
    const color = line.failed ? 'bad' : 'ink';
    scene.fill(text ? 'faint' : color, x, band.top - 1, 1, drop);
    scene.write(text, x + 4, band.top + drop - LINE_HEIGHT / 2 + 1, color, {
      font: 'code',
      halo: true,
    });
    // The stem passes through the levels above its own.
    for (let above = 0; text && above <= level; above++) limits[above] = x;
    const top = band.top + (text ? drop - LINE_HEIGHT : 0);
    scene.target({ left: x - 2, top, width: text ? room : 5, height: LINE_HEIGHT }, () => [
      line.text,
      `printed by ${run.titleOf(line.lane)}`,
      `at ${run.timeOf(line.at)}`,
    ]);
  }
}

import { arrowsInView, drawArrow } from './draw-arrows.js';
import { drawCalls } from './draw-calls.js';
import { drawConsole } from './draw-console.js';
import { drawStates, DYING_WIDTH } from './draw-states.js';
import { type Band, barOf, middleOf, partsOf } from './row-parts.js';
import type { RowBox } from './rows.js';
import { RULER_HEIGHT, type Scene } from './scene.js';

export function drawRowBackgrounds(scene: Scene): void {
  let striped = false;
  for (const { top, height } of scene.rows) {
    if (height >= 8 && (striped = !striped)) scene.fill('stripe', 0, top, scene.width, height);
  }
}

export function drawLanes(scene: Scene): void {
  const rows = scene.rows
    .filter(({ height }) => height > 0)
    .map((row) => ({ row, ...partsOf(row) }));
  let namedTo = 0;
  for (const { row, bar } of rows) {
    if (middleOf(bar) - namedTo < 10) continue;
    drawName(scene, row, bar);
    namedTo = middleOf(bar);
  }
  const arrows = arrowsInView(scene);
  scene.inPlot(() => {
    for (const arrow of arrows ?? []) drawArrow(scene, arrow, 'under');
    for (const { row, bar } of rows) for (const lane of row.lanes) drawStates(scene, lane, bar);
    if (arrows) {
      for (const arrow of arrows) drawArrow(scene, arrow, 'over');
      for (const { row, bar } of rows) if (bar.height >= 11) drawEndings(scene, row, bar);
    } else drawHint(scene, 'Zoom in for arrows and calls');
    for (const { row, calls, lines } of rows) {
      if (calls) for (const lane of row.lanes) drawCalls(scene, lane, calls);
      if (lines) drawConsole(scene, row.lanes, lines);
    }
    drawFlags(scene);
  });
}

function drawHint(scene: Scene, text: string): void {
  const left = scene.width - scene.measure(text) - 24;
  scene.fill('paper', left, 0, scene.width, RULER_HEIGHT - 1);
  scene.write(text, left + 12, RULER_HEIGHT / 2, 'accent');
}

function drawName(scene: Scene, { lanes, height, firstLane }: RowBox, bar: Band): void {
  const { run, left } = scene;
  const index = lanes.at(0) ?? firstLane;
  const lane = run.timeline.lanes[index];
  const tag = lanes.length > 1 ? `×${lanes.length}` : String(lane.tid);
  const isMixed = lanes.some((other) => run.timeline.lanes[other].name !== lane.name);
  const font = height >= 20 ? 'name' : 'small';
  const room = left - 26 - scene.measure(tag, 'small');
  const y = middleOf(bar);
  scene.write(
    scene.fitted(isMixed ? 'various' : lane.name, room, font),
    12,
    y,
    lanes.length > 0 ? 'ink' : 'faint',
    { font },
  );
  scene.write(tag, left - 10, y, 'faint', { font: 'small', align: 'right' });
  scene.target({ left: 0, top: bar.top, width: left, height: bar.height }, () =>
    lanes.length > 1
      ? [
          `${lanes.length} threads, one after another`,
          `from ${run.titleOf(index)} to ${run.titleOf(lanes.at(-1))}`,
        ]
      : [
          lane.name,
          `thread ${lane.tid}`,
          lane.parent === undefined ? '' : `created by ${run.titleOf(lane.parent)}`,
        ],
  );
}

/** In the empty parts of a row: how each thread began, and how it ended. */
function drawEndings(scene: Scene, { lanes }: RowBox, bar: Band): void {
  const { run } = scene;
  const y = middleOf(bar);
  const born = (lane: number | undefined): number =>
    lane === undefined ? scene.width : scene.x(run.timeline.lanes[lane].spans[0][0]);
  let freeFrom = scene.left;
  lanes.forEach((lane, at) => {
    const birth = run.births.get(lane);
    if (birth?.kind === 'exec') {
      const text = scene.firstFitting(
        [`exec ${birth.text}`, 'exec'],
        born(lane) - freeFrom - 12,
        'strong',
      );
      scene.write(text, born(lane) - 7, y, 'exec', { font: 'strong', align: 'right' });
    }
    freeFrom = scene.x(run.rows.ends[lane]) + DYING_WIDTH + 6;
    const exit = run.exits.get(lane);
    if (!exit) return;
    const room = born(lanes.at(at + 1)) - freeFrom - 4;
    const status = exit.text.replace(/^exited with (.*)/, 'exit($1)');
    const text = scene.firstFitting([status, ...(exit.failed ? ['killed'] : [])], room, 'strong');
    scene.write(text, freeFrom, y, exit.failed ? 'bad' : 'exit', { font: 'strong' });
    if (text) freeFrom += scene.measure(text, 'strong');
  });
}

function drawFlags(scene: Scene): void {
  const { run, context } = scene;
  const drawnTo = new Map<number | undefined, number>();
  for (const { kind, at, lane, text } of run.flags) {
    const x = Math.round(scene.x(at));
    if (x < scene.left || x > scene.width) continue;
    const color = kind === 'mark' ? 'mark' : 'bad';
    scene.fill(color, x - 1, RULER_HEIGHT, 2, run.rows.height);
    const top = Math.max(RULER_HEIGHT, lane === undefined ? 0 : barOf(scene, lane).top - 20);
    const label =
      x < (drawnTo.get(lane) ?? 0)
        ? ''
        : scene.fitted(text, Math.min(420, (scene.width - scene.left) / 2), 'strong');
    const width = scene.measure(label, 'strong') + 12;
    const left = x + width > scene.width ? x - width : x;
    context.beginPath();
    context.roundRect(left - 1, top, width + 2, 17, 3);
    context.fill();
    scene.write(label, left + 6, top + 9, 'paper', { font: 'strong' });
    drawnTo.set(lane, Math.max(drawnTo.get(lane) ?? 0, left + width));
    scene.target({ left, top, width, height: 17 }, () => [
      text,
      run.titleOf(lane),
      `at ${run.timeOf(at)}`,
    ]);
  }
}

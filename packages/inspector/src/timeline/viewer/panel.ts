import { isCut, type Timeline } from '../timeline.js';
import { type Axis, momentAt } from './axis.js';
import { Chart } from './chart.js';
import { button, buttonGroup, element, showPressed } from './dom.js';
import { EventList } from './event-list.js';
import { keyHelp, legend } from './legend.js';
import { RunView } from './run-view.js';

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.15;

/** Fills `host` with a run's chart, its controls and its list of events. Returns what its keys do. */
export function mountPanel(host: HTMLElement, timeline: Timeline): ReadonlyMap<string, () => void> {
  const run = new RunView(timeline);
  const chart = new Chart(run);
  const { view } = chart;
  const list = new EventList(run, (event) =>
    chart.select(
      event && {
        at: event.at,
        lane: event.lane,
        tip: [event.text, run.titleOf(event.lane), `at ${run.timeOf(event.at)}`],
      },
    ),
  );

  const showProgram = (): void => view.frame(...timeline.focus);
  const showAll = (): void => view.frame(0, run.end);
  const zoomIn = (): void => view.zoom(ZOOM_STEP, chart.anchor);
  const zoomOut = (): void => view.zoom(1 / ZOOM_STEP, chart.anchor);
  const step = (by: 1 | -1) => (): void => list.step(by, momentAt(view.axis, view.from));
  function useAxis(kind: Axis['kind']): void {
    view.switchTo(run.axes[kind]);
    showPressed(spacing, kind === 'events' ? 0 : 1);
  }
  const spacing = buttonGroup(
    'Spacing',
    button('By event', 'Give each event room, and squeeze long waits (T)', () => useAxis('events')),
    button('By time', 'To the scale of guest time (T)', () => useAxis('time')),
  );
  const toolbar = element(
    'div',
    { class: 'toolbar' },
    spacing,
    buttonGroup(
      'Part of the run',
      button('Program', 'From the start of the program to its end (0)', showProgram),
      button('Whole run', 'Booting and shutting down too (9)', showAll),
    ),
    buttonGroup('Zoom', button('−', 'Zoom out (-)', zoomOut), button('+', 'Zoom in (+)', zoomIn)),
    keyHelp(),
  );

  if (timeline.lanes.length > 0)
    host.append(element('div', { class: 'card' }, toolbar, chart.element, legend(timeline)));
  host.append(list.element);
  list.filter(0);
  // Spaced by event, the part of a run that is cut would be squeezed out of all proportion.
  useAxis(isCut(timeline) ? 'time' : 'events');
  showProgram();

  const bindings: [keys: string[], action: () => void][] = [
    [['+', '=', 'w'], zoomIn],
    [['-', '_', 's'], zoomOut],
    [['arrowleft', 'a'], () => view.pan(-PAN_STEP)],
    [['arrowright', 'd'], () => view.pan(PAN_STEP)],
    [['arrowdown', 'n'], step(1)],
    [['arrowup', 'p'], step(-1)],
    [['t'], () => useAxis(view.axis.kind === 'events' ? 'time' : 'events')],
    [['0'], showProgram],
    [['9'], showAll],
    [['escape'], () => list.select(undefined)],
  ];
  return new Map(bindings.flatMap(([keys, action]) => keys.map((key) => [key, action] as const)));
}

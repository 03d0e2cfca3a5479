import type { Moment, Timeline } from '../timeline.js';
import { button, buttonGroup, element, showPressed } from './dom.js';
import type { RunView } from './run-view.js';
import { clamp, lastAtMost } from './search.js';
import { type StoryEvent, storyOf } from './story.js';

/** As in the style sheet. */
const ROW_HEIGHT = 24;
const ROWS_SHOWN = 14;

const FILTERS: readonly (readonly [
  name: string,
  title: string,
  list: (timeline: Timeline) => StoryEvent[],
])[] = [
  [
    'Story',
    'Processes, console lines and calls that failed',
    (timeline) => storyOf(timeline, false),
  ],
  [
    'Console',
    'Only console lines',
    ({ instants }) => instants.filter(({ kind }) => kind === 'console'),
  ],
  ['Everything', 'Each system call and each wait too', (timeline) => storyOf(timeline, true)],
];

/** A run's events as text. Only the rows in view are in the document. */
export class EventList {
  readonly element: HTMLElement;
  readonly scroller = element('div', {
    class: 'scroller',
    tabindex: '0',
    role: 'listbox',
    'aria-label': 'Events',
  });
  private readonly sheet = element('div', { class: 'sheet', role: 'presentation' });
  private readonly filters: HTMLElement;

  private events: readonly StoryEvent[] = [];
  private selected: StoryEvent | undefined;

  constructor(
    private readonly run: RunView,
    private readonly onSelect: (event: StoryEvent | undefined) => void,
  ) {
    const { scroller, sheet } = this;

    this.filters = buttonGroup(
      'Events to list',
      ...FILTERS.map(([name, title], index) => button(name, title, () => this.filter(index))),
    );
    scroller.append(sheet);
    scroller.addEventListener('scroll', () => this.render());
    scroller.addEventListener('click', ({ clientY }) => {
      const index = Math.floor((clientY - sheet.getBoundingClientRect().top) / ROW_HEIGHT);
      if (index >= 0) this.select(this.events.at(index));
    });
    const bar = element('div', { class: 'toolbar' }, element('h3', {}, 'Events'), this.filters);
    this.element = element('div', { class: 'events' }, bar, scroller);
  }

  /** Call it once the list is in the document. */
  filter(index: number): void {
    const { selected } = this;
    this.events = FILTERS[index][2](this.run.timeline);
    this.selected =
      selected &&
      (this.events.find(({ at, text }) => at === selected.at && text === selected.text) ??
        selected);
    this.sheet.style.height = `${this.events.length * ROW_HEIGHT}px`;
    showPressed(this.filters, index);
    this.scroller.scrollTop =
      this.indexAfter((this.selected?.at ?? this.run.timeline.focus[0]) - 1) * ROW_HEIGHT;
    this.render();
  }

  /** Selects the next event or the one before; with none selected, the first after `start`. */
  step(by: 1 | -1, start: Moment): void {
    const { events, selected } = this;
    const index = selected ? events.indexOf(selected) : -1;
    const next = index >= 0 ? index + by : this.indexAfter(selected?.at ?? start);
    this.select(events.at(clamp(next, 0, events.length - 1)));
  }

  select(event: StoryEvent | undefined): void {
    const { scroller } = this;
    this.selected = event;
    if (event) {
      const top = this.events.indexOf(event) * ROW_HEIGHT;
      scroller.scrollTop = clamp(scroller.scrollTop, top + ROW_HEIGHT - scroller.clientHeight, top);
    }
    this.render();
    this.onSelect(event);
  }

  private indexAfter(at: Moment): number {
    return lastAtMost(this.events.length, (index) => this.events[index].at, at) + 1;
  }

  private render(): void {
    const { run, events } = this;
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - ROWS_SHOWN);
    // Without hooks, it is not known when a line was printed.
    const isTimed = run.timeline.lanes.length > 0;
    const rows = events.slice(first, first + 3 * ROWS_SHOWN).map((event) => {
      const { at, lane, kind, text, failed } = event;
      return element(
        'div',
        {
          class: `event ${kind}${failed ? ' failed' : ''}`,
          role: 'option',
          'aria-selected': String(event === this.selected),
        },
        element('span', { class: 'time' }, isTimed ? run.timeOf(at) : ''),
        element('span', { class: 'thread' }, run.titleOf(lane)),
        element('span', { class: 'text', title: text }, text),
      );
    });
    this.sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.sheet.replaceChildren(...rows);
  }
}

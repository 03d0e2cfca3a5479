import type { EventLimits } from '../limits.js';
import type { RunEvent, ThreadEvent } from './events.js';

const OUTLINE_CALLS = ['exec', 'wait', 'exit', 'halt'];

/** The cycles between which events were left out, and how many. */
export interface Cut {
  readonly from: number;
  to: number;
  events: number;
}

/**
 * Keeps a bounded number of a run's events: its start and its end in full, since a test sets out
 * in one and fails in the other, and an outline of its processes and console in between.
 */
export class EventLog {
  /** The middle of the run, and the part of that of which not even an outline is kept. */
  outlined: Cut | undefined;
  dropped: Cut | undefined;
  private readonly kept: RunEvent[] = [];
  /** A ring of the latest events. The oldest is at `seen % edgeEvents` once it is full. */
  private readonly tail: RunEvent[] = [];
  private seen = 0;
  /** For each thread in the middle, its last event there, if that has not been kept as it is. */
  private readonly unsaid = new Map<number, ThreadEvent>();
  /** Threads that have a lane, and whether it says UNRECORDED. */
  private readonly shown = new Map<number, boolean>();
  /** The latest value of each counter that has not been kept. */
  private readonly levels = new Map<string, RunEvent>();

  constructor(readonly limits: EventLimits) {}

  add(event: RunEvent): void {
    const { edgeEvents } = this.limits;
    if (this.kept.length < edgeEvents) return this.keep(event);
    const slot = this.seen++ % edgeEvents;
    const oldest = this.tail.at(slot);
    this.tail[slot] = event;
    if (oldest) this.outline(oldest);
  }

  /** In order. Where the end begins, each thread and counter is put right. */
  events(): RunEvent[] {
    const slot = this.seen % this.limits.edgeEvents;
    const at = this.outlined?.to ?? 0;
    const states = [...this.unsaid.values()].map((it) => ({ ...it, at, by: undefined }));
    const levels = [...this.levels.values()].map((it) => ({ ...it, at }));
    return [
      ...this.kept,
      ...levels,
      ...states,
      ...this.tail.slice(slot),
      ...this.tail.slice(0, slot),
    ];
  }

  private keep(event: RunEvent): void {
    this.kept.push(event);
    if (event.type !== 'thread') return;
    if (event.state === 'DYING') this.shown.delete(event.tid);
    else this.shown.set(event.tid, event.state === 'UNRECORDED');
  }

  private outline(event: RunEvent): void {
    const { at } = event;
    const { edgeEvents, outlineEvents } = this.limits;
    const cut = (this.outlined ??= { from: at, to: at, events: 0 });
    cut.to = at;
    if (this.kept.length >= edgeEvents + outlineEvents) return this.drop(event);

    const kept = this.inOutline(event);
    if (kept !== event) cut.events++;
    if (!kept) return;
    for (const level of this.levels.values()) this.keep({ ...level, at });
    this.levels.clear();
    this.keep(kept);
  }

  private inOutline(event: RunEvent): RunEvent | undefined {
    if (event.type === 'syscall' || event.type === 'syscall-return') {
      return OUTLINE_CALLS.includes(event.name) ? event : undefined;
    }
    if (event.type === 'page') return void this.levels.set(event.pool, event);
    if (event.type !== 'thread') return event;
    if (event.state === 'DYING' || event.wait === 'load' || event.wait === 'exit') {
      this.unsaid.delete(event.tid);
      return event;
    }
    this.unsaid.set(event.tid, event);
    return this.shown.get(event.tid) ? undefined : unrecorded(event);
  }

  private drop(event: RunEvent): void {
    const { at } = event;
    const cut = (this.dropped ??= { from: at, to: at, events: 0 });
    cut.to = at;
    cut.events++;
    if (event.type === 'page') this.levels.set(event.pool, event);
    if (event.type === 'write-denial') this.levels.set(`file ${event.file}`, event);
    if (event.type !== 'thread') return;
    if (this.shown.get(event.tid) === false) this.keep(unrecorded(event));
    if (event.state === 'DYING' && !this.shown.has(event.tid)) this.unsaid.delete(event.tid);
    else this.unsaid.set(event.tid, event);
  }
}

function unrecorded({ at, tid, name, by }: ThreadEvent): ThreadEvent {
  return { type: 'thread', at, tid, name, by, state: 'UNRECORDED', blockedOn: undefined };
}

import { formatSyscall } from '@pintos/kernel';
import { TIMELINE_LIMITS } from '../limits.js';
import { guestText, visible } from '../stored-text.js';
import {
  type Call,
  type Counter,
  type Instant,
  type Moment,
  type Span,
  type ThreadState,
  threadTitle,
  type Timeline,
} from '../timeline.js';
import type { EventOf, LineEvent, RunEvent, ThreadEvent } from './events.js';
import { Family } from './family.js';
import { TEXT_CUT, TextStore } from './text-store.js';

interface OpenLane {
  readonly index: number;
  readonly tid: number;
  readonly parent: number | undefined;
  readonly spans: Span[];
  readonly calls: Call[];
  name: string;
  last: ThreadEvent;
  isProcess: boolean;
  call?: { readonly from: Moment; readonly event: EventOf<'syscall'> };
}

type BuiltTimeline = Omit<Timeline, 'command' | 'clockRate'>;

/** Turns a run's events, with or without a cut in them, into a timeline that ends at cycle `end`. */
export function buildTimeline(events: readonly RunEvent[], end: number): BuiltTimeline {
  const texts = new TextStore();
  const builder = new TimelineBuilder(texts);
  events.forEach((event, index) => {
    // How a flood ended matters more than the flood.
    if (index >= events.length - TIMELINE_LIMITS.closingEvents) texts.liftLimit();
    builder.add(event);
  });
  return builder.finish(end);
}

class TimelineBuilder {
  private readonly steps: number[] = [];
  private cycle = 0;
  private readonly lanes: OpenLane[] = [];
  /** The last lane of each tid, alive or not. */
  private readonly byTid = new Map<number | undefined, OpenLane>();
  private readonly states = new Map<string, { index: number; state: ThreadState }>();
  private readonly instants: Instant[] = [];
  private readonly counters = new Map<string, Counter & { points: [Moment, number][] }>();
  private readonly family = new Family();
  private focusFrom: Moment | undefined;
  private focusTo: Moment | undefined;

  constructor(private readonly texts: TextStore) {}

  add(event: RunEvent): void {
    const at = this.step(event.at);
    switch (event.type) {
      case 'thread':
        return this.addState(event, at);
      case 'line':
        return this.addLine(event, at);
      case 'mark':
        return this.addInstant('mark', at, this.byTid.get(event.tid), visible(event.label));
      // Its console line stands for it.
      case 'panic':
        return;
      case 'page':
        return this.count('pages', event.pool, at, event.free);
      case 'write-denial':
        return this.count('denials', guestText(event.file), at, event.count);
      case 'collected': {
        const lane = this.byTid.get(event.tid);
        if (!lane) return;
        this.family.beganWait(lane.index, undefined, at);
        return this.family.endedWait(lane.index, at);
      }
      case 'phase':
        if (event.phase !== 'booted') return;
        this.count('pages', 'kernel', at, event.memory.freeKernelPages);
        return this.count('pages', 'user', at, event.memory.freeUserPages);
      default: {
        const lane = this.byTid.get(event.pid);
        if (lane) this.addToProcess(lane, event, at);
      }
    }
  }

  finish(cycle: number): BuiltTimeline {
    const end = this.step(cycle);
    for (const lane of this.lanes) this.abandonCall(lane, end, '');
    return {
      steps: this.steps,
      focus: [this.focusFrom ?? 0, this.focusTo ?? end],
      lanes: this.lanes.map(({ tid, name, parent, spans, calls }) => ({
        tid,
        name,
        parent,
        spans,
        calls,
      })),
      states: [...this.states.values()].map(({ state }) => state),
      texts: this.texts.texts,
      instants: this.instants.sort((a, b) => a.at - b.at),
      arrows: this.family.arrows,
      counters: [...this.counters.values()],
      caveats: this.texts.caveats,
    };
  }

  private step(cycle: number): Moment {
    const step = Math.max(0, cycle - this.cycle);
    this.cycle += step;
    return this.steps.push(step) - 1;
  }

  private addState(event: ThreadEvent, at: Moment): void {
    const other = event.by === undefined ? undefined : this.byTid.get(event.by);
    let lane = this.byTid.get(event.tid);
    if (!lane || lane.last.state === 'DYING') {
      const [index, parent] = [this.lanes.length, other?.index];
      lane = {
        index,
        tid: event.tid,
        parent,
        spans: [],
        calls: [],
        name: '',
        last: event,
        isProcess: false,
      };
      this.lanes.push(lane);
      this.byTid.set(event.tid, lane);
      if (other) this.family.created(other.index, index, at);
    }
    const { wait } = lane.last;
    if (other && (wait === 'load' || wait === 'exit'))
      this.family.woke(other.index, lane.index, wait, at);
    if (event.wait === 'exit' && !lane.isProcess) this.family.beganWait(lane.index, undefined, at);
    if (event.state === 'DYING') {
      this.abandonCall(lane, at, ' = ?');
      if (lane.isProcess && this.focusTo !== undefined) this.focusTo = at;
      this.family.ended(lane.index, undefined, at);
    }
    lane.name = guestText(event.name);
    lane.last = event;
    lane.spans.push([at, this.stateIndex(event)]);
  }

  private stateIndex({ state: name, wait, blockedOn, holder, where }: ThreadEvent): number {
    const holderLane = holder === undefined ? undefined : this.byTid.get(holder);
    const on = blockedOn === undefined ? '' : ` on ${guestText(blockedOn)}`;
    const text = name + on + (holderLane ? `, held by ${threadTitle(holderLane)}` : '');
    const key = where === undefined ? text : `${text}\n${where}`;
    const known = this.states.get(key);
    if (known) return known.index;
    const state = { name, wait, text, where: where && guestText(where) };
    return this.states.set(key, { index: this.states.size, state }).size - 1;
  }

  private addToProcess(
    lane: OpenLane,
    event: Extract<RunEvent, { pid: number }>,
    at: Moment,
  ): void {
    const { family } = this;
    lane.isProcess = true;
    if (event.type === 'birth') {
      family.executed(lane.index, guestText(event.commandLine));
    } else if (event.type === 'load') {
      const failed = event.failure !== undefined;
      const ended = family.loaded(lane.index, failed ? 'load failed' : 'loaded', at);
      const text = failed ? `load failed: ${guestText(event.failure)}` : 'load finished';
      this.addInstant('load', ended, lane, text, failed);
    } else if (event.type === 'exit') {
      const killed = event.killedFor !== undefined;
      const text = killed ? `killed: ${guestText(event.killedFor)}` : `exited with ${event.status}`;
      family.ended(lane.index, event.status, at);
      this.addInstant('exit', at, lane, text, killed);
    } else if (event.type === 'syscall') {
      this.abandonCall(lane, at, '');
      lane.call = { from: at, event };
      const child = event.name === 'wait' ? this.byTid.get(Number(event.args[0])) : undefined;
      if (child) family.beganWait(lane.index, child.index, at);
    } else {
      if (event.name === 'exit') this.takeBackExit(lane);
      if (event.name === 'exec') family.leftExec(lane.index);
      if (event.name === 'wait') family.endedWait(lane.index, at, Number(event.result));
      // If they differ, a cut has taken the return of one call and the start of the other.
      if (lane.call?.event.name !== event.name) return this.abandonCall(lane, at, '');
      const failed = hasFailed(event) ? 1 : 0;
      lane.calls.push([lane.call.from, at, this.texts.indexOf(formatSyscall(event)), failed]);
      lane.call = undefined;
    }
  }

  /** A faulty kernel returns from `exit`. */
  private takeBackExit({ index }: OpenLane): void {
    const { instants } = this;
    let at = instants.length - 1;
    while (at >= 0 && !(instants[at].lane === index && instants[at].kind === 'exit')) at--;
    if (at >= 0) instants.splice(at, 1);
    this.family.livedOn(index);
  }

  private abandonCall(lane: OpenLane, at: Moment, ending: string): void {
    if (!lane.call) return;
    const { from, event } = lane.call;
    const text = formatSyscall(event) + (event.name === 'exit' ? '' : ending);
    lane.calls.push([from, at, this.texts.indexOf(text), 0]);
    lane.call = undefined;
  }

  private addLine({ tid, text, isPanic }: LineEvent, at: Moment): void {
    const { lineBytes } = TIMELINE_LIMITS;
    const lane = tid === undefined ? undefined : this.byTid.get(tid);
    if (!lane?.isProcess) {
      if (/^Executing '.*':\r?$/.test(text))
        [this.focusFrom, this.focusTo] = [this.focusFrom ?? at, undefined];
      if (/^Execution of '.*' complete\.\r?$/.test(text)) this.focusTo = at;
    }
    const shown = guestText(text.slice(0, lineBytes)) + (text.length > lineBytes ? TEXT_CUT : '');
    const failed = isPanic ?? text.includes('Kernel PANIC');
    if (shown && (failed || this.texts.affords(shown)))
      this.addInstant('console', at, lane, shown, failed);
  }

  private addInstant(
    kind: Instant['kind'],
    at: Moment,
    lane: OpenLane | undefined,
    text: string,
    failed = false,
  ): void {
    this.instants.push({ kind, at, lane: lane?.index, text, failed: failed || undefined });
  }

  private count(kind: Counter['kind'], name: string, at: Moment, value: number): void {
    const key = `${kind} ${name}`;
    const counter = this.counters.get(key) ?? {
      kind,
      name,
      points: kind === 'denials' ? [[0, 0]] : [],
    };
    this.counters.set(key, counter);
    counter.points.push([at, value]);
  }
}

/** A write that is denied returns 0, and no error. `exit` and `halt` fail by returning at all. */
function hasFailed({ name, args, result }: EventOf<'syscall-return'>): boolean {
  return (
    name === 'exit' ||
    name === 'halt' ||
    result === -1 ||
    (result === false && !/^(isdir|readdir)$/.test(name)) ||
    (name === 'write' && result === 0 && args[2] !== 0)
  );
}

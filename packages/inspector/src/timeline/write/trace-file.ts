import { TIMELINE_LIMITS } from '../limits.js';
import { visible } from '../stored-text.js';
import { cyclesOf, type Moment, threadTitle, type Timeline } from '../timeline.js';
import { entriesThatFit, LEFT_OUT, type Report, type ReportEntry } from './report.js';

/** An event of the Trace Event format, but for its process. */
interface TraceEvent {
  readonly ph: 'M' | 'X' | 'i' | 's' | 'f' | 'C';
  readonly name: string;
  readonly [member: string]: unknown;
}

const FORMAT_VERSION = 1;
/** In nanoseconds: room for a slice, the end of a flow inside it, and a gap. */
const LEAST_STEP = 5;
const TOO_LARGE = `This run is left out, since a trace holds at most ${TIMELINE_LIMITS.traceBytes >> 20} MB.`;

/** The numbers that a run's process, its first track and its first flow have in the file. */
interface Ids {
  readonly pid: number;
  readonly tid: number;
  readonly flow: number;
}

interface TracedRun extends Ids {
  readonly entry: ReportEntry;
  readonly title: string;
  readonly timeline: Timeline;
}

/** Runs take their turn at `budget`, which is in characters, as they do in a page. */
export function writeTrace(report: Report, budget: number = TIMELINE_LIMITS.traceBytes): string {
  const runs = runsOf(report);
  const fitting = entriesThatFit(report.entries);
  const texts = new Map<TracedRun, string>();
  for (const entry of fitting) {
    for (const run of runs.filter((it) => it.entry === entry)) {
      const text = textOf(run, budget);
      if (text === undefined) continue;
      budget -= text.length;
      texts.set(run, text);
    }
  }
  const caveats = runs.flatMap((run) => {
    const whyNot = fitting.has(run.entry) ? TOO_LARGE : LEFT_OUT;
    return (texts.has(run) ? run.timeline.caveats : [whyNot]).map((it) => `${run.title}: ${it}`);
  });
  const lines = runs.flatMap((run) => texts.get(run) ?? []);
  const otherData = JSON.stringify({
    pintosTraceVersion: FORMAT_VERSION,
    title: report.title,
    caveats,
  });
  return `{"displayTimeUnit":"ns","otherData":${otherData},"traceEvents":[\n${lines.join(',\n')}\n]}\n`;
}

function runsOf({ entries }: Report): TracedRun[] {
  // Perfetto's ids of threads and flows belong to the whole file.
  let next: Ids = {
    pid: 1,
    tid: entries.reduce((sum, { timelines }) => sum + timelines.length, 1),
    flow: 1,
  };
  return entries.flatMap((entry) =>
    entry.timelines.map((timeline, boot) => {
      const { pid, tid, flow } = next;
      const { name, timelines } = entry;
      const title = visible(timelines.length > 1 ? `${name}, boot ${boot + 1}` : name);
      next = {
        pid: pid + 1,
        tid: tid + 2 * timeline.lanes.length,
        flow: flow + timeline.arrows.length,
      };
      return { pid, tid, flow, entry, title, timeline };
    }),
  );
}

/** Undefined if it would take more than `room` characters. */
function textOf(run: TracedRun, room: number): string | undefined {
  const lines: string[] = [];
  for (const event of eventsOf(run)) {
    const line = JSON.stringify({ pid: run.pid, ...event });
    if ((room -= line.length + 2) < 0) return undefined;
    lines.push(line);
  }
  return lines.join(',\n');
}

/** Slices on one track must nest, so a thread has one for its states and one for its calls. */
function* eventsOf({ timeline, title, pid, ...first }: TracedRun): Generator<TraceEvent> {
  const { lanes, states, texts, instants, arrows, counters } = timeline;
  const nanoseconds = nanosecondsOf(timeline);
  const end = nanoseconds.length - 1;
  const ts = (at: Moment): number => nanoseconds[at] / 1000;
  const slice = (from: Moment, to: Moment): { ph: 'X'; ts: number; dur: number } => ({
    ph: 'X',
    ts: ts(from),
    // A reader that adds floating-point numbers would see slices that touch as overlapping.
    dur: (nanoseconds[to] - nanoseconds[from] - 1) / 1000,
  });
  const stateTrack = (lane: number): number => first.tid + 2 * lane;

  yield metadata('process_name', pid, { name: title });
  for (const [index, lane] of lanes.entries()) {
    const tid = stateTrack(index);
    yield metadata('thread_name', tid, { name: threadTitle(lane) });
    yield metadata('thread_sort_index', tid, { sort_index: tid });
    for (const [at, [from, state]] of lane.spans.entries()) {
      const { name, text, where } = states[state];
      const to = lane.spans.at(at + 1)?.[0] ?? (name === 'DYING' ? from + 1 : end);
      yield { ...slice(from, to), tid, cat: 'state', name: text, args: where && { where } };
    }
    if (lane.calls.length === 0) continue;
    yield metadata('thread_name', tid + 1, { name: `${threadTitle(lane)} calls` });
    yield metadata('thread_sort_index', tid + 1, { sort_index: tid + 1 });
    for (const [from, to, text] of lane.calls) {
      const [name] = texts[text].split('(');
      yield { ...slice(from, to), tid: tid + 1, cat: 'syscall', name, args: { call: texts[text] } };
    }
  }
  for (const { kind, at, lane, text } of instants) {
    const place = lane === undefined ? { tid: pid, s: 'p' } : { tid: stateTrack(lane), s: 't' };
    yield { ph: 'i', ts: ts(at), ...place, cat: kind, name: text };
  }
  for (const [index, { kind, from, to, text }] of arrows.entries()) {
    for (const [ph, [lane, at]] of [
      ['s', from],
      ['f', to],
    ] as const) {
      // A flow joins two slices, so each end has a small one of its own. They must not coincide.
      const place = {
        ts: (nanoseconds[at] + (ph === 's' ? 1 : 2)) / 1000,
        tid: stateTrack(lane),
        cat: 'arrow',
        name: kind,
      };
      yield { ph: 'X', ...place, dur: 0.001, args: { text } };
      yield { ph, ...place, id: first.flow + index, bp: ph === 'f' ? 'e' : undefined };
    }
  }
  for (const { kind, name, points } of counters) {
    const [chart, series] =
      kind === 'pages' ? [`${name} pool`, 'free pages'] : [name, 'write denials'];
    for (const [at, value] of points) {
      yield { ph: 'C', ts: ts(at), tid: pid, cat: kind, name: chart, args: { [series]: value } };
    }
  }
}

/** Events of one cycle are put a few nanoseconds apart, so that a viewer keeps their order. */
function nanosecondsOf(timeline: Timeline): Float64Array {
  let last = -LEAST_STEP;
  return cyclesOf(timeline).map(
    (cycle) => (last = Math.max(last + LEAST_STEP, Math.round((cycle / timeline.clockRate) * 1e9))),
  );
}

function metadata(name: string, tid: number, args: object): TraceEvent {
  return { ph: 'M', ts: 0, tid, cat: '__metadata', name, args };
}

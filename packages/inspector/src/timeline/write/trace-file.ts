import { visible } from '../stored-text.js';
import { cyclesOf, type Moment, threadTitle, type Timeline } from '../timeline.js';
import { entriesThatFit, LEFT_OUT, type Report } from './report.js';

/** An event of the Trace Event format, but for its process. */
interface TraceEvent {
  readonly ph: 'M' | 'X' | 'i' | 's' | 'f' | 'C';
  readonly name: string;
  readonly [member: string]: unknown;
}

const FORMAT_VERSION = 1;
/** In nanoseconds: room for a slice, the end of a flow inside it, and a gap. */
const LEAST_STEP = 5;

/** A report's timelines in the Trace Event format, each run as a process. */
export function traceFile(report: Report): string {
  const fitting = entriesThatFit(report.entries);
  const lines: string[] = [];
  const caveats: string[] = [];
  let pid = 0;
  // Perfetto's ids of threads and flows belong to the whole file.
  const ids = { tid: report.entries.reduce((sum, it) => sum + it.timelines.length, 1), flow: 1 };
  for (const entry of report.entries) {
    const { name, timelines } = entry;
    if (!fitting.has(entry)) {
      caveats.push(`${name}: ${LEFT_OUT}`);
      continue;
    }
    for (const [boot, timeline] of timelines.entries()) {
      const title = visible(timelines.length > 1 ? `${name}, boot ${boot + 1}` : name);
      pid++;
      const events = [
        metadata('process_name', pid, { name: title }),
        ...eventsOf(timeline, pid, { ...ids }),
      ];
      for (const event of events) lines.push(JSON.stringify({ pid, ...event }));
      caveats.push(...timeline.caveats.map((caveat) => `${title}: ${caveat}`));
      ids.tid += 2 * timeline.lanes.length;
      ids.flow += timeline.arrows.length;
    }
  }
  const otherData = JSON.stringify({
    pintosTraceVersion: FORMAT_VERSION,
    title: report.title,
    caveats,
  });
  return `{"displayTimeUnit":"ns","otherData":${otherData},"traceEvents":[\n${lines.join(',\n')}\n]}\n`;
}

/** Slices on one track must nest, so a thread has one for its states and one for its calls. */
function* eventsOf(
  timeline: Timeline,
  pid: number,
  first: { tid: number; flow: number },
): Generator<TraceEvent> {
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
    const [title, series] =
      kind === 'pages' ? [`${name} pool`, 'free pages'] : [name, 'write denials'];
    for (const [at, value] of points) {
      yield { ph: 'C', ts: ts(at), tid: pid, cat: kind, name: title, args: { [series]: value } };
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

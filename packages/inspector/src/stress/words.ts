// Schedules and searches as text.
import type { Frame, Stack } from '../findings.js';
import { printable } from '../words/explain.js';
import { counted, place, position } from '../words/phrases.js';
import type { Episode, Survey } from './plan.js';
import { TIMED_TICKS } from './search/plans.js';

const MAX_OTHERS = 3;
const MAX_FRAMES = 5;
/** A thread is nearly always stopped inside one of these. The line that called them says more. */
const SUPPORT =
  /^(lib\/|tests\/lib\.c$|threads\/(synch|interrupt|thread|malloc|palloc)\.c$)|\.[hS]$/;

/** `diskSeconds` is the longest that a disk operation takes, if the schedule sets it. */
export function scheduleWords(
  episodes: readonly Episode[],
  diskSeconds: number | undefined,
): string[] {
  const needs = [
    ...(episodes.length > 0 ? [counted(episodes.length, 'preemption')] : []),
    ...(diskSeconds === undefined ? [] : [diskPhrase(diskSeconds)]),
  ];
  const heading = `The schedule has ${needs.join(', and ') || 'nothing'}${episodes.length > 0 ? ':' : '.'}`;
  return [heading, ...episodes.flatMap(episodeWords)].map(printable);
}

export function markOf({ at, stack }: Episode): { at: number; label: string } {
  const frame = ownFrame(stack);
  return { at, label: printable(frame ? `preempted at ${position(frame)}` : 'preempted') };
}

/** What a search could not do. */
export function blindWords({ blind }: Survey): string[] {
  return blind === undefined
    ? []
    : [printable(`Ticks fell at random and were not aimed: ${blind}.`)];
}

/** What a search did not count against the kernel. */
export function excuseWords({ regime }: Survey, excused: number): string[] {
  if (regime === 'timed') {
    return [
      `It may count ticks, so a run added at most ${TIMED_TICKS}, and only a crash or a hang counts.`,
    ];
  }
  if (excused === 0) return [];
  const runs = counted(excused, 'run');
  return regime === 'in-kernel'
    ? [`In ${runs} its output only came in another order, which the timer may decide.`]
    : [
        `In ${runs} a program that failed to load printed its exit message later than the checker allows.`,
        'That message is optional, so this is not counted. To be safe, print it before waking the parent.',
      ];
}

function diskPhrase(seconds: number): string {
  if (seconds < 0.00002) return 'a disk that answers at once';
  return `a disk that takes up to ${Number((seconds * 1000).toPrecision(2))} ms`;
}

function episodeWords({ thread, stack, call, others, ticks }: Episode): string[] {
  const frame = ownFrame(stack);
  const where = frame ? ` at ${place(frame)}` : call ? ` in ${call}` : '';
  const who = thread === undefined ? 'A thread' : `\`${thread}\``;
  const length = counted(ticks, 'tick');
  const rest = others.length > 0 ? `${meanwhile(others, thread)} (${length})` : ` for ${length}`;
  const sentence =
    ticks === 1 && others.length === 0
      ? `${who} was interrupted by a tick${where}.`
      : `${who} was preempted${where}${rest}.`;
  const frames = stack.filter(({ file }) => file !== undefined);
  const shown = frames.slice(0, Math.max(MAX_FRAMES, frame ? frames.indexOf(frame) + 1 : 0));
  return [`  ${sentence}`, ...(shown.length > 1 ? shown.map((each) => `    ${place(each)}`) : [])];
}

function meanwhile(others: Episode['others'], held: string | undefined): string {
  const alike = new Map<string, Episode['others']>();
  for (const other of others) {
    const key = JSON.stringify([other.name, other.relation, other.exited]);
    alike.set(key, [...(alike.get(key) ?? []), other]);
  }
  const groups = [...alike.values()];
  const clauses = groups.slice(0, MAX_OTHERS).map((group) => ranPhrase(group, held));
  const more = groups.slice(MAX_OTHERS).flat().length;
  if (more > 0) clauses.push(`${counted(more, 'more thread')} ran`);
  return clauses
    .map((clause, index) => `, ${index === clauses.length - 1 ? 'and ' : ''}${clause}`)
    .join('');
}

function ranPhrase(
  [{ name, relation, exited }, ...more]: Episode['others'],
  held: string | undefined,
): string {
  const isNamesake = name !== undefined && name === held;
  const named = name === undefined ? [] : [`\`${name}\``];
  if (more.length > 0) {
    const kind = relation ? 'children' : isNamesake ? 'other threads' : 'threads';
    const who = [more.length + 1, kind, ...named].join(' ');
    return `${who} ran${exited ? ' to their exits' : ''}`;
  }
  const kind = relation ? [`its ${relation}`] : isNamesake ? ['another'] : [];
  const who = [...kind, ...named].join(' ') || 'a thread';
  return `${who} ran${exited ? ' to its exit' : ''}`;
}

function ownFrame(stack: Stack): Frame | undefined {
  return stack.find(({ file }) => file !== undefined && !SUPPORT.test(file)) ?? stack.at(0);
}

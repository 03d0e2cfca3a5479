import type { FindingOf, Loop, Waiter } from '../findings.js';
import { callText, capitalized, duringCall, place, threadPhrase } from './phrases.js';
import { stackTable } from './stack-table.js';

const MAX_THREADS = 6;

export function hangWords({ deadlock, loops, waiters }: FindingOf<'hang'>): string[] {
  // Those that wait for a lock come first: the others are mostly parents that wait for them.
  const ordered = waiters.toReversed().toSorted((a, b) => +(b.on === 'lock') - +(a.on === 'lock'));
  const entries = [...loops.map(loopWords), ...ordered.map(waiterWords)];
  const distinct = [...new Map(entries.map((lines) => [lines.join('\n'), lines])).values()];
  const shown = distinct.slice(0, MAX_THREADS);
  const more = entries.length - shown.length;
  return [
    ...(loops.length > 0
      ? []
      : [
          deadlock
            ? 'Deadlock: every thread is blocked.'
            : 'The run ended with its threads waiting.',
        ]),
    ...shown.flat(),
    ...(more > 0 ? [`And ${more} more.`] : []),
    ...remedy(deadlock, waiters),
  ];
}

function loopWords(loop: Loop): string[] {
  const { thread, inUserProgram, interruptsOff, stack } = loop;
  const program = thread === undefined ? 'A user program' : `User program "${thread}"`;
  const who = inUserProgram ? program : capitalized(threadPhrase(thread));
  return [
    `${who} was still in a loop when the run was stopped${interruptsOff ? ', with interrupts off' : ''}.`,
    ...stackTable(stack, { rows: 4 }),
    ...duringCall(loop),
  ];
}

function waiterWords({ thread, tid, call, on, object, stack, holder }: Waiter): string[] {
  const named = object === undefined ? `a ${on}` : `${on} ${object}`;
  const state =
    { timer: 'sleeps', console: 'waits for console input', unknown: 'is blocked' }[on as string] ??
    `waits for ${named}`;
  const held = holder && [
    `  It is held by ${threadPhrase(holder.thread)}${numbered(holder.tid)}`,
    holder.since ? `, since ${place(holder.since.at(0))}` : '',
    holder.exited ? ', which exited without releasing it.' : '.',
  ];
  return [
    `${capitalized(threadPhrase(thread))}${numbered(tid)} ${state}${call ? `, during ${callText(call)}` : ''}.`,
    ...stackTable(stack, { rows: 2 }),
    ...(held ? [held.join('')] : []),
  ];
}

function numbered(tid: number | undefined): string {
  return tid === undefined ? '' : ` (tid ${tid})`;
}

function remedy(deadlock: boolean, waiters: readonly Waiter[]): string[] {
  if (waiters.some(({ holder }) => holder?.exited)) {
    return ['Release locks on every path out of a thread, also when its process is killed.'];
  }
  if (!deadlock) return [];
  return waiters.some(({ on }) => on === 'lock')
    ? ['Take locks in one order, and hold none while waiting for a thread that needs it.']
    : ['Look for a path that leaves out the sema_up or signal, such as an early exit.'];
}

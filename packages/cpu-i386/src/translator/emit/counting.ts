// What a local translation counts, in the words of `Counters`.

import { ExitReason } from '../exit.js';
import { type Code, load, returnWith, sequence, store, when } from '../wasm/code.js';
import { add, lessOrEqual } from '../wasm/expressions.js';
import type { Emitter } from './emitter.js';

export function count(counter: number, step: number): Code {
  return store(4, 0, counter, add(load(4, 0, counter), step));
}

/** Returns at once if the countdown has run out. */
export function countEntry(e: Emitter, countdown: number): Code {
  const hot = lessOrEqual(load(4, 0, countdown), 0);
  return sequence([when(hot, [returnWith(e.exit(ExitReason.Hot))]), count(countdown, -1)]);
}

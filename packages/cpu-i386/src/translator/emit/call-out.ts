import { Word } from '../../state/layout.js';
import { NOT_TRANSLATED } from '../exit.js';
import { CALL_OUT } from '../runtime.js';
import { call, later, returnWith, when } from '../wasm/code.js';
import { isZero } from '../wasm/expressions.js';
import type { Emitter } from './emitter.js';
import { FlagKind } from './flags.js';
import { storeWord } from './locals.js';
import { Path } from './path.js';

/**
 * Has the interpreter do the current instruction, with the whole state in memory. It may throw, and
 * it may change anything, so nothing that was known before is known after. The budget must be up to
 * date. `index` is that of the instruction among the call-outs.
 */
export function emitCallOut(e: Emitter, index: number): void {
  e.emit(later(() => e.epilogue()));
  e.emit(storeWord(Word.Eip, e.eip));
  e.emit(when(isZero(call(CALL_OUT, index)), [returnWith(NOT_TRANSLATED)]));
  e.emit(later(() => e.prologue()));
  e.path = new Path();
  e.path.flags = FlagKind.Resolved;
}

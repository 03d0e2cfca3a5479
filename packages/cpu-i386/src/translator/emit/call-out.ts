import type { Instruction } from '../../decoder/instruction.js';
import { Word } from '../../state/layout.js';
import { NOT_TRANSLATED } from '../exit.js';
import { Shared } from '../hub.js';
import { isPlainRepeat } from '../instructions/select.js';
import { call, later, returnWith, sequence, when } from '../wasm/code.js';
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
export function emitCallOut(e: Emitter, instruction: Instruction, index: number): void {
  e.emit(later(() => e.epilogue()));
  const interpret = [
    storeWord(Word.Eip, e.eip),
    when(isZero(call(Shared.CallOut, index)), [returnWith(NOT_TRANSLATED)]),
  ];
  if (isPlainRepeat(instruction)) {
    const atOnce = instruction.mnemonic === 'movs' ? Shared.Copy : Shared.Fill;
    e.emit(when(isZero(call(atOnce, instruction.first.size)), interpret));
  } else {
    e.emit(sequence(interpret));
  }
  e.emit(later(() => e.prologue()));
  e.path = new Path();
  e.path.flags = FlagKind.Resolved;
}

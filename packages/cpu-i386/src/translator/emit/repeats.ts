// A whole `rep movs` or `rep stos` at once, on the state in memory. Compilers make these of `memcpy`
// and `memset`, and most are so short that the way to the interpreter would be the larger cost.
// Each is the start of a function of an item's size. In any unusual case it returns 0, having
// changed nothing.

import { Flag } from '../../state/architecture.js';
import { Page, Word } from '../../state/layout.js';
import {
  type Code,
  copyBytes,
  fillBytes,
  get,
  returnWith,
  sequence,
  set,
  when,
} from '../wasm/code.js';
import {
  above,
  add,
  and,
  below,
  isZero,
  lessOrEqual,
  multiply,
  shiftLeft,
  subtract,
  xor,
} from '../wasm/expressions.js';
import { tlbEntry } from './access-check.js';
import { ALLOWANCE } from './budget.js';
import { loadWord, storeWord } from './locals.js';

const enum Local {
  Size,
  Bytes,
  Entry,
  /** Offsets in the CPU's memory. */
  From,
  To,
}

const COUNT = loadWord(Word.Ecx);
const BYTES = get(Local.Bytes);

export function copyRun(): Code {
  const [from, to] = [get(Local.From), get(Local.To)];
  const readsItsOwnOutput = below(subtract(to, from), BYTES);
  return sequence([
    measure(),
    locate(Local.From, Word.Esi, Word.DirectRead),
    locate(Local.To, Word.Edi, Word.DirectWrite),
    refuseIf(readsItsOwnOutput),
    copyBytes(to, from, BYTES),
    advance(Word.Esi),
    finish(),
  ]);
}

/** Only for an item whose bytes are all the same. */
export function fillRun(): Code {
  const value = loadWord(Word.Eax);
  const differences = xor(value, multiply(and(value, 0xff), 0x01010101));
  return sequence([
    refuseIf(shiftLeft(differences, subtract(32, shiftLeft(get(Local.Size), 3)))),
    measure(),
    locate(Local.To, Word.Edi, Word.DirectWrite),
    fillBytes(get(Local.To), value, BYTES),
    finish(),
  ]);
}

function refuseIf(condition: Code): Code {
  return when(condition, [returnWith(0)]);
}

/** Each item counts as an instruction, and translated code must have enough left to go on. */
function measure(): Code {
  return sequence([
    refuseIf(and(loadWord(Word.Eflags), Flag.DF)),
    refuseIf(isZero(COUNT)),
    refuseIf(above(COUNT, Page.Size)),
    refuseIf(lessOrEqual(loadWord(Word.Budget), add(COUNT, ALLOWANCE))),
    set(Local.Bytes, multiply(COUNT, get(Local.Size))),
  ]);
}

function locate(local: Local, pointer: Word, access: Word): Code {
  const linear = loadWord(pointer);
  return sequence([
    refuseIf(above(add(and(linear, Page.OffsetMask), BYTES), Page.Size)),
    set(Local.Entry, tlbEntry(linear)),
    refuseIf(isZero(and(get(Local.Entry), loadWord(access)))),
    set(local, xor(linear, and(get(Local.Entry), Page.FrameMask))),
  ]);
}

function advance(pointer: Word): Code {
  return storeWord(pointer, add(loadWord(pointer), BYTES));
}

function finish(): Code {
  return sequence([
    advance(Word.Edi),
    storeWord(Word.Budget, subtract(loadWord(Word.Budget), COUNT)),
    storeWord(Word.Ecx, 0),
  ]);
}

// The functions that all of a CPU's translations share: the ways in, between and out.

import { Access, Word } from '../state/layout.js';
import { Emitter } from './emit/emitter.js';
import { resolveFlags } from './emit/flags.js';
import { loadWord, Local, storeWord } from './emit/locals.js';
import { copyRun, fillRun } from './emit/repeats.js';
import { NOT_TRANSLATED } from './exit.js';
import { addressOf, likelySlot } from './lookup.js';
import {
  call,
  type Code,
  get,
  returnWith,
  sequence,
  set,
  tailCallIndirect,
  when,
} from './wasm/code.js';
import { type EncodedFunction, encodeFunction } from './wasm/encode.js';
import { notEqual } from './wasm/expressions.js';

/** Their numbers in every module. Each takes one parameter. */
export const enum Shared {
  /** The host's: does the instruction of a call-out, and returns 1 if the translation may go on. */
  Interpret,
  /** Goes on at an address. */
  Jump,
  /** `Interpret`, for a translation. */
  CallOut,
  /** These take an item's size, and return 1 if they have done a whole `rep movs` or `rep stos`. */
  Copy,
  Fill,
}

export const SHARED_NAMES: readonly string[] = ['interpret', 'jump', 'callOut', 'copy', 'fill'];

/** Those from `Shared.Jump` on, then `enter`, which starts at EIP, and `miss`, which is for slot 0. */
export function hubFunctions(): EncodedFunction[] {
  const shared = (number: Shared, ...body: Code[]): EncodedFunction =>
    encodeFunction(
      SHARED_NAMES[number],
      { parameters: 1, i32: Local.Wide, i64: 0 },
      sequence(body),
    );
  const enter = sequence([call(Shared.Jump, loadWord(Word.Eip)), settleFlags()]);
  return [
    shared(Shared.Jump, jump()),
    shared(Shared.CallOut, get(0), settleFlags(), call(Shared.Interpret)),
    shared(Shared.Copy, copyRun(), settleFlags(), 1),
    shared(Shared.Fill, fillRun(), settleFlags(), 1),
    encodeFunction('enter', { parameters: 0, i32: Local.Wide, i64: 0 }, enter),
    encodeFunction('miss', { parameters: 0, i32: 0, i64: 0 }, NOT_TRANSLATED),
  ];
}

function jump(): Code {
  const [eip, slot] = [0, 1];
  return sequence([
    storeWord(Word.Eip, get(eip)),
    set(slot, likelySlot(get(eip))),
    when(notEqual(addressOf(get(slot)), get(eip)), [returnWith(NOT_TRANSLATED)]),
    tailCallIndirect(get(slot)),
  ]);
}

/** Brings the flags in memory into the form that the interpreter needs. */
function settleFlags(): Code {
  const e = new Emitter(0, Access.SupervisorRead);
  resolveFlags(e);
  return sequence([e.prologue(), ...e.statements, e.epilogue()]);
}

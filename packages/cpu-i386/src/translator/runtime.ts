// What all of a CPU's translations share: the table of their functions, and the way in and between.
//
// Only this module imports the table. V8 copies a table into every instance that imports it, and
// never frees such an instance.

import { Access, Region, Word } from '../state/layout.js';
import { Emitter } from './emit/emitter.js';
import { resolveFlags } from './emit/flags.js';
import { loadWord, Local, storeWord } from './emit/locals.js';
import { NOT_TRANSLATED } from './exit.js';
import { call, type Code, get, load, sequence, set, tailCallIndirect } from './wasm/code.js';
import { type EncodedFunction, encodeFunction, encodeModule } from './wasm/encode.js';
import { and, equal, or, select, shiftLeft } from './wasm/expressions.js';

export const SLOTS = 1 << 13;
/** The numbers of `jump(eip)` and `callOut(index)` in the modules that import them. */
export const JUMP = 0;
export const CALL_OUT = 1;
/** The runtime's own module imports `interpret(index)`, and begins with `jump`. */
const enum Own {
  Interpret,
  Jump,
}

const LOOKUP_BITS = 16;
const ENTRY_SHIFT = 3;

/** Where in `Region.Lookup` an address and its slot would be, in words. User code has its own half. */
function lookupIndex(eip: number, access: Access): number {
  return 2 * ((eip & ((1 << LOOKUP_BITS) - 1)) | ((access & Access.UserRead) << (LOOKUP_BITS - 2)));
}

/** The same in bytes, for translated code. */
function lookupOffset(eip: Code, access: Code): Code {
  const half = shiftLeft(and(access, Access.UserRead), LOOKUP_BITS - 2);
  return shiftLeft(or(and(eip, (1 << LOOKUP_BITS) - 1), half), ENTRY_SHIFT);
}

/** Goes on at an address. Slot 0 stands for every address that has no translation. */
function jumpFunction(): EncodedFunction {
  const [eip, entry] = [0, 1];
  const found = equal(load(4, get(entry), Region.Lookup), get(eip));
  const body = sequence([
    storeWord(Word.Eip, get(eip)),
    set(entry, lookupOffset(get(eip), loadWord(Word.DirectRead))),
    tailCallIndirect(select(found, load(4, get(entry), Region.Lookup + 4), 0)),
  ]);
  return encodeFunction('jump', { parameters: 1, i32: 1, i64: 0 }, body);
}

/** Brings the flags in memory into the form that the interpreter needs. */
function settleFlags(): Code {
  const e = new Emitter(0, Access.SupervisorRead);
  resolveFlags(e);
  return sequence([e.prologue(), ...e.statements, e.epilogue()]);
}

function enterFunction(): EncodedFunction {
  const body = sequence([call(Own.Jump, loadWord(Word.Eip)), settleFlags()]);
  return encodeFunction('enter', { parameters: 0, i32: Local.Wide, i64: 0 }, body);
}

function callOutFunction(): EncodedFunction {
  const body = sequence([get(0), settleFlags(), call(Own.Interpret)]);
  return encodeFunction('callOut', { parameters: 1, i32: Local.Wide, i64: 0 }, body);
}

export class Runtime {
  /** Returns an exit's code, or `NOT_TRANSLATED`. */
  readonly enter: () => number;
  private readonly table: WebAssembly.Table;
  private readonly lookup: Int32Array;
  private readonly imports: WebAssembly.Imports;

  /**
   * `interpret` does the instruction of a call-out, and returns 1 if the translation may go on.
   * Throws where WebAssembly may not be compiled, or has no tail calls.
   */
  constructor(memory: WebAssembly.Memory, interpret: (index: number) => number) {
    const table = new WebAssembly.Table({ element: 'anyfunc', initial: SLOTS, maximum: SLOTS });
    const miss = encodeFunction('miss', { parameters: 0, i32: 0, i64: 0 }, NOT_TRANSLATED);
    const bytes = encodeModule({ table: true, functions: [{ name: 'interpret', parameters: 1 }] }, [
      jumpFunction(),
      callOutFunction(),
      enterFunction(),
      miss,
    ]);
    const module = new WebAssembly.Module(bytes);
    const { exports } = new WebAssembly.Instance(module, { host: { memory, table, interpret } });
    table.set(0, exports.miss);
    this.table = table;
    this.enter = exports.enter as () => number;
    this.lookup = new Int32Array(memory.buffer, Region.Lookup, 4 << LOOKUP_BITS);
    this.imports = { host: { memory, jump: exports.jump, callOut: exports.callOut } };
  }

  /**
   * Compiles functions as one module, and gives them to `done` in order. That happens later on a
   * browser's main thread, if it refuses to compile so much at once.
   */
  compile(functions: readonly EncodedFunction[], done: (compiled: unknown[]) => void): void {
    const imported = ['jump', 'callOut'].map((name) => ({ name, parameters: 1 }));
    const bytes = encodeModule({ table: false, functions: imported }, functions);
    const finish = ({ exports }: WebAssembly.Instance): void =>
      done(functions.map(({ name }) => exports[name]));
    try {
      finish(new WebAssembly.Instance(new WebAssembly.Module(bytes), this.imports));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      WebAssembly.instantiate(bytes, this.imports).then(
        ({ instance }) => finish(instance),
        () => {}, // the code stays interpreted
      );
    }
  }

  install(slot: number, compiled: unknown): void {
    this.table.set(slot, compiled);
  }

  /** Makes jumps to `eip` go to the slot. */
  link(eip: number, access: Access, slot: number): void {
    const index = lookupIndex(eip, access);
    this.lookup[index] = eip;
    this.lookup[index + 1] = slot;
  }

  uninstall(eip: number, access: Access, slot: number): void {
    if (this.lookup[lookupIndex(eip, access) + 1] === slot) this.link(eip, access, 0);
    this.table.set(slot, null);
  }
}

// From an address to the slot of its translation, in `Region.Lookup`: a 16-bit slot for each index,
// and then the address of each slot. A kernel's jumps go all over it, so it is kept dense.

import { Access, Region, Word } from '../state/layout.js';
import { loadWord } from './emit/locals.js';
import { type Code, load } from './wasm/code.js';
import { and, or, shiftLeft } from './wasm/expressions.js';

/** Slot 0 stands for every address that has no translation. */
export const SLOTS = 1 << 13;

const ADDRESS_BITS = 16;
const INDICES = 2 << ADDRESS_BITS;
const ADDRESSES = Region.Lookup + 2 * INDICES;

/** User code has its own half. */
function hostIndex(eip: number, access: Access): number {
  return (eip & ((1 << ADDRESS_BITS) - 1)) | ((access & Access.UserRead) << (ADDRESS_BITS - 2));
}

/** The same, for translated code. */
function indexOf(eip: Code, access: Code): Code {
  const half = shiftLeft(and(access, Access.UserRead), ADDRESS_BITS - 2);
  return or(and(eip, (1 << ADDRESS_BITS) - 1), half);
}

/** The slot is that of `eip` only if `addressOf` agrees. */
export function likelySlot(eip: Code): Code {
  return load(2, shiftLeft(indexOf(eip, loadWord(Word.DirectRead)), 1), Region.Lookup);
}

export function addressOf(slot: Code): Code {
  return load(4, shiftLeft(slot, 2), ADDRESSES);
}

export class Lookup {
  private readonly slots: Uint16Array;
  private readonly addresses: Int32Array;

  constructor({ buffer }: WebAssembly.Memory) {
    this.slots = new Uint16Array(buffer, Region.Lookup, INDICES);
    this.addresses = new Int32Array(buffer, ADDRESSES, SLOTS);
  }

  /** Makes jumps to `eip` go to the slot. */
  link(eip: number, access: Access, slot: number): void {
    this.slots[hostIndex(eip, access)] = slot;
    this.addresses[slot] = eip;
  }

  unlink(eip: number, access: Access, slot: number): void {
    const index = hostIndex(eip, access);
    if (this.slots[index] === slot) this.slots[index] = 0;
  }
}

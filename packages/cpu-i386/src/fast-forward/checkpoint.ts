import type { Core } from '../state/core.js';
import { Region, Word } from '../state/layout.js';

/** The TLB must have no more at a checkpoint. */
export const MAX_TLB_ENTRIES = 1 << 10;

/** Remembers a CPU's whole state, at a cost that does not depend on the size of its RAM. */
export class Checkpoint {
  private readonly words: Int32Array = new Int32Array(Word.Count);
  /** Page numbers and their entries, in turn. A guest can tell a stale entry from a fresh one. */
  private readonly tlb: Int32Array = new Int32Array(2 * MAX_TLB_ENTRIES);
  /** What each word of RAM that has been written since held before, by physical address. */
  private readonly overwritten: Map<number, number> = new Map();
  instructionCount: number = 0;

  constructor(private readonly core: Core) {}

  take(): void {
    const { state, tlb, tlbPages } = this.core;
    this.words.set(state);
    for (let i = 0; i < state[Word.TlbCount]; i++) {
      this.tlb[2 * i] = tlbPages[i];
      this.tlb[2 * i + 1] = tlb[tlbPages[i]];
    }
    this.overwritten.clear();
    this.instructionCount = this.core.instructionCount;
  }

  /** Must be told of every write to RAM, before it happens. */
  noteWrite(physical: number, size: number): void {
    for (let word = physical & ~3; word < physical + size; word += 4) {
      if (!this.overwritten.has(word)) this.overwritten.set(word, this.ramWord(word));
    }
  }

  /** Whether the CPU is back at the same instruction, at the same depth of calls. */
  get revisited(): boolean {
    const { state } = this.core;
    return state[Word.Eip] === this.words[Word.Eip] && state[Word.Esp] === this.words[Word.Esp];
  }

  /** Whether nothing differs but the instruction count. */
  get repeated(): boolean {
    const { state, tlb } = this.core;
    for (let word = 0; word < Word.Count; word++) {
      if (state[word] !== this.words[word] && word !== Word.Budget) return false;
    }
    for (const [physical, before] of this.overwritten) {
      if (this.ramWord(physical) !== before) return false;
    }
    for (let i = 0; i < 2 * state[Word.TlbCount]; i += 2) {
      if (tlb[this.tlb[i]] !== this.tlb[i + 1]) return false;
    }
    return true;
  }

  private ramWord(physical: number): number {
    return this.core.view.getInt32(Region.Ram + physical, true);
  }
}

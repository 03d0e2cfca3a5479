import { grouped } from '../../words/phrases.js';
import { TIMELINE_LIMITS } from '../limits.js';
import { embeddableJson, utf8Length } from '../stored-text.js';

export const TEXT_CUT = '…';
/** About what a page stores with each text. */
const TEXT_OVERHEAD = 48;

/** Holds a run's texts to their limit, and stores those of its system calls once each. */
export class TextStore {
  private readonly indexes = new Map<string, number>();
  private room: number = TIMELINE_LIMITS.textBytes;
  private hasCut = false;

  get texts(): string[] {
    return [...this.indexes.keys()];
  }

  get caveats(): string[] {
    const { textBytes, closingEvents } = TIMELINE_LIMITS;
    const caveat =
      `After ${textBytes >> 20} MB of text, console lines are left out and new system calls are ` +
      `shown as "${TEXT_CUT}", until the last ${grouped(closingEvents)} events.`;
    return this.hasCut ? [caveat] : [];
  }

  indexOf(text: string): number {
    const { indexes } = this;
    const stored = indexes.has(text) || this.affords(text) ? text : TEXT_CUT;
    return indexes.get(stored) ?? indexes.set(stored, indexes.size).size - 1;
  }

  /** Counts a text against the limit, or returns false if it must be left out. */
  affords(text: string): boolean {
    if (this.room < 0) {
      this.hasCut = true;
      return false;
    }
    this.room -= utf8Length(embeddableJson(text)) + TEXT_OVERHEAD;
    return true;
  }

  liftLimit(): void {
    this.room = Infinity;
  }
}

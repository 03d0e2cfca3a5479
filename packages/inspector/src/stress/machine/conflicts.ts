import type { Arrival } from './targets.js';

/** One instruction's use of memory. */
export interface Touch {
  readonly thread: number;
  readonly parent: number | undefined;
  /** How many threads have been born. */
  readonly births: number;
  readonly onOwnStack: boolean;
  /** A bit for each lock that is held. */
  readonly locks: number;
  /** The last moment before it at which a tick could have come. None in an interrupt handler. */
  readonly arrival: Arrival | undefined;
}

/**
 * Finds where two threads use one word in turn, one of them writes, and they hold no lock in common.
 * That is no proof of a race, only a place to try: most are ordered in some other way.
 */
export class Conflicts {
  private readonly words = new Map<number, { read?: Touch; write?: Touch }>();

  constructor(
    private readonly onConflict: (arrival: Arrival) => void,
    private readonly isDead: (thread: number) => boolean,
  ) {}

  add(address: number, access: 'read' | 'write', touch: Touch): void {
    let word = this.words.get(address >>> 2);
    if (!word) this.words.set(address >>> 2, (word = { read: undefined, write: undefined }));
    this.compare(word.write, touch);
    if (access === 'write') {
      this.compare(word.read, touch);
      word.write = touch;
      word.read = undefined;
    } else word.read = touch;
  }

  private compare(earlier: Touch | undefined, later: Touch): void {
    if (!earlier || earlier.thread === later.thread || earlier.locks & later.locks) return;
    // What a parent does before it creates a child cannot race with that child.
    if (earlier.thread === later.parent && earlier.births <= later.thread) return;
    if (earlier.onOwnStack && this.isDead(earlier.thread)) return;
    if (earlier.arrival) this.onConflict(earlier.arrival);
    if (later.arrival) this.onConflict(later.arrival);
  }
}

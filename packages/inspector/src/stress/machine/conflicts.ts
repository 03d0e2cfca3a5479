import type { Arrival } from './targets.js';

/** One instruction's use of memory. */
export interface Touch {
  readonly at: number;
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

interface Word {
  read: Touch | undefined;
  write: Touch | undefined;
  isShared: boolean;
  /** Kept until the word turns out to be shared. */
  windows: Arrival[] | undefined;
}

const WIDEST_WINDOW_CYCLES = 32;
const WINDOWS_KEPT = 8;

/**
 * Finds where two threads use one word in turn, one of them writes, and they hold no lock in common.
 * That is no proof of a race, only a place to try: most are ordered in some other way.
 *
 * Likelier still is a window: one thread uses such a word twice in a row, as in `count++`, and a
 * tick could come between.
 */
export class Conflicts {
  private readonly words = new Map<number, Word>();

  constructor(
    private readonly onConflict: (arrival: Arrival) => void,
    private readonly onWindow: (arrival: Arrival) => void,
    private readonly isDead: (thread: number) => boolean,
  ) {}

  add(address: number, access: 'read' | 'write', touch: Touch): void {
    let word = this.words.get(address >>> 2);
    if (!word) {
      word = { read: undefined, write: undefined, isShared: false, windows: undefined };
      this.words.set(address >>> 2, word);
    }
    this.noteWindow(word, access === 'write' ? (word.read ?? word.write) : word.write, touch);
    this.compare(word, word.write, touch);
    if (access === 'write') {
      this.compare(word, word.read, touch);
      word.write = touch;
      word.read = undefined;
    } else word.read = touch;
  }

  private noteWindow(word: Word, earlier: Touch | undefined, later: Touch): void {
    const { arrival } = later;
    if (!arrival?.contended || later.onOwnStack || earlier?.thread !== later.thread) return;
    if (earlier.arrival === arrival || later.at - earlier.at > WIDEST_WINDOW_CYCLES) return;
    if (word.isShared) this.onWindow(arrival);
    else if ((word.windows ??= []).length < WINDOWS_KEPT) word.windows.push(arrival);
  }

  private compare(word: Word, earlier: Touch | undefined, later: Touch): void {
    if (!earlier || earlier.thread === later.thread || earlier.locks & later.locks) return;
    // What a parent does before it creates a child cannot race with that child.
    if (earlier.thread === later.parent && earlier.births <= later.thread) return;
    if (earlier.onOwnStack && this.isDead(earlier.thread)) return;
    if (earlier.arrival) this.onConflict(earlier.arrival);
    if (later.arrival) this.onConflict(later.arrival);
    for (const arrival of word.windows ?? []) this.onWindow(arrival);
    word.windows = undefined;
    word.isShared = true;
  }
}

import { Page } from '../state/layout.js';
import type { Block } from './block.js';

/** Bytes at a place in a page. */
export interface Span {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Something that is valid only while a frame holds its spans. */
export interface Dependant {
  readonly spans: readonly Span[];
  revoke(): void;
}

/** Whether the page that begins at `memory[start]` has the span's bytes. */
export function holdsSpan(memory: Uint8Array, start: number, { offset, bytes }: Span): boolean {
  const at = start + offset;
  for (let i = 0; i < bytes.length; i++) if (memory[at + i] !== bytes[i]) return false;
  return true;
}

const COVERED = 0xff;

/** What has been made from the code in one frame of RAM. It is good for any frame that `isIn` accepts. */
export class CodePage {
  /** What `fingerprintOf` gave for its first frame. */
  fingerprint: number = 0;
  /** The offsets between which its code lies. */
  start: number = Page.Size;
  end: number = 0;
  /** Whether it has ever had a marked block, which belongs to one frame. */
  hooked: boolean = false;
  readonly dependants: Set<Dependant> = new Set();
  /** From 1 on. Each place is for one offset, which `places` maps to it. */
  private blocks: (Block | undefined)[] = [undefined];
  private readonly places: Uint16Array;
  /** `COVERED` for each byte that a block or dependant rests on; and those bytes. */
  private readonly covered: Uint8Array;
  private readonly contents: Uint8Array;
  /** Those two, one after the other. */
  private readonly words: Int32Array;

  constructor() {
    const buffer = new ArrayBuffer(4 * Page.Size);
    this.covered = new Uint8Array(buffer, 0, Page.Size);
    this.contents = new Uint8Array(buffer, Page.Size, Page.Size);
    this.words = new Int32Array(buffer, 0, Page.Size / 2);
    this.places = new Uint16Array(buffer, 2 * Page.Size, Page.Size);
  }

  get entries(): number {
    return this.blocks.length - 1 + this.dependants.size;
  }

  blockAt(offset: number): Block | undefined {
    return this.blocks[this.places[offset]];
  }

  /** It takes the place of any other at its offset. */
  addBlock(block: Block): void {
    this.blocks[(this.places[block.offset] ||= this.blocks.length)] = block;
    this.hooked ||= block.hooked;
    this.cover(block);
  }

  removeBlocks(unwanted: (block: Block) => boolean): void {
    this.blocks = this.blocks.map((block) => (block && unwanted(block) ? undefined : block));
  }

  addDependant(dependant: Dependant): void {
    for (const span of dependant.spans) this.cover(span);
    this.dependants.add(dependant);
  }

  coversAny(offset: number, length: number): boolean {
    const end = Math.min(offset + length, this.end);
    for (let i = Math.max(offset, this.start); i < end; i++) if (this.covered[i] !== 0) return true;
    return false;
  }

  /** Whether the page that begins at `memory[first]` has every byte that this rests on. */
  isIn(memory: Int32Array, first: number): boolean {
    const { words } = this;
    const end = (this.end + 3) >> 2;
    for (let i = this.start >> 2; i < end; i++) {
      if (((memory[first + i] ^ words[Page.Size / 4 + i]) & words[i]) !== 0) return false;
    }
    return true;
  }

  revokeDependants(): void {
    for (const dependant of this.dependants) dependant.revoke();
  }

  /** Makes it ready for other code. Its dependants must have been revoked. */
  clear(): void {
    this.covered.fill(0, this.start, this.end);
    this.places.fill(0, this.start, this.end);
    this.blocks = [undefined];
    this.dependants.clear();
    this.start = Page.Size;
    this.end = 0;
    this.hooked = false;
  }

  private cover({ offset, bytes }: Span): void {
    const { covered, contents } = this;
    for (let i = 0; i < bytes.length; i++) {
      covered[offset + i] = COVERED;
      contents[offset + i] = bytes[i];
    }
    this.start = Math.min(this.start, offset);
    this.end = Math.max(this.end, offset + bytes.length);
  }
}

import { refreshDirectAccess } from '../memory/tlb.js';
import type { Core } from '../state/core.js';
import { type Mode, Page, Region } from '../state/layout.js';
import type { Block } from './block.js';
import { BlockLibrary } from './block-library.js';
import { type CodePage, type Dependant, holdsSpan } from './code-page.js';
import { DormantPages } from './dormant-pages.js';

const enum Limit {
  /** Frames with code. */
  Pages = 2048,
  /** Their blocks and dependants. */
  Entries = 400_000,
  /** Instructions decoded for marked blocks, which are not in the library. */
  HookedInstructions = 40_000,
}

/**
 * The blocks that each frame of RAM is known to hold. A write to any of their bytes drops the whole
 * frame, which is plain memory again; its page and its blocks are kept for when the bytes come back.
 * A write to data beside them costs only the slow path.
 */
export class CodeCache {
  /** Set by each write to a frame with code that misses the code. The translator clears it. */
  writtenBesideCode: boolean = false;
  private readonly library: BlockLibrary = new BlockLibrary();
  private readonly dormant: DormantPages;
  /** By frame number; and the numbers of those that have one. */
  private readonly pages: (CodePage | undefined)[];
  private readonly frames: Set<number> = new Set();
  private readonly extents: Uint16Array;
  private entries: number = 0;
  private hookedInstructions: number = 0;

  constructor(private readonly core: Core) {
    const frames = core.ramSize >> Page.Shift;
    this.pages = new Array<undefined>(frames).fill(undefined);
    this.extents = new Uint16Array(core.bytes.buffer, Region.CodeExtents, 2 * frames);
    this.dormant = new DormantPages(core.words);
  }

  /** `physical` must be in RAM. */
  holdsCode(physical: number): boolean {
    return this.pages[physical >> Page.Shift] !== undefined;
  }

  /** The quick look-up, for an address in RAM. It may miss a block that `find` has. */
  findPlaced(physical: number, mode: Mode): Block | undefined {
    const block = this.pages[physical >> Page.Shift]?.blockAt(physical & Page.OffsetMask);
    return block !== undefined && block.mode === mode ? block : undefined;
  }

  /** The block at an address in plain RAM, if its bytes have been decoded before. */
  find(physical: number, mode: Mode): Block | undefined {
    const offset = physical & Page.OffsetMask;
    let block = this.findPlaced(physical, mode);
    if (block) return block;
    block = this.library.find(this.core.bytes, Region.Ram + physical - offset, offset, mode);
    if (!block || this.needsMark(physical, block)) return undefined;
    this.place(physical, block);
    return block;
  }

  /** Takes a block that has just been decoded. */
  add(physical: number, block: Block): void {
    if (this.library.isFull) {
      this.dropPages();
      this.library.prune();
    }
    block.hooked = this.needsMark(physical, block);
    if (block.hooked) {
      block.hookedAt = physical;
      this.hookedInstructions += block.count;
    } else {
      this.library.add(block);
    }
    this.place(physical, block);
  }

  /**
   * Whether a frame of plain RAM holds the dependant's spans, with no hook on them. If so, the
   * dependant is revoked before that changes.
   */
  vouchFor(frame: number, dependant: Dependant): boolean {
    if (this.pages[frame >> Page.Shift]?.dependants.has(dependant)) return true;
    const { bytes, instructionHooks } = this.core;
    for (const span of dependant.spans) {
      if (!holdsSpan(bytes, Region.Ram + frame, span)) return false;
      if (instructionHooks.covers(frame + span.offset, span.bytes.length)) return false;
    }
    const page = this.pageForEntry(frame);
    page.addDependant(dependant);
    this.publishExtent(frame, page);
    return true;
  }

  /** A range of RAM is about to change. */
  invalidate(physical: number, length: number): void {
    const end = physical + length;
    for (let start = physical; start < end; start = (start & Page.FrameMask) + Page.Size) {
      const page = this.pages[start >> Page.Shift];
      if (page === undefined) continue;
      if (page.coversAny(start & Page.OffsetMask, end - start)) this.dropPage(start >> Page.Shift);
      else this.writtenBesideCode = true;
    }
  }

  /** A range within one page has gained a hook. Its unmarked blocks go, to come back marked. */
  removeUnhooked(start: number, end: number): void {
    if (start >= this.core.ramSize) return;
    const page = this.pages[start >> Page.Shift];
    const first = start & Page.OffsetMask;
    if (!page?.coversAny(first, end - start)) return;
    page.removeBlocks(
      ({ hooked, offset, bytes }) =>
        !hooked && offset < first + end - start && offset + bytes.length > first,
    );
    page.revokeDependants();
    page.dependants.clear();
    this.core.endSlice();
  }

  /** A marked block that has lost its hooks goes, to come back unmarked. */
  reviewMark(block: Block): void {
    if (block.hookedAt < 0 || this.needsMark(block.hookedAt, block)) return;
    this.pages[block.hookedAt >> Page.Shift]?.removeBlocks((placed) => placed === block);
    this.core.endSlice();
  }

  dropPages(): void {
    for (const number of this.frames) this.dropPage(number);
    this.dormant.clear();
    this.entries = this.hookedInstructions = 0;
  }

  private needsMark(physical: number, block: Block): boolean {
    return this.core.instructionHooks.covers(physical, block.bytes.length);
  }

  private place(physical: number, block: Block): void {
    const page = this.pageForEntry(physical);
    page.addBlock(block);
    this.publishExtent(physical, page);
  }

  private publishExtent(physical: number, { start, end }: CodePage): void {
    const at = 2 * (physical >> Page.Shift);
    this.extents[at] = start;
    this.extents[at + 1] = end;
  }

  /** The caller adds an entry to it, and publishes its extent. */
  private pageForEntry(physical: number): CodePage {
    const full =
      this.entries > Limit.Entries ||
      this.frames.size > Limit.Pages ||
      this.hookedInstructions > Limit.HookedInstructions;
    if (full) this.dropPages();
    this.entries++;
    return this.pages[physical >> Page.Shift] ?? this.openPage(physical & Page.FrameMask);
  }

  private openPage(frame: number): CodePage {
    const hooked = this.core.instructionHooks.covers(frame, Page.Size);
    const page = this.dormant.take((Region.Ram + frame) >> 2, !hooked);
    this.pages[frame >> Page.Shift] = page;
    this.frames.add(frame >> Page.Shift);
    this.entries += page.entries;
    refreshDirectAccess(this.core, frame);
    return page;
  }

  private dropPage(number: number): void {
    const page = this.pages[number] as CodePage;
    this.entries -= page.entries;
    page.revokeDependants();
    this.dormant.add(page);
    this.pages[number] = undefined;
    this.frames.delete(number);
    refreshDirectAccess(this.core, number << Page.Shift);
    // One of its blocks may be executing.
    this.core.endSlice();
  }
}

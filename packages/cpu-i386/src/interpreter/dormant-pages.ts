import { Page } from '../state/layout.js';
import { CodePage } from './code-page.js';

const enum Limit {
  /** At some 20 kB each. When there would be more, all go. */
  Pages = 384,
  /** A page with fewer is as quickly made again. */
  Entries = 4,
  /** How many of those with the right fingerprint are compared. */
  Candidates = 3,
}

/** In words. Odd, so that it does not keep in step with a table. */
const SAMPLE_STRIDE = 61;

/** A cheap hash of the page that begins at `memory[first]`. */
function fingerprintOf(memory: Int32Array, first: number): number {
  let hash = 0;
  for (let i = 0; i < Page.Size / 4; i += SAMPLE_STRIDE)
    hash = Math.imul(hash ^ memory[first + i], 0x01000193);
  return hash >> 2;
}

/**
 * Code pages whose frames have been overwritten. A kernel that boots again, or a program that is
 * loaded again, gets each page of blocks and guards back for the price of one comparison.
 */
export class DormantPages {
  private readonly byFingerprint: Map<number, CodePage[]> = new Map();
  private readonly spare: CodePage[] = [];
  private count: number = 0;

  constructor(private readonly memory: Int32Array) {}

  /** A page for the frame that begins at `memory[first]`. It is empty unless `mayRevive`. */
  take(first: number, mayRevive: boolean): CodePage {
    const fingerprint = fingerprintOf(this.memory, first);
    const pages = mayRevive ? this.byFingerprint.get(fingerprint) : undefined;
    if (pages) {
      for (let i = pages.length - 1; i >= 0 && i >= pages.length - Limit.Candidates; i--) {
        if (!pages[i].isIn(this.memory, first)) continue;
        if (pages.length === 1) this.byFingerprint.delete(fingerprint);
        this.count--;
        return pages.splice(i, 1)[0];
      }
    }
    const page = this.spare.pop() ?? new CodePage();
    page.fingerprint = fingerprint;
    return page;
  }

  /** Its dependants must have been revoked. */
  add(page: CodePage): void {
    if (page.hooked || page.entries < Limit.Entries) return this.recycle(page);
    if (this.count === Limit.Pages) this.clear();
    this.count++;
    const pages = this.byFingerprint.get(page.fingerprint);
    if (pages) pages.push(page);
    else this.byFingerprint.set(page.fingerprint, [page]);
  }

  clear(): void {
    for (const pages of this.byFingerprint.values()) for (const page of pages) this.recycle(page);
    this.byFingerprint.clear();
    this.count = 0;
  }

  private recycle(page: CodePage): void {
    page.clear();
    if (this.spare.length < Limit.Pages) this.spare.push(page);
  }
}

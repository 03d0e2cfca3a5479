import type { Dependant, Span } from '../interpreter/code-page.js';
import { physicalAddress } from '../memory/tlb.js';
import type { Core } from '../state/core.js';
import { type Access, Page, Region } from '../state/layout.js';
import { SLOTS } from './lookup.js';

/** No TLB entry looks like this through a guard's mask. */
const REVOKED = -1;

/** The entries' guards, which every jump tests, lie together. */
export function guardOffset(slot: number, index: number): number {
  return Region.Guards + 4 * (index * SLOTS + slot);
}

/**
 * Ties one page of a translation to whichever frame holds its bytes. The guard's word has the TLB
 * entry under which they were last found, and translated code compares the two before it runs there.
 */
export class Guard implements Dependant {
  readonly spans: Span[] = [];

  constructor(
    private readonly core: Core,
    private readonly offset: number,
    private readonly page: number,
    private readonly access: Access,
  ) {
    this.revoke();
  }

  revoke(): void {
    this.core.view.setInt32(this.offset, REVOKED, true);
  }

  get isMapped(): boolean {
    return (this.core.tlb[this.page] & this.access) !== 0;
  }

  /** Makes the guard pass, if the page is mapped now and holds the right bytes. */
  renew(): boolean {
    const { tlb, view, code } = this.core;
    const entry = tlb[this.page] & (Page.FrameMask | this.access);
    if (view.getInt32(this.offset, true) === entry) return true;
    if (!this.isMapped || !code.vouchFor(physicalAddress(entry, this.page << Page.Shift), this))
      return false;
    view.setInt32(this.offset, entry, true);
    return true;
  }
}

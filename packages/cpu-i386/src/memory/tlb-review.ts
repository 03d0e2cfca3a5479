import { Cr0 } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { Access, Page, TlbEntry, Word } from '../state/layout.js';
import { allowedAccess, Pte } from './paging.js';
import { isRam, readRam } from './physical.js';
import { allowedBy, flushTlb, physicalAddress, refreshDirectAccess } from './tlb.js';

/** Beyond this, whatever has to go through the TLB would cost more than filling it again. */
const MAX_REVIEWED_ENTRIES = 192;
const USED = Pte.Present | Pte.Accessed;

/** A directory entry, through which some page that stayed is mapped. */
interface Table {
  readonly index: number;
  readonly pde: number;
}

/**
 * Flushes the TLB for a new CR3. A supervisor's page stays if a walk would give the same entry and
 * mark nothing, just as if it had been prefetched. That spares a kernel its misses at every switch.
 *
 * A page that has stayed once is not looked at again while its directory entry is the same and its
 * table has not been written to. So that such a write is seen, it takes the slow path.
 */
export class TlbReview {
  /** How many of the first pages in `Region.TlbPages` have stayed. */
  private stayed: number = 0;
  private tables: Table[] = [];

  constructor(private readonly core: Core) {}

  /** The caller must end the block that is executing. */
  reload(): void {
    const { core } = this;
    const { state, tlb, tlbPages } = core;
    const count = state[Word.TlbCount];
    const plain = state[Word.Cr0] & Cr0.PG && state[Word.A20Mask] === -1;
    if (!plain || count > MAX_REVIEWED_ENTRIES || core.mappedIo.regions.size > 0)
      return flushTlb(core);

    if (!this.hasSameTables()) this.forget();
    const known = this.tables.length;
    let { stayed } = this;
    for (let i = stayed; i < count; i++) {
      const page = tlbPages[i];
      if (this.stays(page, tlb[page])) tlbPages[stayed++] = page;
      else tlb[page] = 0;
    }
    state[Word.TlbCount] = this.stayed = stayed;
    for (let i = known; i < this.tables.length; i++) this.refresh(this.tables[i]);
  }

  /** Whether a range of RAM meets a table whose writes must be told to `forget`. */
  watches(physical: number, length: number): boolean {
    const { tables } = this;
    for (let i = 0; i < tables.length; i++) {
      const frame = tables[i].pde & Page.FrameMask;
      if (physical < frame + Page.Size && physical + length > frame) return true;
    }
    return false;
  }

  /** A table or a TLB entry is changing. */
  forget(): void {
    if (this.stayed === 0) return;
    const { tables } = this;
    this.stayed = 0;
    this.tables = [];
    for (const table of tables) this.refresh(table);
  }

  private hasSameTables(): boolean {
    const { tables } = this;
    for (let i = 0; i < tables.length; i++) {
      if (this.directoryEntry(tables[i].index) !== tables[i].pde) return false;
    }
    return true;
  }

  /** Watches the page's table if it does. */
  private stays(page: number, entry: number): boolean {
    if (entry & TlbEntry.Large || allowedBy(entry) & Access.User) return false;
    const index = page >> 10;
    const pde = this.directoryEntry(index);
    if ((pde & (USED | Pte.Large)) !== USED) return false;
    const pte = this.tableEntry(pde, page & 0x3ff);
    if ((pte & (USED | Pte.User)) !== USED) return false;
    const allowed = allowedAccess(pde & pte, this.core.state[Word.Cr0]);
    if (allowedBy(entry) !== (pte & Pte.Dirty ? allowed : allowed & Access.Reads)) return false;
    if (physicalAddress(entry, page << Page.Shift) !== (pte & Page.FrameMask)) return false;
    if (!this.hasTable(index)) this.tables.push({ index, pde });
    return true;
  }

  private hasTable(index: number): boolean {
    for (const table of this.tables) if (table.index === index) return true;
    return false;
  }

  private directoryEntry(index: number): number {
    return this.tableEntry(this.core.state[Word.Cr3], index);
  }

  /** 0 outside RAM. */
  private tableEntry(table: number, index: number): number {
    const physical = (table & Page.FrameMask) | (index << 2);
    return isRam(this.core, physical) ? readRam(this.core, physical, 4) : 0;
  }

  private refresh({ pde }: Table): void {
    refreshDirectAccess(this.core, pde & Page.FrameMask);
  }
}

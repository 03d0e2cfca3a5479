import { Cr0, Vector } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { type Fault, fault } from '../state/fault.js';
import { Access, Page, TlbEntry, Word } from '../state/layout.js';
import { readPhysical, writePhysical } from './physical.js';
import { emptyTlbEntry, fillTlb, largePagesEnabled, physicalAddress } from './tlb.js';

/** Bits of a page-directory or page-table entry. */
export const enum Pte {
  Present = 1 << 0,
  Writable = 1 << 1,
  User = 1 << 2,
  Accessed = 1 << 5,
  Dirty = 1 << 6,
  Large = 1 << 7,
  LargeReserved = 0x003fe000,
  LargeOffset = 0x003fffff,
}

/** Bits of a page fault's error code. */
const enum Cause {
  NotPresent = 0,
  Protection = 1 << 0,
  Write = 1 << 1,
  User = 1 << 2,
  ReservedBit = 1 << 3,
}

/** The physical address for an access to `linear`, or a page fault. */
export function translate(core: Core, linear: number, access: Access): number {
  const page = linear >>> Page.Shift;
  if (!(core.tlb[page] & (access << TlbEntry.AllowedShift))) walk(core, linear, access);
  return physicalAddress(core.tlb[page], linear);
}

/** Fills the TLB entry for `linear` from the page tables, and marks them accessed and dirty. */
function walk(core: Core, linear: number, access: Access): void {
  const { state } = core;
  const a20 = state[Word.A20Mask];
  if (!(state[Word.Cr0] & Cr0.PG)) {
    fillTlb(core, linear, linear & a20, Access.Reads | Access.Writes, false);
    return;
  }

  const pdeAddress = ((state[Word.Cr3] & Page.FrameMask) | ((linear >>> 22) << 2)) & a20;
  const pde = readPhysical(core, pdeAddress, 4);
  if (!(pde & Pte.Present)) throw pageFault(core, linear, access, Cause.NotPresent);

  // A large page's directory entry is its table entry too.
  const large = (pde & Pte.Large) !== 0 && largePagesEnabled(state);
  if (large && pde & Pte.LargeReserved)
    throw pageFault(core, linear, access, Cause.Protection | Cause.ReservedBit);
  const pteAddress = large
    ? pdeAddress
    : ((pde & Page.FrameMask) | ((linear >>> 10) & 0xffc)) & a20;
  const pte = readPhysical(core, pteAddress, 4);
  if (!(pte & Pte.Present)) throw pageFault(core, linear, access, Cause.NotPresent);

  let allowed = allowedAccess(pde & pte, state[Word.Cr0]);
  if (!(allowed & access)) throw pageFault(core, linear, access, Cause.Protection);

  const marked = pte | Pte.Accessed | (access & Access.Writes ? Pte.Dirty : 0);
  if (!(pde & Pte.Accessed)) writePhysical(core, pdeAddress, 4, pde | Pte.Accessed);
  if (marked !== pte) writePhysical(core, pteAddress, 4, marked);
  // The first write to a clean page has to come back here.
  if (!(marked & Pte.Dirty)) allowed &= Access.Reads;

  const physical = large ? (pde & ~Pte.LargeOffset) | (linear & Pte.LargeOffset) : pte;
  fillTlb(core, linear, physical & Page.FrameMask & a20, allowed, large);
}

/** The `Access` bits for the rights that both levels of the tables give. */
export function allowedAccess(rights: number, cr0: number): number {
  let allowed = Access.SupervisorRead;
  if (rights & Pte.Writable || !(cr0 & Cr0.WP)) allowed |= Access.SupervisorWrite;
  if (rights & Pte.User) allowed |= rights & Pte.Writable ? Access.User : Access.UserRead;
  return allowed;
}

function pageFault(core: Core, linear: number, access: Access, cause: number): Fault {
  core.state[Word.Cr2] = linear;
  emptyTlbEntry(core, linear >>> Page.Shift);
  const kind = (access & Access.Writes ? Cause.Write : 0) | (access & Access.User ? Cause.User : 0);
  return fault(core, Vector.PF, cause | kind);
}

// The TLB has one entry for each virtual page (see `TlbEntry`), and a list of those in use.

import { Cr4 } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { Access, Page, Region, TLB_CAPACITY, TlbEntry, Word } from '../state/layout.js';
import { isPlainRam } from './physical.js';

const PAGES_IN_LARGE_PAGE = 1024;

export function physicalAddress(entry: number, linear: number): number {
  return ((linear ^ (entry & Page.FrameMask)) - Region.Ram) | 0;
}

/** Maps the page of `linear` to that of `physical` for the `allowed` kinds of access. */
export function fillTlb(
  core: Core,
  linear: number,
  physical: number,
  allowed: number,
  large: boolean,
): void {
  const { state, tlb } = core;
  const page = linear >>> Page.Shift;
  const old = tlb[page];
  if (isSupervisors(old)) core.tlbReview.forget();
  if (old === 0) {
    if (state[Word.TlbCount] === TLB_CAPACITY) flushTlb(core);
    core.tlbPages[state[Word.TlbCount]++] = page;
  }
  tlb[page] =
    ((linear ^ (physical + Region.Ram)) & Page.FrameMask) |
    (allowed << TlbEntry.AllowedShift) |
    directBits(core, linear, physical, allowed) |
    (large ? TlbEntry.Large : 0) |
    TlbEntry.Listed;
  // The block that is executing may have been fetched through the old entry.
  const moved = ((old ^ tlb[page]) & Page.FrameMask) !== 0;
  if (allowedBy(old) & (moved ? TlbEntry.Direct : ~allowed)) core.endSlice();
  core.instructionHooks.noteMapping(linear, physical);
}

/** The `Direct` and `BesideCode` bits for a page. */
function directBits(core: Core, linear: number, physical: number, allowed: number): number {
  if (!isPlainRam(core, physical)) return 0;
  const direct = allowed & ~core.memoryHooks.watchedAccess(linear, physical);
  if (core.tlbReview.watches(physical & Page.FrameMask, Page.Size)) return direct & Access.Reads;
  if (!core.code.holdsCode(physical)) return direct;
  return (direct & Access.Reads) | ((direct & Access.Writes) << TlbEntry.BesideCodeShift);
}

export function flushTlb(core: Core): void {
  const { state, tlb, tlbPages } = core;
  for (let i = state[Word.TlbCount] - 1; i >= 0; i--) tlb[tlbPages[i]] = 0;
  state[Word.TlbCount] = 0;
  core.tlbReview.forget();
  core.endSlice();
}

/** The page stays in `Region.TlbPages`. */
export function emptyTlbEntry(core: Core, page: number): void {
  if (isSupervisors(core.tlb[page])) core.tlbReview.forget();
  core.tlb[page] &= TlbEntry.Listed;
}

/** Only such an entry can have outlived a load of CR3. */
function isSupervisors(entry: number): boolean {
  return (allowedBy(entry) & Access.Reads) === Access.SupervisorRead;
}

/** Forgets the page of `linear`, all 4 MB of it if it is large. */
export function flushTlbPage(core: Core, linear: number): void {
  const { state, tlb } = core;
  const page = linear >>> Page.Shift;
  emptyTlbEntry(core, page);
  core.endSlice();
  if (!largePagesEnabled(state)) return;
  const first = page & -PAGES_IN_LARGE_PAGE;
  for (let other = first; other < first + PAGES_IN_LARGE_PAGE; other++) {
    if (tlb[other] & TlbEntry.Large) tlb[other] = TlbEntry.Listed;
  }
}

export function largePagesEnabled(state: Int32Array): boolean {
  return (state[Word.Cr4] & Cr4.PSE) !== 0;
}

/** Calls `visit` with the unsigned addresses of each page and frame that the TLB maps in a linear range. */
export function forEachMapping(
  core: Core,
  first: number,
  last: number,
  visit: (page: number, frame: number) => void,
): void {
  const { state, tlb, tlbPages } = core;
  const low = first >>> Page.Shift;
  const high = last >>> Page.Shift;
  const byList = high - low >= state[Word.TlbCount];
  for (let i = byList ? state[Word.TlbCount] - 1 : high - low; i >= 0; i--) {
    const number = byList ? tlbPages[i] : low + i;
    if (number < low || number > high || allowedBy(tlb[number]) === 0) continue;
    const linear = number << Page.Shift;
    visit(linear >>> 0, physicalAddress(tlb[number], linear) >>> 0);
  }
}

/** The `Access` bits that the page tables allowed; none for an entry that has been flushed. */
export function allowedBy(entry: number): number {
  return (entry >> TlbEntry.AllowedShift) & TlbEntry.Direct;
}

// These bring the direct bits up to date after pages have gained or lost code, a hook, a device
// or the watch of `TlbReview`.

export function refreshDirectAccess(core: Core, frame: number): void {
  refreshPhysicalRange(core, frame, frame);
}

export function refreshPhysicalRange(core: Core, first: number, last: number): void {
  const { state, tlb, tlbPages } = core;
  const low = first >>> Page.Shift;
  const high = last >>> Page.Shift;
  for (let i = state[Word.TlbCount] - 1; i >= 0; i--) {
    const linear = tlbPages[i] << Page.Shift;
    const frame = physicalAddress(tlb[tlbPages[i]], linear) >>> Page.Shift;
    if (frame >= low && frame <= high) refreshEntry(core, linear);
  }
}

export function refreshLinearRange(core: Core, first: number, last: number): void {
  forEachMapping(core, first, last, (page) => refreshEntry(core, page));
}

function refreshEntry(core: Core, linear: number): void {
  const entry = core.tlb[linear >>> Page.Shift];
  const direct = directBits(core, linear, physicalAddress(entry, linear), allowedBy(entry));
  core.tlb[linear >>> Page.Shift] = (entry & ~(TlbEntry.Direct | TlbEntry.BesideCode)) | direct;
}

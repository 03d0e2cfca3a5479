// Where everything lies in a CPU's one WebAssembly.Memory, which translated code shares.
// Inside the package every 32-bit value, addresses included, is held as a signed int32.

import { Seg } from './architecture.js';

export const enum Page {
  Shift = 12,
  Size = 1 << Shift,
  OffsetMask = Size - 1,
  FrameMask = ~OffsetMask,
}

/** Byte offsets of the memory's regions. */
export const enum Region {
  /** The words named by `Word`. */
  State = 0,
  /** The numbers of the virtual pages that have a TLB entry, `Word.TlbCount` of them. */
  TlbPages = 0x10000,
  /** One `TlbEntry` for each of the 2^20 virtual pages. */
  Tlb = 0x30000,
  /** The translator's words: see its guard.ts, lookup.ts and counters.ts. */
  Guards = Tlb + (4 << 20),
  Lookup = Guards + (1 << 19),
  Counters = Lookup + (1 << 20),
  /** For each frame with code, two 16-bit offsets: where its code begins and where it ends. */
  CodeExtents = Counters + (1 << 20),
  /** Physical address 0. */
  Ram = CodeExtents + (1 << 20),
}

/** Indices of the int32 words in `Region.State`. A `Reg` is its own index. */
export const enum Word {
  Eax,
  Ecx,
  Edx,
  Ebx,
  Esp,
  Ebp,
  Esi,
  Edi,
  /** Always 0: `Reg.None`. */
  Zero,
  /** While an instruction executes, this already points past it. */
  Eip,
  /** Where the current instruction began, and so where a fault restarts. */
  StartEip,
  /** Instructions left in this slice, the current one already deducted. See `Core.endSlice`. */
  Budget,
  /** The six status flags, in the lazy form that status-flags.ts describes. */
  FlagResult,
  FlagCarries,
  /** The rest of EFLAGS. */
  Eflags,

  // Derived from the other words by `refreshMode`.
  Cpl,
  /** A `Mode`. */
  Mode,
  /** The `Access` that a TLB entry needs for a direct read or write; 0 while all must be checked. */
  DirectRead,
  DirectWrite,

  Cr0,
  Cr2,
  Cr3,
  Cr4,
  Dr0,
  Dr1,
  Dr2,
  Dr3,
  Dr6,
  Dr7,
  /** What `wrmsr` and reset have added to the instruction count to make the time-stamp counter. */
  TscOffsetLow,
  TscOffsetHigh,

  /** The DR6 bits of a debug trap that is due after the current instruction. */
  PendingDebug,
  /** A `Shadow`. */
  Shadow,
  Halted,

  // Pins and bookkeeping, which reset leaves alone.
  Intr,
  A20Mask,
  TlbCount,
  /** Translated code's `FlagKind`. It is 0 whenever other code runs. */
  FlagKind,
  /** The last indirect jump that left a translation: its exit's code, or 0, and where it went. */
  JumpSource,
  JumpTarget,

  // Each of these is followed by one word for every `Seg`: `state[Word.Base + Seg.Ds]`.
  Selector,
  Base = Selector + Seg.Count,
  Limit = Base + Seg.Count,
  Attributes = Limit + Seg.Count,

  Count = Attributes + Seg.Count,
}

/** What decoded code may assume. It is part of a block's key. */
export const enum Mode {
  Code16,
  Code32,
  /** 32-bit code and stack; CS, DS, ES and SS span all 4 GiB from 0, and the last three are writable. */
  Flat,
}

/** What the previous instruction holds off until the next one is done. */
export const enum Shadow {
  None,
  /** Interrupts. */
  Sti,
  /** Interrupts and debug exceptions. */
  MovSs,
}

/** A kind of access to a page. A write is its read shifted left by one. */
export const enum Access {
  SupervisorRead = 1 << 0,
  SupervisorWrite = 1 << 1,
  UserRead = 1 << 2,
  UserWrite = 1 << 3,
  Reads = SupervisorRead | UserRead,
  Writes = SupervisorWrite | UserWrite,
  User = UserRead | UserWrite,
}

/**
 * A TLB entry; 0 for a page that has none. One test covers an access:
 *
 *     if (entry & state[Word.DirectWrite]) bytes[linear ^ (entry & Page.FrameMask)] = value;
 */
export const enum TlbEntry {
  /** The `Access` bits that may go straight to the memory: plain RAM, unwatched, and no write to code. */
  Direct = 0xf,
  /** The `Access` bits that the page tables allow without another walk start here. */
  AllowedShift = 4,
  /** The page is in `Region.TlbPages`. This outlives `invlpg`. */
  Listed = 1 << 8,
  /** The entry comes from a 4 MB page. */
  Large = 1 << 10,
  /** The `Access` bits that are not direct only because the frame holds code start here. */
  BesideCodeShift = 8,
  BesideCode = Access.Writes << BesideCodeShift,
}

export const TLB_CAPACITY = (Region.Tlb - Region.TlbPages) / 4;

import { flushTlb } from '../memory/tlb.js';
import { Cr0, Cr4 } from './architecture.js';
import type { Core } from './core.js';
import { Word } from './layout.js';
import { refreshMode } from './mode.js';

export function writeCr0(core: Core, value: number): void {
  const { state } = core;
  const changed = state[Word.Cr0] ^ value;
  state[Word.Cr0] = (value & Cr0.All) | Cr0.ET;
  if (changed & (Cr0.PG | Cr0.WP | Cr0.PE)) flushTlb(core);
  refreshMode(state);
}

/** Global pages get no favour, as the architecture permits. The caller must end the current block. */
export function writeCr3(core: Core, value: number): void {
  core.state[Word.Cr3] = value;
  core.tlbReview.reload();
}

export function writeCr4(core: Core, value: number): void {
  core.state[Word.Cr4] = value & Cr4.All;
  flushTlb(core);
}

export function readTimeStampCounter(core: Core): bigint {
  const { state } = core;
  const offset =
    (BigInt(state[Word.TscOffsetHigh]) << 32n) + BigInt(state[Word.TscOffsetLow] >>> 0);
  return BigInt.asUintN(64, BigInt(core.instructionCount) + offset);
}

export function writeTimeStampCounter(core: Core, value: bigint): void {
  const offset = value - BigInt(core.instructionCount);
  core.state[Word.TscOffsetLow] = Number(BigInt.asIntN(32, offset));
  core.state[Word.TscOffsetHigh] = Number(BigInt.asIntN(32, offset >> 32n));
}

import type { Block } from '../interpreter/block.js';
import type { Step } from '../interpreter/step.js';

export const enum ExitReason {
  /** The instruction is one for the interpreter, or needs its slow path this time. */
  Interpret,
  /** The TLB does not allow an access directly, or it crosses a page. */
  Access,
  /** The slice is nearly over. */
  Budget,
  /** The page of the code is not known to hold what was translated. */
  Guard,
  /** The same, before anything has been done. */
  Entry,
  /** The translation has been entered often enough to be widened. Nothing has been done. */
  Hot,
  /** It only names an indirect jump, in `Word.JumpSource`. */
  Jump,
  /** A check that stood for several accesses failed, where each alone might have passed. */
  Window,
}

/** A place where a translation hands over to the interpreter. */
export interface Exit {
  readonly reason: ExitReason;
  readonly eip: number;
  readonly block: Block;
  /** The instruction there, if it is one that is never translated. */
  readonly step: Step | undefined;
  /** Instructions that are done but not yet taken off the budget. */
  readonly uncharged: number;
  /** Whether the code there lets a store beside other code through. */
  readonly storesBesideCode: boolean;
  /** How often it has been taken since the instruction count `since`. */
  recent: number;
  since: number;
}

/** What translated code returns when EIP is up to date: after a call-out, or at an address with no translation. */
export const NOT_TRANSLATED = 0;

/** Otherwise it returns this. Slots begin at 1. */
export function exitCode(slot: number, index: number): number {
  return (slot << 16) | index;
}

export function slotOf(code: number): number {
  return code >> 16;
}

export function indexOf(code: number): number {
  return code & 0xffff;
}

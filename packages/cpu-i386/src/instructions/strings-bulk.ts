// Many iterations of a string instruction at once, where no guest could tell the difference.

import type { Instruction, Operand } from '../decoder/instruction.js';
import { directOffset } from '../memory/linear.js';
import { writeHost } from '../memory/physical.js';
import { linearForRead, linearForWrite, withinLimit } from '../memory/segmentation.js';
import { Flag, Reg } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { hasIoPrivilege } from '../state/eflags.js';
import { Page, Word } from '../state/layout.js';
import { inVirtual8086Mode } from '../state/mode.js';
import { readRegister } from '../state/registers.js';
import { effectiveAddress, read } from './operands.js';

/** Does up to `limit` iterations, leaving the registers to the caller, and returns how many: maybe 0. */
export type Bulk = (core: Core, instruction: Instruction, limit: number) => number;

/** Below this many items, setting up costs more than it saves. */
const MIN_ITEMS = 4;
/** Up to here a loop is quicker than a call of the engine's own copy. */
const MAX_LOOPED_BYTES = 48;

/** Items that lie together in the CPU's memory. */
interface Span {
  readonly offset: number;
  readonly items: number;
}

const NO_SPAN: Span = { offset: 0, items: 0 };

/** The operand's next items, upwards within one page, that need no check of any kind. */
function directSpan(
  core: Core,
  operand: Operand,
  access: Word.DirectRead | Word.DirectWrite,
  limit: number,
): Span {
  const { state } = core;
  const { segment, size } = operand;
  if (limit < MIN_ITEMS || state[Word.Eflags] & Flag.DF) return NO_SPAN;
  const start = effectiveAddress(state, operand);
  const linear = (access === Word.DirectRead ? linearForRead : linearForWrite)(
    core,
    segment,
    start,
    size,
  );
  const offset = directOffset(core, linear, size, access);
  const items = Math.min(limit, Math.floor((Page.Size - (linear & Page.OffsetMask)) / size));
  const wraps = operand.addressSize === 2 && start + items * size > 0x10000;
  const fits = withinLimit(
    state[Word.Limit + segment],
    state[Word.Attributes + segment],
    start,
    items * size,
  );
  return offset !== 0 && fits && !wraps ? { offset, items } : NO_SPAN;
}

export function copyItems(core: Core, { first, second }: Instruction, limit: number): number {
  const from = directSpan(core, second, Word.DirectRead, limit);
  const { offset, items } = directSpan(core, first, Word.DirectWrite, from.items);
  const end = from.offset + items * first.size;
  const readsItsOwnOutput = offset > from.offset && offset < end;
  if (items === 0 || readsItsOwnOutput) return 0;
  const { bytes } = core;
  if (end - from.offset > MAX_LOOPED_BYTES) bytes.copyWithin(offset, from.offset, end);
  else for (let at = from.offset; at < end; at++) bytes[offset + at - from.offset] = bytes[at];
  return items;
}

export function fillItems(core: Core, { first, second }: Instruction, limit: number): number {
  const { size } = first;
  const { offset, items } = directSpan(core, first, Word.DirectWrite, limit);
  if (items === 0) return 0;
  const end = offset + items * size;
  const value = read(core, second);
  if (size === 1 || value === 0) core.bytes.fill(value, offset, end);
  else if (size === 4 && (offset & 3) === 0) core.words.fill(value, offset >> 2, end >> 2);
  else for (let at = offset; at < end; at += size) writeHost(core, at, size, value);
  return items;
}

export function inputItems(core: Core, { first, second }: Instruction, limit: number): number {
  const bytes = core.ports.readBlock && portBuffer(core, first, Word.DirectWrite, limit);
  const moved = bytes && core.ports.readBlock?.(read(core, second), first.size, bytes);
  return Math.floor((moved ?? 0) / first.size);
}

export function outputItems(core: Core, { first, second }: Instruction, limit: number): number {
  const bytes = core.ports.writeBlock && portBuffer(core, second, Word.DirectRead, limit);
  const moved = bytes && core.ports.writeBlock?.(read(core, first), second.size, bytes);
  return Math.floor((moved ?? 0) / second.size);
}

/** It leaves out the last item, which is apt to start something in the device and so needs its own time. */
function portBuffer(
  core: Core,
  operand: Operand,
  access: Word.DirectRead | Word.DirectWrite,
  limit: number,
): Uint8Array | undefined {
  const { state } = core;
  if (!hasIoPrivilege(state) || inVirtual8086Mode(state)) return undefined;
  const allButLast = (readRegister(state, Reg.Ecx, operand.addressSize) >>> 0) - 1;
  const { offset, items } = directSpan(core, operand, access, Math.min(limit, allButLast));
  return items > 0 ? core.bytes.subarray(offset, offset + items * operand.size) : undefined;
}

// From CS:EIP to a block.

import { decode } from '../decoder/decoder.js';
import { type Instruction, MAX_INSTRUCTION_LENGTH } from '../decoder/instruction.js';
import { translate } from '../memory/paging.js';
import { isPlainRam, readPhysical } from '../memory/physical.js';
import { physicalAddress } from '../memory/tlb.js';
import { Seg, type Size } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { generalProtection } from '../state/fault.js';
import { Mode, Page, Region, Word } from '../state/layout.js';
import { readAccess } from '../state/mode.js';
import { Block, endsBlock } from './block.js';

const MAX_BLOCK_INSTRUCTIONS = 32;

/** The block at CS:EIP. Only its first instruction can fault on being fetched, and it does so here. */
export function fetchBlock(core: Core): Block {
  const { state } = core;
  const mode = state[Word.Mode];
  const linear = (state[Word.Base + Seg.Cs] + state[Word.Eip]) | 0;
  const entry = core.tlb[linear >>> Page.Shift];
  if (entry & state[Word.DirectRead]) {
    const block = core.code.findPlaced(physicalAddress(entry, linear), mode);
    const whole = block !== undefined && block.tail === undefined;
    if (whole && (mode === Mode.Flat || withinCodeLimit(core, block.length - 1))) return block;
  }
  return fetchBlockChecked(core);
}

function fetchBlockChecked(core: Core): Block {
  const { state } = core;
  state[Word.StartEip] = state[Word.Eip];
  try {
    return findOrDecode(core, state[Word.Mode]);
  } catch (error) {
    // An instruction that cannot be fetched counts like any other that faults.
    state[Word.Budget]--;
    throw error;
  }
}

function findOrDecode(core: Core, mode: Mode): Block {
  const physical = translateCode(core, 0);
  if (!isPlainRam(core, physical)) return decodeOne(core, physical, mode);
  let block = core.code.find(physical, mode);
  if (!block || !tailMatches(core, block)) {
    block = decodeWithinPage(core, physical, mode) ?? decodeOne(core, physical, mode);
    core.code.add(physical, block);
  }
  return withinCodeLimit(core, block.length - 1) ? block : decodeOne(core, physical, mode);
}

function tailMatches(core: Core, { tail, length }: Block): boolean {
  return !tail || tail.every((byte, i) => byte === fetchByte(core, length - tail.length + i));
}

/** Undefined if the very first instruction runs off the page. */
function decodeWithinPage(core: Core, physical: number, mode: Mode): Block | undefined {
  const end = Region.Ram + (physical & Page.FrameMask) + Page.Size;
  const instructions: Instruction[] = [];
  let at = Region.Ram + physical;
  while (instructions.length < MAX_BLOCK_INSTRUCTIONS) {
    const instruction = decode(core.bytes, at, end, codeSize(mode));
    if (!instruction) break;
    instructions.push(instruction);
    at += instruction.length;
    if (endsBlock(instruction, mode)) break;
  }
  if (instructions.length === 0) return undefined;
  const bytes = core.bytes.slice(Region.Ram + physical, at);
  return new Block(physical & Page.OffsetMask, mode, instructions, bytes);
}

/** Fetches byte by byte, so that only a byte which the instruction needs can fault. */
function decodeOne(core: Core, physical: number, mode: Mode): Block {
  const bytes = new Uint8Array(MAX_INSTRUCTION_LENGTH);
  for (let length = 1; ; length++) {
    bytes[length - 1] = fetchByte(core, length - 1);
    const instruction = decode(bytes, 0, length, codeSize(mode));
    if (!instruction) continue;
    const inPage = Page.Size - (physical & Page.OffsetMask);
    return new Block(
      physical & Page.OffsetMask,
      mode,
      [instruction],
      bytes.slice(0, Math.min(inPage, length)),
      length > inPage ? bytes.slice(inPage, length) : undefined,
    );
  }
}

function codeSize(mode: Mode): Size {
  return mode === Mode.Code16 ? 2 : 4;
}

// These take a distance in bytes from CS:EIP.

function fetchByte(core: Core, distance: number): number {
  return readPhysical(core, translateCode(core, distance), 1);
}

function translateCode(core: Core, distance: number): number {
  const { state } = core;
  if (!withinCodeLimit(core, distance)) throw generalProtection(core);
  const linear = (state[Word.Base + Seg.Cs] + state[Word.Eip] + distance) | 0;
  return translate(core, linear, readAccess(state[Word.Cpl]));
}

function withinCodeLimit({ state }: Core, distance: number): boolean {
  const limit = state[Word.Limit + Seg.Cs];
  return limit === -1 || (state[Word.Eip] >>> 0) + distance <= limit >>> 0;
}

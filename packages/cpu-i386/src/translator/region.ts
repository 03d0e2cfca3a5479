// Choosing the code for one translation: the blocks that have been seen to run, from one entry on.

import { OperandKind } from '../decoder/instruction.js';
import { type Block, Ending } from '../interpreter/block.js';
import { physicalAddress } from '../memory/tlb.js';
import type { Core } from '../state/core.js';
import { Mode, Page, Word } from '../state/layout.js';
import type { Counters } from './counters.js';

export const enum Reach {
  /** One function and its small callees, up to other translations. Cheap to compile. */
  Local,
  /** Through calls and indirect jumps, for code that has proved very hot. */
  Wide,
}

/** `Region.Guards` has this many words for each slot. */
const MAX_PAGES = 16;
const MAX_INSTRUCTIONS = { [Reach.Local]: 200, [Reach.Wide]: 700 };
/** Until it has this many, a local region repeats code that starts another translation. */
const MIN_LOCAL_INSTRUCTIONS = 40;
/** The most that a small callee has, its own callees included. Any region takes one in. */
const SMALL_CALLEE_INSTRUCTIONS = 100;
/** From here on a wide region enters only those, so that it has room to finish the calls it is in. */
const LAST_CALL_INSTRUCTIONS = 500;
/** A wide region leaves out what less than this share of its runs would reach. */
const MIN_WEIGHT = 1 / 32;
const MAX_CALL_DEPTH = 8;
/** Emitting recurses from node to node, so this bounds its stack. */
const MAX_NODES = 200;

/** A block at an address. One that is called from two places is two nodes. */
export interface RegionNode {
  readonly block: Block;
  readonly eip: number;
  readonly frame: Frame;
  /** The share of the region's runs that reach it, by the likeliest way. */
  readonly weight: number;
  /** The successors that are in the region, by address. */
  readonly successors: Map<number, RegionNode>;
}

/** A call that stays in the region. It predicts where `ret` goes, and `ret` checks. */
interface Frame {
  readonly callee: number;
  readonly caller: Frame | undefined;
  readonly depth: number;
  readonly nodes: Map<number, RegionNode>;
  /** The frame for each return address. A shared frame has several. */
  readonly returns: Map<number, Frame>;
  readonly returners: RegionNode[];
}

interface Edge {
  readonly from: RegionNode;
  readonly eip: number;
  readonly frame: Frame;
  readonly weight: number;
}

export interface Region {
  readonly reach: Reach;
  /** The entry is first. */
  readonly nodes: readonly RegionNode[];
  /** The numbers of the linear pages of its code. The entry's is first. */
  readonly pages: readonly number[];
  readonly instructions: number;
}

export function pagesOf(block: Block, eip: number): number[] {
  return block.tail ? [eip >>> Page.Shift, (eip + Page.Size) >>> Page.Shift] : [eip >>> Page.Shift];
}

/** It looks only at pages that the TLB maps, so the guest sees nothing of it. */
export function formRegion(
  core: Core,
  counters: Counters,
  block: Block,
  eip: number,
  reach: Reach,
): Region {
  return new RegionBuilder(core, counters, reach).build(block, eip);
}

function newFrame(callee: number, caller: Frame | undefined): Frame {
  const depth = caller ? caller.depth + 1 : 0;
  return { callee, caller, depth, nodes: new Map(), returns: new Map(), returners: [] };
}

class RegionBuilder {
  private readonly nodes: RegionNode[] = [];
  private readonly pages: Set<number> = new Set();
  /** Not followed yet, lightest first. */
  private readonly edges: Edge[] = [];
  private instructions: number = 0;

  constructor(
    private readonly core: Core,
    private readonly counters: Counters,
    private readonly reach: Reach,
  ) {}

  /** Follows the heaviest edge each time. Of equals that is the newest, so a callee is finished first. */
  build(block: Block, eip: number): Region {
    this.add(block, eip, newFrame(eip, undefined), 1);
    for (let edge = this.edges.pop(); edge; edge = this.edges.pop()) {
      const to = edge.frame.nodes.get(edge.eip) ?? this.admit(edge);
      if (to) edge.from.successors.set(edge.eip, to);
    }
    const { reach, nodes, instructions } = this;
    return { reach, nodes, pages: [...this.pages], instructions };
  }

  private expand(node: RegionNode): void {
    const { block, frame, weight } = node;
    const { mnemonic, first } = block.last;
    const next = (node.eip + block.length) | 0;
    const wide = this.reach === Reach.Wide;
    const seen = wide ? (block.profile.targets ?? []) : [];
    const targets = first.kind === OperandKind.Relative ? [(next + first.value) | 0] : seen;
    if (mnemonic === 'ret') {
      frame.returners.push(node);
      for (const [eip, caller] of frame.returns) this.link(node, eip, caller, weight);
    } else if (mnemonic === 'call') {
      const after = this.find(next);
      if (after) after.profile.followsCall = true;
      for (const target of targets) this.linkCall(node, target, next);
    } else if (mnemonic === 'jmp') {
      for (const target of targets) this.link(node, target, frame, weight);
    } else if (targets.length === 0) {
      this.link(node, next, frame, weight);
    } else {
      // The likelier way keeps the whole weight, or a long path would fade out.
      const taken = wide ? this.counters.shareTaken(block.profile) : 0.5;
      const scale = weight / Math.max(taken, 1 - taken);
      this.link(node, targets[0], frame, taken > 0.5 ? weight : scale * taken);
      this.link(node, next, frame, taken > 0.5 ? scale * (1 - taken) : weight);
    }
  }

  private linkCall(node: RegionNode, callee: number, returnAddress: number): void {
    const takesAny = this.reach === Reach.Wide && this.instructions < LAST_CALL_INSTRUCTIONS;
    if (!takesAny && !this.isSmall(callee)) return;
    const frame = this.frameFor(node, callee);
    if (frame.depth > MAX_CALL_DEPTH) return;
    frame.returns.set(returnAddress, node.frame);
    for (const returner of frame.returners)
      this.link(returner, returnAddress, node.frame, node.weight);
    this.link(node, callee, frame, node.weight);
  }

  /** It must not call out or jump indirectly. What has never run, such as a panic, does not count. */
  private isSmall(callee: number): boolean {
    let room = Math.min(
      SMALL_CALLEE_INSTRUCTIONS,
      MAX_INSTRUCTIONS[this.reach] - this.instructions,
    );
    const reached = new Set([callee]);
    for (const eip of reached) {
      const block = this.find(eip);
      if (!block) continue;
      room -= block.count;
      if (room < 0 || block.endsIndirectly || block.ending !== Ending.Inline) return false;
      const { mnemonic, first } = block.last;
      const next = (eip + block.length) | 0;
      if (first.kind === OperandKind.Relative) reached.add((next + first.value) | 0);
      if (mnemonic !== 'ret' && mnemonic !== 'jmp') reached.add(next);
    }
    return true;
  }

  /** A callee gets a copy for each call, but for recursion and where copies would multiply. */
  private frameFor(node: RegionNode, callee: number): Frame {
    const outermost = this.nodes[0].frame;
    if (node.block.endsIndirectly) return outermost;
    for (let frame: Frame | undefined = node.frame; frame; frame = frame.caller) {
      if (frame.callee === callee) return frame;
    }
    return outermost.nodes.has(callee) ? outermost : newFrame(callee, node.frame);
  }

  private link(from: RegionNode, eip: number, frame: Frame, weight: number): void {
    const { edges } = this;
    let at = edges.length;
    while (at > 0 && edges[at - 1].weight > weight) at--;
    edges.splice(at, 0, { from, eip, frame, weight });
  }

  private admit({ eip, frame, weight }: Edge): RegionNode | undefined {
    if (weight < MIN_WEIGHT) return undefined;
    if (this.instructions >= MAX_INSTRUCTIONS[this.reach] || this.nodes.length === MAX_NODES)
      return undefined;
    const block = this.find(eip);
    if (!block || block.hooked) return undefined;
    const isLargeEnough = this.reach === Reach.Local && this.instructions >= MIN_LOCAL_INSTRUCTIONS;
    if (isLargeEnough && frame.depth === 0 && block.profile.translations) return undefined;
    const newPages = pagesOf(block, eip).filter((page) => !this.pages.has(page));
    if (this.pages.size + newPages.length > MAX_PAGES) return undefined;
    return this.add(block, eip, frame, weight);
  }

  private add(block: Block, eip: number, frame: Frame, weight: number): RegionNode {
    const node: RegionNode = { block, eip, frame, weight, successors: new Map() };
    this.nodes.push(node);
    frame.nodes.set(eip, node);
    for (const page of pagesOf(block, eip)) this.pages.add(page);
    this.instructions += block.count;
    if (block.ending !== Ending.Exit) this.expand(node);
    return node;
  }

  private find(eip: number): Block | undefined {
    const { tlb, state, code } = this.core;
    const entry = tlb[eip >>> Page.Shift];
    if (!(entry & state[Word.DirectRead])) return undefined;
    return code.find(physicalAddress(entry, eip), Mode.Flat);
  }
}

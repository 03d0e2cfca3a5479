import type { Block } from '../interpreter/block.js';
import type { Core } from '../state/core.js';
import type { Access } from '../state/layout.js';
import type { Setting } from './emit/region-function.js';
import type { Exit } from './exit.js';
import { Guard, guardOffset } from './guard.js';
import { pagesOf, type Reach, type Region } from './region.js';
import type { EncodedFunction } from './wasm/encode.js';

/** A region's function. It is good at one linear address, wherever its bytes lie in RAM. */
export class Translation {
  readonly eip: number;
  readonly reach: Reach;
  // These are from its `Setting`.
  readonly slot: number;
  readonly access: Access;
  readonly countdown: number;
  /** The entry is first. */
  readonly blocks: readonly Block[];
  /** The entry's is first. */
  readonly guards: readonly Guard[];
  /** Whether its function is in the table. */
  ready: boolean = false;
  retired: boolean = false;
  /** An estimate of the instructions that it has executed. */
  work: number = 0;
  /** Whether it has been hot before. */
  wasHot: boolean = false;
  /** How often a page after the first has held other bytes. */
  mismatches: number = 0;

  constructor(
    core: Core,
    { nodes, pages, reach }: Region,
    { slot, access, countdown }: Setting,
    readonly exits: readonly Exit[],
    readonly code: EncodedFunction,
  ) {
    this.slot = slot;
    this.access = access;
    this.countdown = countdown;
    this.eip = nodes[0].eip;
    this.reach = reach;
    this.blocks = nodes.map(({ block }) => block);
    this.guards = pages.map((page, i) => new Guard(core, guardOffset(slot, i), page, access));
    for (const { block, eip } of nodes) {
      const [head, tail] = pagesOf(block, eip).map((page) => this.guards[pages.indexOf(page)]);
      head.spans.push(block);
      if (block.tail) tail.spans.push({ offset: 0, bytes: block.tail });
    }
  }
}

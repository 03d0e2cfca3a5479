import type { Translation } from './translation.js';

const MAX_TARGETS = 96;

/** What the translator has learnt about a block. It goes wherever the block's bytes turn up. */
export class Profile {
  /** How often it has been interpreted lately, for want of a translation that starts with it. */
  heat: number = 0;
  /** Where its indirect jump or call has gone. */
  targets: number[] | undefined = undefined;
  /** See `Counters.ofBranch`; 0 until a translation counts its branch. */
  branchCounters: number = 0;
  /** Whether a call is known to return to it. */
  followsCall: boolean = false;
  /** Set once a check that it shared between accesses has failed too often. */
  checksEachAccess: boolean = false;
  /** Set once stores near it have often gone to data in a frame with code. */
  storesBesideCode: boolean = false;
  /** Whether any translation contains it, and whether one of them has yet to be compiled. */
  translated: boolean = false;
  waiting: boolean = false;
  /** Whether one of them has `Reach.Wide`. */
  widened: boolean = false;
  /** The translations that start with it, newest first. Programs may differ in what follows. */
  translations: Translation[] | undefined = undefined;
  /** How many have started with it. */
  attempts: number = 0;

  noteTarget(eip: number): void {
    const targets = (this.targets ??= []);
    if (targets.length < MAX_TARGETS && !targets.includes(eip)) targets.push(eip);
  }
}

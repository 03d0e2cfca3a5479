import { Cpu } from '../index.js';
import type { Tuning } from '../translator/tuning.js';

/** Translates each block before it has run once, and leaves the interpreter as little as it can. */
export const EAGER: Tuning = {
  hotRuns: 0,
  waitingRuns: 0,
  wideningWork: 500,
  wideningEntries: 20,
  gatheringSlices: 5,
  gatheringModules: 4,
  resumesAtOnce: true,
};

/** What `createCpu` gives. translator/both-tiers.test.ts changes it, and runs the tests again. */
export const tier: { jit: false | Tuning } = { jit: false };

/** Every test gets its CPU here. */
export function createCpu(memoryBytes = 2 << 20, jit: boolean | Tuning = tier.jit) {
  // The core also takes a tuning, which the public options do not offer.
  return new Cpu({ memoryBytes, jit: jit as boolean });
}

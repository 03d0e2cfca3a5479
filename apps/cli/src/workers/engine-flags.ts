import { setFlagsFromString } from 'node:v8';

/**
 * V8's defaults suit a server that runs for days. Ours is a run of seconds that keeps every core busy,
 * so what the optimiser spends comes out of the tests.
 */
const FLAGS = [
  // Less of the optimiser's work for each function of ours.
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-loop-peeling',
  // A translation has to run longer to be optimised, and is then not made larger first.
  '--wasm-tiering-budget=6000000',
  '--no-wasm-loop-unrolling',
  // The heap is collected before it holds several times what is alive.
  '--heap-growing-percent=50',
];

/** A flag that an engine does not know is an error on standard error, so only known engines get any. */
const KNOWN_ENGINE = /^1[1-3]\./;

/** It changes the whole process, and how fast it goes, but no result. */
export function tuneEngine(): void {
  if (KNOWN_ENGINE.test(process.versions.v8)) for (const flag of FLAGS) setFlagsFromString(flag);
}

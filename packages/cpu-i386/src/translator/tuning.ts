/** When to translate. None of it changes what a guest sees. */
export interface Tuning {
  /** A block is translated when it has been interpreted this often. */
  readonly hotRuns: number;
  /** Its batch is compiled when one of the blocks has been interpreted this often again. */
  readonly waitingRuns: number;
  /** A translation is made again with `Reach.Wide` after about this many instructions, */
  readonly wideningWork: number;
  /** or when it has been entered this often. */
  readonly wideningEntries: number;
  /** All translations are gathered into one module once this many slices have ended in them, */
  readonly gatheringSlices: number;
  /** if they are spread over this many. */
  readonly gatheringModules: number;
  /** For tests: the interpreter does one instruction after a side exit, not the rest of the block. */
  readonly resumesAtOnce: boolean;
  /** For tests: hears how many instructions translated code has done, each time that it returns. */
  readonly onRun?: (instructions: number) => void;
}

export const DEFAULT_TUNING: Tuning = {
  hotRuns: 1000,
  waitingRuns: 500,
  wideningWork: 3_000_000,
  wideningEntries: 400_000,
  gatheringSlices: 1000,
  gatheringModules: 16,
  resumesAtOnce: false,
};

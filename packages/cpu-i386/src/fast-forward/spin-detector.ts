// A guest that waits for an interrupt by polling memory goes round a cycle of states. Within one
// `run` nothing outside the CPU can change, so once a state has come back with no word to the host
// in between, every further lap is the same, and whole laps can be counted instead of executed.

import type { Mnemonic } from '../decoder/instruction.js';
import { executeStep } from '../interpreter/execute.js';
import { fetchBlock } from '../interpreter/fetch.js';
import type { Step } from '../interpreter/step.js';
import { Flag } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { interruptRequested } from '../state/eflags.js';
import { Shadow, Word } from '../state/layout.js';
import { breakpointsArmed, refreshMode } from '../state/mode.js';
import { Checkpoint, MAX_TLB_ENTRIES } from './checkpoint.js';

const enum Limit {
  /** Instructions between probes. Each that fails doubles it, so real work hardly pays for them. */
  FirstInterval = 1 << 11,
  LastInterval = 1 << 25,
  /** Instructions in a probe, which runs some hundred times slower than translated code. */
  ShortestProbe = 1 << 8,
  LongestProbe = 1 << 12,
  /** A loop that comes round this often with a different state is getting somewhere. */
  Revisits = 16,
}

/** A number counts exactly up to twice this. Beyond that, no `run` could make progress. */
const LAST_SKIPPED_COUNT = 2 ** 52;

/** These reach the host or the instruction count, or store after a change of mode. */
// prettier-ignore
const ENDS_PROBE: ReadonlySet<Mnemonic> = new Set<Mnemonic>([
  'in', 'ins', 'out', 'outs', 'hlt', 'rdtsc', 'rdmsr', 'wrmsr', 'esc',
  'int', 'int1', 'int3', 'into', 'iret', 'callf', 'jmpf',
]);

/** Looks for a busy-wait now and then, and skips to the last lap that the budget allows. */
export class SpinDetector {
  /** Set while a probe runs; it wants to hear of every write to RAM. */
  watching: Checkpoint | undefined = undefined;
  private checkpoint: Checkpoint | undefined = undefined;
  private interval: number = Limit.FirstInterval;
  private nextProbe: number = Limit.FirstInterval;
  private lastLap: number = 0;

  constructor(private readonly core: Core) {}

  /** How many instructions may run before the next probe; 0 or less when one is due. */
  get instructionsUntilProbe(): number {
    return this.core.jit ? this.nextProbe - this.core.instructionCount : Infinity;
  }

  /** Starts probing often again, as is right for a new program. */
  reset(): void {
    this.schedule(Limit.FirstInterval, this.core.instructionCount);
  }

  /** Executes or skips instructions, up to the count `end` at most. Throws their faults. */
  probe(end: number): void {
    const { core } = this;
    const wanted = Math.max(this.interval >> 4, 4 * this.lastLap, Limit.ShortestProbe);
    const probeEnd = Math.min(end, core.instructionCount + Math.min(wanted, Limit.LongestProbe));
    this.schedule(Math.min(2 * this.interval, Limit.LastInterval), probeEnd);
    if (end > LAST_SKIPPED_COUNT || core.mappedIo.regions.size > 0) return;

    const lap = this.findLap(probeEnd);
    if (lap === 0) return;
    this.lastLap = lap;
    core.instructionCount = end - ((end - core.instructionCount) % lap);
    this.schedule(Limit.FirstInterval, end);
  }

  private schedule(interval: number, from: number): void {
    this.interval = interval;
    this.nextProbe = from + interval;
  }

  /** Executes until a state comes back, and returns the instructions in between; or else 0. */
  private findLap(end: number): number {
    const { core } = this;
    const reports = core.memoryHooks.reports;
    // A slice may have ended in mid-block, where no later block begins.
    if (!this.executeBlock(end) || core.state[Word.TlbCount] > MAX_TLB_ENTRIES) return 0;
    const checkpoint = (this.watching = this.checkpoint ??= new Checkpoint(core));
    try {
      checkpoint.take();
      for (let revisits = 0; revisits < Limit.Revisits;) {
        if (!this.executeBlock(end) || core.memoryHooks.reports !== reports) break;
        if (core.state[Word.TlbCount] > MAX_TLB_ENTRIES) break;
        if (!checkpoint.revisited) continue;
        if (checkpoint.repeated) return core.instructionCount - checkpoint.instructionCount;
        // The first laps after an interrupt overwrite what it left on the stack (Brent's method).
        revisits++;
        if ((revisits & (revisits - 1)) === 0) checkpoint.take();
      }
      return 0;
    } finally {
      this.watching = undefined;
    }
  }

  /** Interprets one block with every store on the slow path. False if the probe cannot go on. */
  private executeBlock(end: number): boolean {
    const { core } = this;
    const { state } = core;
    if (core.instructionCount >= end || this.needsRunLoop()) return false;
    const shadow = state[Word.Shadow];
    const resumeFlag = state[Word.Eflags] & Flag.RF;
    core.beginSlice(end - core.instructionCount);
    try {
      state[Word.Shadow] = Shadow.None;
      state[Word.Eflags] &= ~Flag.RF;
      const block = fetchBlock(core);
      if (block.hooked || ENDS_PROBE.has(block.first.instruction.mnemonic)) {
        state[Word.Shadow] = shadow;
        state[Word.Eflags] |= resumeFlag;
        return false;
      }
      let step: Step | undefined = block.first;
      do {
        state[Word.DirectWrite] = 0;
        executeStep(core, state, step);
        step = step.next;
      } while (step && state[Word.Budget] > 0 && !ENDS_PROBE.has(step.instruction.mnemonic));
      return true;
    } finally {
      refreshMode(state);
    }
  }

  private needsRunLoop(): boolean {
    const { state, stop, watchStop } = this.core;
    return (
      (stop ?? watchStop) !== undefined ||
      (state[Word.PendingDebug] | (state[Word.Eflags] & Flag.TF)) !== 0 ||
      breakpointsArmed(state) ||
      interruptRequested(state)
    );
  }
}

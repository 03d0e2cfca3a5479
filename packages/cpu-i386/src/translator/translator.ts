// Decides what to translate, runs it, and learns from how it ends.

import type { Block } from '../interpreter/block.js';
import { executeStep } from '../interpreter/execute.js';
import type { Core } from '../state/core.js';
import { Mode, Word } from '../state/layout.js';
import { ALLOWANCE } from './emit/budget.js';
import { type Exit, ExitReason, indexOf, NOT_TRANSLATED, slotOf } from './exit.js';
import { Reach } from './region.js';
import { Runtime } from './runtime.js';
import type { Translation } from './translation.js';
import { TranslationCache } from './translation-cache.js';
import type { Tuning } from './tuning.js';

const enum Limit {
  /** A translation is made again if one exit is taken this often within so many instructions. */
  FrequentExits = 32,
  ExitPeriod = 100_000,
  Mismatches = 64,
  /** Code that is in one wide translation needs this many times the work to start another. */
  SecondWidening = 8,
  /** Each translation from one block doubles the wait for the next, this many times at most. */
  Doublings = 12,
}

function mayRunTranslated(state: Int32Array): boolean {
  return (
    state[Word.Budget] > ALLOWANCE && state[Word.Mode] === Mode.Flat && state[Word.DirectRead] !== 0
  );
}

export class Translator {
  /** Made when the first block is hot. */
  private cache: TranslationCache | undefined = undefined;
  private unavailable: boolean = false;
  /** Whether the next block begins where translated code gave up. */
  private afterSideExit: boolean = false;
  /** The translation whose guard has just failed. Fetching the next block has filled the TLB. */
  private unguarded: Translation | undefined = undefined;

  constructor(
    private readonly core: Core,
    private readonly memory: WebAssembly.Memory,
    readonly tuning: Tuning,
  ) {}

  /**
   * Offers the block at EIP, which is not hooked. If this returns false the caller must
   * interpret it. Otherwise EIP may have moved on, and the caller fetches again.
   */
  run(block: Block): boolean {
    if (this.afterSideExit) return this.resume(block);
    const { state } = this.core;
    if (!block.translatable || !mayRunTranslated(state)) return false;
    const { profile } = block;
    if (profile.translations !== undefined && this.enterAny(profile.translations)) return true;

    const { hotRuns, waitingRuns } = this.tuning;
    const wait = profile.waiting ? waitingRuns : hotRuns << profile.attempts;
    if (++profile.heat <= wait) return false;
    this.translate(block);
    return profile.translations !== undefined && this.enterAny(profile.translations);
  }

  private resume(block: Block): boolean {
    this.afterSideExit = false;
    if (this.unguarded) this.renewGuards(this.unguarded);
    this.unguarded = undefined;
    if (!this.tuning.resumesAtOnce) return false;
    executeStep(this.core, this.core.state, block.first);
    return true;
  }

  private translate(block: Block): void {
    const { core } = this;
    const { profile } = block;
    profile.heat = 0;
    const cache = this.cache ?? this.start();
    if (!cache) return;
    if (profile.waiting) return cache.compile();
    cache.add(block, core.state[Word.Eip], Reach.Local);
    if (profile.attempts < Limit.Doublings) profile.attempts++;
    if (this.tuning.waitingRuns === 0) cache.compile();
  }

  private start(): TranslationCache | undefined {
    if (this.unavailable) return undefined;
    try {
      const runtime = new Runtime(this.memory, (index) => this.callOut(index));
      this.cache = new TranslationCache(this.core, runtime, this.tuning);
    } catch {
      this.unavailable = true;
    }
    return this.cache;
  }

  private enterAny(translations: readonly Translation[]): boolean {
    const { state } = this.core;
    for (let i = 0; i < translations.length; i++) {
      const translation = translations[i];
      const { ready, eip, access, guards } = translation;
      if (
        ready &&
        eip === state[Word.Eip] &&
        access === state[Word.DirectRead] &&
        guards[0].renew()
      ) {
        this.enter(this.cache as TranslationCache, translation);
        return true;
      }
    }
    return false;
  }

  private enter(cache: TranslationCache, { eip, access, slot }: Translation): void {
    const { core } = this;
    const { state } = core;
    cache.runtime.lookup.link(eip, access, slot);
    do {
      const start = core.instructionCount;
      const code = cache.runtime.enter();
      if (state[Word.JumpSource] !== 0) this.noteJump(cache);
      if (code === NOT_TRANSLATED) return this.tuning.onRun?.(core.instructionCount - start);

      const translation = cache.at(slotOf(code));
      const exit = translation.exits[indexOf(code)];
      state[Word.Eip] = exit.eip;
      state[Word.Budget] -= exit.uncharged;
      const done = core.instructionCount - start;
      this.tuning.onRun?.(done);
      if (exit.step === undefined) return this.attend(cache, translation, exit, done);
      executeStep(core, state, exit.step);
    } while (mayRunTranslated(state));
  }

  /** Does the instruction at EIP. Returns 1 if the translation may go on with the next. */
  private callOut(index: number): number {
    const { core } = this;
    const { state } = core;
    const step = (this.cache as TranslationCache).callOuts[index];
    const next = (state[Word.Eip] + step.length) | 0;
    const access = state[Word.DirectRead];
    executeStep(core, state, step);
    const fellThrough = state[Word.Eip] === next;
    return fellThrough && state[Word.DirectRead] === access && mayRunTranslated(state) ? 1 : 0;
  }

  private noteJump(cache: TranslationCache): void {
    const { state } = this.core;
    const source = state[Word.JumpSource];
    const { block } = cache.at(slotOf(source)).exits[indexOf(source)];
    block.profile.noteTarget(state[Word.JumpTarget]);
    state[Word.JumpSource] = 0;
  }

  private attend(
    cache: TranslationCache,
    translation: Translation,
    exit: Exit,
    done: number,
  ): void {
    if (exit.reason === ExitReason.Budget) return this.sample(cache, translation, done);
    if (exit.reason === ExitReason.Hot) return this.noteHot(cache, translation);
    this.afterSideExit = exit.reason !== ExitReason.Entry;
    if (exit.reason === ExitReason.Guard) this.unguarded = translation;
    else if (exit.reason === ExitReason.Window) this.noteWindowFailure(cache, translation, exit);
    else if (exit.reason === ExitReason.Access) this.noteSlowAccess(cache, translation, exit);
  }

  /** Slices end where the time goes, which makes them a profiler that costs nothing. */
  private sample(cache: TranslationCache, translation: Translation, done: number): void {
    this.core.endSlice();
    cache.noteSlice();
    translation.work += done;
    const patience = translation.blocks[0].profile.widened ? Limit.SecondWidening : 1;
    if (translation.reach === Reach.Wide || translation.work < patience * this.tuning.wideningWork)
      return;
    translation.work = 0;
    this.remake(cache, translation, Reach.Wide);
  }

  /** What follows a call waits once more, since a region from the function's start would cover it. */
  private noteHot(cache: TranslationCache, translation: Translation): void {
    if (translation.wasHot || !translation.blocks[0].profile.followsCall)
      return this.remake(cache, translation, Reach.Wide);
    translation.wasHot = true;
    cache.restartCountdown(translation);
  }

  private noteWindowFailure(cache: TranslationCache, translation: Translation, exit: Exit): void {
    if (!this.isFrequent(exit)) return;
    exit.block.profile.checksEachAccess = true;
    this.remake(cache, translation, translation.reach);
  }

  /** The last such exit is likely to have been this one, and tells what it was for. */
  private noteSlowAccess(cache: TranslationCache, translation: Translation, exit: Exit): void {
    const { code } = this.core;
    if (!code.writtenBesideCode || exit.storesBesideCode) return;
    code.writtenBesideCode = false;
    if (!this.isFrequent(exit)) return;
    for (const { profile } of translation.blocks) profile.storesBesideCode = true;
    this.remake(cache, translation, translation.reach);
  }

  private isFrequent(exit: Exit): boolean {
    const now = this.core.instructionCount;
    if (Math.abs(now - exit.since) > Limit.ExitPeriod) {
      exit.since = now;
      exit.recent = 0;
    }
    return ++exit.recent >= Limit.FrequentExits;
  }

  /** For a translation that has just run, so that its entry is mapped. */
  private remake(cache: TranslationCache, translation: Translation, reach: Reach): void {
    cache.retire(translation);
    cache.add(translation.blocks[0], translation.eip, reach);
    cache.compile();
  }

  private renewGuards(translation: Translation): void {
    if (translation.retired) return;
    for (const guard of translation.guards) {
      if (guard.isMapped && !guard.renew()) translation.mismatches++;
    }
    if (translation.mismatches > Limit.Mismatches) this.cache?.retire(translation);
  }
}

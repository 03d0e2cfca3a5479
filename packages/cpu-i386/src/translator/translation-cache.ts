import type { Block } from '../interpreter/block.js';
import type { Step } from '../interpreter/step.js';
import type { Core } from '../state/core.js';
import { Word } from '../state/layout.js';
import { Counters } from './counters.js';
import { emitRegion } from './emit/region-function.js';
import { SLOTS } from './lookup.js';
import { formRegion, Reach } from './region.js';
import type { Runtime } from './runtime.js';
import { Translation } from './translation.js';
import type { Tuning } from './tuning.js';

const enum Limit {
  /** Translated instructions. When they or the slots run out, the cache starts afresh. */
  Instructions = 80_000,
  /** Translations that start with the same block. */
  Variants = 4,
  Batch = 48,
  /** Each gathering multiplies the wait for the next by this. */
  GatheringGrowth = 8,
}

/** Owns the translations. They are compiled in batches, because each module has a price. */
export class TranslationCache {
  /** The instructions that translations call out for. */
  readonly callOuts: Step[] = [];
  /** By slot. */
  private translations: (Translation | undefined)[] = [undefined];
  private batch: Translation[] = [];
  private instructions: number = 0;
  /** These two count from the last gathering. */
  private modules: number = 0;
  private slices: number = 0;
  private gatherings: number = 0;
  private readonly counters: Counters;

  constructor(
    private readonly core: Core,
    readonly runtime: Runtime,
    private readonly tuning: Tuning,
  ) {
    this.counters = new Counters(core.words);
  }

  at(slot: number): Translation {
    return this.translations[slot] as Translation;
  }

  /** Translates from a block on, for the current privilege level. It is not ready until `compile`. */
  add(block: Block, eip: number, reach: Reach): void {
    const { core, counters } = this;
    if (this.instructions > Limit.Instructions || this.translations.length === SLOTS) this.clear();
    const region = formRegion(core, counters, block, eip, reach);
    const setting = {
      slot: this.translations.length,
      access: core.state[Word.DirectRead],
      counters,
      countdown: counters.allocate(this.tuning.wideningEntries),
      callOuts: this.callOuts,
    };
    const { code, exits } = emitRegion(region, setting);
    const translation = new Translation(core, region, setting, exits, code);
    this.translations.push(translation);
    this.batch.push(translation);
    this.instructions += region.instructions;

    for (const { profile } of translation.blocks) {
      profile.translated = profile.waiting = true;
      profile.heat = 0;
      if (reach === Reach.Local) continue;
      profile.widened = true;
      // Most of their entries have probably come by the way that the new one takes.
      for (const covered of profile.translations ?? []) this.restartCountdown(covered);
    }
    const variants = (translation.blocks[0].profile.translations ??= []);
    if (variants.unshift(translation) > Limit.Variants) this.retire(variants[Limit.Variants]);
    if (this.batch.length === Limit.Batch) this.compile();
  }

  restartCountdown({ countdown }: Translation): void {
    this.counters.set(countdown, this.tuning.wideningEntries);
  }

  compile(): void {
    const { batch } = this;
    if (batch.length === 0) return;
    this.batch = [];
    this.modules++;
    const functions = batch.map(({ code }) => code);
    this.runtime.compile(functions, (compiled) =>
      batch.forEach((translation, i) => {
        // If the compiler took its time, the translation may have been gathered meanwhile.
        if (!translation.ready) this.install(translation, compiled[i]);
      }),
    );
  }

  /** A slice has ended in translated code, none of which is running now. */
  noteSlice(): void {
    const { gatheringSlices, gatheringModules } = this.tuning;
    const isDue = ++this.slices >= gatheringSlices * Limit.GatheringGrowth ** this.gatherings;
    if (isDue && this.modules >= gatheringModules) this.gather();
  }

  /**
   * Moves every translation into the hub. V8 puts each module at a random address, and the host's TLB
   * and branch predictor pay for that at each jump. The price is that V8 optimises the code again.
   */
  private gather(): void {
    this.gatherings++;
    this.modules = this.slices = 0;
    const live = this.translations.filter((it): it is Translation => it?.retired === false);
    let compiled: unknown[];
    try {
      compiled = this.runtime.replaceHub(live.map(({ code }) => code));
    } catch (error) {
      if (error instanceof RangeError) return; // too much for a browser's main thread
      throw error;
    }
    live.forEach((translation, i) => this.install(translation, compiled[i]));
    this.batch = this.batch.filter(({ ready }) => !ready);
  }

  private install(translation: Translation, compiled: unknown): void {
    for (const { profile } of translation.blocks) {
      profile.waiting = false;
      profile.heat = 0;
    }
    if (translation.retired) return;
    this.runtime.install(translation.slot, compiled);
    translation.ready = true;
  }

  retire(translation: Translation): void {
    if (translation.retired) return;
    translation.retired = true;
    translation.ready = false;
    this.runtime.uninstall(translation.eip, translation.access, translation.slot);
    const { profile } = translation.blocks[0];
    const others = profile.translations?.filter((other) => other !== translation);
    profile.translations = others?.length ? others : undefined;
  }

  private clear(): void {
    for (const translation of this.translations) {
      if (!translation) continue;
      this.retire(translation);
      for (const { profile } of translation.blocks) {
        profile.translated = profile.waiting = profile.widened = false;
        profile.attempts = profile.branchCounters = 0;
      }
    }
    this.translations = [undefined];
    this.batch = [];
    this.instructions = this.modules = this.slices = this.gatherings = 0;
    this.counters.clear();
    this.callOuts.length = 0;
    this.core.state[Word.JumpSource] = 0;
    this.core.code.dropPages();
  }
}

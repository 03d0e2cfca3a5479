import type { Block } from '../interpreter/block.js';
import type { Step } from '../interpreter/step.js';
import type { Core } from '../state/core.js';
import { Word } from '../state/layout.js';
import { Counters } from './counters.js';
import { emitRegion } from './emit/region-function.js';
import { formRegion, Reach } from './region.js';
import { type Runtime, SLOTS } from './runtime.js';
import { Translation } from './translation.js';
import type { EncodedFunction } from './wasm/encode.js';

const enum Limit {
  /** Translated instructions. When they or the slots run out, the cache starts afresh. */
  Instructions = 80_000,
  /** Translations that start with the same block. */
  Variants = 4,
  Batch = 48,
}

/** Owns the translations. They are compiled in batches, because each module has a price. */
export class TranslationCache {
  /** The instructions that translations call out for. */
  readonly callOuts: Step[] = [];
  /** By slot. */
  private translations: (Translation | undefined)[] = [undefined];
  private batch: { translation: Translation; code: EncodedFunction }[] = [];
  private instructions: number = 0;
  private readonly counters: Counters;

  constructor(
    private readonly core: Core,
    readonly runtime: Runtime,
    private readonly wideningEntries: number,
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
      countdown: counters.allocate(this.wideningEntries),
      callOuts: this.callOuts,
    };
    const { code, exits } = emitRegion(region, setting);
    const translation = new Translation(core, region, setting, exits);
    this.translations.push(translation);
    this.batch.push({ translation, code });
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
    this.counters.set(countdown, this.wideningEntries);
  }

  compile(): void {
    const { batch, runtime } = this;
    if (batch.length === 0) return;
    this.batch = [];
    runtime.compile(
      batch.map(({ code }) => code),
      (compiled) =>
        batch.forEach(({ translation }, i) => {
          for (const { profile } of translation.blocks) {
            profile.waiting = false;
            profile.heat = 0;
          }
          if (translation.retired) return;
          runtime.install(translation.slot, compiled[i]);
          translation.ready = true;
        }),
    );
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
    this.instructions = 0;
    this.counters.clear();
    this.callOuts.length = 0;
    this.core.state[Word.JumpSource] = 0;
    this.core.code.dropPages();
  }
}

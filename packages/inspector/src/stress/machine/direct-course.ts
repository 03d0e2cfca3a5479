import type { Pc } from '@pintos/devices';
import type { Probe } from '../../observe/probe.js';
import { PAGE_SIZE } from '../../symbols/program.js';
import type { UserPrograms } from '../../symbols/user-programs.js';
import type { Aim } from '../plan.js';
import { CourseCast } from './cast.js';
import { type Hold, Holds } from './holds.js';

export const EFLAGS_IF = 0x200;

/** Turns aims into ticks as a course kernel runs. Call `finish` at the end of the run. */
export class CourseDirector {
  readonly holds: Holds;
  private readonly cast: CourseCast;
  private readonly removers = new Set<() => void>();
  /** Their first ticks have not been taken yet. */
  private begun: Hold[] = [];

  constructor(
    private readonly pc: Pc,
    private readonly probe: Probe,
    private readonly programs: UserPrograms,
    aims: readonly Aim[],
  ) {
    this.cast = new CourseCast(probe);
    this.holds = new Holds(pc, this.cast);
    // The timer outranks every other line, so the first interrupt after a tick is that tick.
    probe.onInterrupt(({ source }) => {
      if (source !== 'external' || this.begun.length === 0) return;
      const due = this.begun.filter(({ at }) => at <= probe.now);
      this.begun = this.begun.filter((hold) => !due.includes(hold));
      for (const hold of due) this.seize(hold);
    });
    for (const aim of aims) {
      if (!aim.site) this.begun.push(this.holds.begin(aim, aim.from));
      else pc.clock.createAlarm(() => this.lieInWait(aim)).set(aim.from);
    }
  }

  finish(): void {
    for (const remove of this.removers) remove();
    this.probe.close();
  }

  private lieInWait(aim: Aim): void {
    const { cpu, clock } = this.pc;
    const { site, visit } = aim;
    let earlier = 0;
    this.hookUntil(Number(site?.place), () => {
      if (cpu.esp % PAGE_SIZE !== site?.depth || !(cpu.eflags & EFLAGS_IF)) return false;
      const thread = this.cast.threads.current?.ordinal;
      if (visit && (thread !== visit.thread || earlier++ < visit.earlier)) return false;
      this.begun.push(this.holds.begin(aim, clock.now + aim.later));
      return true;
    });
  }

  /** The CPU is about to take the hold's first tick. */
  private seize(hold: Hold): void {
    const { probe, holds } = this;
    const { cpu } = probe;
    const { eip, esp, cr3, cpl } = cpu;
    const thread = this.cast.current;
    if (thread) this.cast.threads.readIdentity(thread);
    const sample = probe.sample();
    holds.seize(hold, () => ({
      stack:
        cpl === 3
          ? this.programs.stack(thread?.name, sample.registers, sample.read)
          : probe.unwind(sample),
    }));
    this.hookUntil(eip, () => {
      if (cpu.esp !== esp || cpu.cr3 !== cr3 || holds.prolong(hold, probe.now)) return false;
      holds.release(hold);
      return true;
    });
  }

  /** A hook keeps its block from the translator, so it goes as soon as it returns true. */
  private hookUntil(address: number, isDone: () => boolean): void {
    const remove = this.pc.cpu.onInstruction(address, () => {
      if (!isDone()) return;
      remove();
      this.removers.delete(remove);
    });
    this.removers.add(remove);
  }
}

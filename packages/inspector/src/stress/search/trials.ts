import { CLOCK_RATES, type RunResult, type RunSpec, timeUsed } from '@pintos/kernel';
import type { FinishedRun, TestCase, Verdict } from '@pintos/test-suite';
import type { StressTask, Tasks } from '../machine/stress-worker.js';
import type { Aim, Episode, Milestones, Plan, Survey } from '../plan.js';
import type { Span } from './plans.js';

export interface Bench {
  readonly work: (task: StressTask) => Promise<unknown>;
  readonly symbols: Uint8Array | undefined;
  /** Gives a test its verdict, after that of the test that it follows. */
  readonly judge: (test: TestCase, results: readonly RunResult[]) => Promise<Verdict>;
}

export interface Run extends FinishedRun {
  readonly result: RunResult;
}

/** A test under one plan. The first run's spec has the schedule that the plan came to. */
export interface Trial {
  readonly plan: Plan;
  readonly runs: readonly Run[];
  readonly episodes: readonly Episode[];
}

/** More than all the holds of a plan can take, in the seconds of a time limit. */
const SECONDS_FOR_HOLDS = 20;
/** A hang is costly to sit out, so a hasty trial gets only this many times the baseline's time. */
const HASTE = { factor: 4, seconds: 4 };

/** Runs one test under plans. Only its first boot has a schedule; any others read what that left. */
export class Trials {
  private constructor(
    private readonly test: TestCase,
    private readonly bench: Bench,
    readonly baseline: readonly Run[],
    /** Undefined if the kernel never began a test. */
    private readonly milestones: Milestones | undefined,
  ) {}

  /** Runs the test without a schedule. */
  static async open(test: TestCase, bench: Bench): Promise<Trials> {
    const spec = (test.follows ?? test).runs.at(0)?.([]);
    if (!spec) return new Trials(test, bench, [], undefined);
    const { result, milestones } = await ask(bench, 'baseline', { spec, symbols: undefined });
    return new Trials(test, bench, await withLaterBoots(test, bench, { spec, result }), milestones);
  }

  get span(): Span | undefined {
    if (!this.milestones) return undefined;
    const [{ spec, result }] = this.baseline;
    const end = result.counters.instructions + result.counters.idleCycles;
    return { ...this.milestones, end, clockRate: spec.clockRate ?? CLOCK_RATES.qemu };
  }

  survey(base: readonly Aim[]): Promise<Survey> {
    const { bench, baseline, milestones } = this;
    const start = milestones?.start ?? 0;
    const spec = { ...baseline[0].spec, timeLimit: this.timeLimit(true) };
    return ask(bench, 'survey', { spec, symbols: bench.symbols, start, base });
  }

  /** A `hasty` trial's timeout proves nothing. A `described` one has stacks in its episodes. */
  async perform(plan: Plan, manner?: 'hasty' | 'described'): Promise<Trial> {
    const { bench, baseline, milestones } = this;
    const from = milestones?.start ?? 0;
    const disk = plan.disk && { ...plan.disk, from };
    const timeLimit = this.timeLimit(manner === 'hasty');
    const spec = { ...baseline[0].spec, timeLimit, schedule: { disk } };
    const { result, ticks, episodes } = await ask(bench, 'perform', {
      spec,
      symbols: bench.symbols,
      aims: plan.aims,
      described: manner === 'described',
    });
    const first = { spec: { ...spec, schedule: { disk, ticks } }, result };
    return { plan, episodes, runs: await withLaterBoots(this.test, bench, first) };
  }

  /** Runs the trial's schedule again as plain data, with nothing watching. */
  async repeat(trial: Trial, execute?: (spec: RunSpec) => Promise<RunResult>): Promise<Trial> {
    const { test, bench } = this;
    const { spec } = trial.runs[0];
    const result = await (execute?.(spec) ?? ask(bench, 'run', { spec, symbols: undefined }));
    return { ...trial, runs: await withLaterBoots(test, bench, { spec, result }) };
  }

  judge(runs: readonly Run[]): Promise<Verdict> {
    return this.bench.judge(
      this.test,
      runs.map(({ result }) => result),
    );
  }

  private timeLimit(hasty: boolean): number {
    const [{ spec, result }] = this.baseline;
    const { busy, idle } = timeUsed(spec, result);
    const short = Math.ceil(HASTE.factor * (busy + idle) + HASTE.seconds);
    const full = (spec.timeLimit ?? HASTE.factor * short) + SECONDS_FOR_HOLDS;
    return hasty ? Math.min(short, full) : full;
  }
}

async function withLaterBoots(test: TestCase, bench: Bench, first: Run): Promise<Run[]> {
  const runs = [first];
  for (const specAfter of (test.follows ?? test).runs.slice(1)) {
    const spec = specAfter(runs.map(({ result }) => result));
    runs.push({ spec, result: await ask(bench, 'run', { spec, symbols: undefined }) });
  }
  return runs;
}

function ask<Kind extends keyof Tasks>(
  { work }: Bench,
  kind: Kind,
  task: Tasks[Kind]['task'],
): Promise<Tasks[Kind]['reply']> {
  return work({ kind, ...task }) as Promise<Tasks[Kind]['reply']>;
}

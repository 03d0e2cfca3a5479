import { StressReport, type StressResult, stressTests } from '@pintos/inspector/stress';
import type { ReportEntry, Timeline } from '@pintos/inspector/timeline';
import { reviewer } from '@pintos/test-suite';
import { type CheckPlan, planCheck } from '@pintos/test-suite/node';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { HostError } from '../errors.js';
import { type GdbOptions, gdbPortOf } from '../gdb/gdb-options.js';
import { closing } from '../host/closing.js';
import { readSymbols } from '../host/kernel-symbols.js';
import { ProgressLine } from '../host/progress-line.js';
import { stdoutPalette } from '../host/stdout-palette.js';
import { writeTo } from '../host/streams.js';
import { WorkerPool } from '../workers/worker-pool.js';
import { replayCommand, type TestChoice } from './debug-command.js';
import { TimelineFiles } from './timeline-files.js';
import type { TimelineOptions } from './timeline-options.js';

export interface StressCommandOptions extends TestChoice, GdbOptions, TimelineOptions {
  readonly test?: readonly string[];
  readonly runs?: number;
  readonly seed?: string;
  readonly jobs?: number;
  readonly jit: boolean;
}

interface Session {
  readonly plan: CheckPlan;
  readonly pool: WorkerPool;
  readonly progress: ProgressLine;
  readonly symbols: Uint8Array | undefined;
  readonly description: string;
  readonly commandFor: (test: string, seed: string) => string;
}

/** Returns whether every run of every test passed. */
export async function runStress(
  directory: string | undefined,
  options: StressCommandOptions,
): Promise<boolean> {
  const { test: globs, jobs = availableParallelism(), kernel, tests, suite } = options;
  const simulator = options.qemu ? 'qemu' : options.bochs ? 'bochs' : undefined;
  if (gdbPortOf(options) !== undefined && typeof seedOf(options) !== 'string') {
    throw new HostError('--gdb debugs one schedule: give it the --seed that a failure printed');
  }
  const files = TimelineFiles.of(options);
  const pool = new WorkerPool(jobs, 1, options.jit);
  try {
    const request = { directory, kernel, tests, suite, simulator, globs, leaveTree: true } as const;
    const plan = await planCheck(request);
    const symbols = plan.symbols === undefined ? undefined : readSymbols(dirname(plan.symbols));
    const description = plan.description.replace(/^Checking/, 'Stressing');
    const progress = new ProgressLine(process.stderr, plan.tests.length);
    const session: Session = {
      plan,
      pool,
      progress,
      symbols,
      description,
      commandFor: (test, seed) => replayCommand(test, seed, directory, options),
    };
    const results = await closing([progress, plan], () => stressAndReport(session, options));
    const testsInReport = results.filter(({ runs }) => runs.length > 0).length;
    await files?.write({
      title: 'pintos stress',
      description,
      entries: await Promise.all(results.map((result) => entryOf(result, testsInReport, session))),
    });
    plan.finish(results);
    return results.every(({ verdict }) => verdict.kind === 'pass');
  } finally {
    await pool.close();
  }
}

/** Prints each test's result as soon as it is its turn. */
async function stressAndReport(
  { plan, pool, progress, symbols, description, commandFor }: Session,
  options: StressCommandOptions,
): Promise<StressResult[]> {
  const port = gdbPortOf(options);
  const debug =
    port === undefined
      ? undefined
      : (await import('../gdb/debug-test.js')).debugTest(plan.tests, port);
  const report = new StressReport({
    palette: await stdoutPalette(),
    replayCommand: commandFor,
  });
  if (debug) progress.close();
  const stressing = stressTests(plan.tests, {
    work: (task) => pool.call('stress-worker', 'work', task),
    symbols,
    runs: options.runs,
    seed: seedOf(options),
    execute: debug,
    concurrency: pool.threads,
    review: debug
      ? undefined
      : reviewer({ explain: (run, verdict) => pool.explain(run, verdict, symbols) }),
    onProgress: (name, detail) => progress.advanced(name, detail),
    onFinish: ({ name, verdict }) => progress.finished(name, verdict.kind === 'pass'),
  });

  await writeTo('stderr', `${description}\n`);
  const results: StressResult[] = [];
  for await (const result of stressing) {
    results.push(result);
    await progress.above(() => writeTo('stdout', report.add(result)));
  }
  progress.close();
  await writeTo('stdout', report.finish());
  return results;
}

/** A test that passed has no run to show. The preemptions are marked in the first boot. */
async function entryOf(
  result: StressResult,
  testsInReport: number,
  { pool, symbols, commandFor }: Session,
): Promise<ReportEntry> {
  const { name, verdict, explanations, remarks, seed, runs, marks } = result;
  const timelines = runs.map(({ spec }, boot) =>
    pool.call<Timeline>('timeline-worker', 'record', {
      spec,
      symbols,
      testsInReport,
      marks: boot === 0 ? marks : [],
    }),
  );
  const replay = seed === undefined ? [] : [`Replay it: ${commandFor(name, seed)}`];
  return {
    name,
    verdict,
    explanations,
    remarks: [...remarks, ...replay],
    timelines: await Promise.all(timelines),
  };
}

function seedOf({ seed }: StressCommandOptions): number | string | undefined {
  return seed !== undefined && /^\d+$/.test(seed) ? Number(seed) : seed;
}

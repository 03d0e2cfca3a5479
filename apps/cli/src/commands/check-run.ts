import type { RunTestsOptions, SuiteName, TestResult, ToolchainFault } from '@pintos/test-suite';
import type { CheckPlan } from '@pintos/test-suite/node';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { type GdbOptions, gdbPortOf } from '../gdb/gdb-options.js';
import { closing } from '../host/closing.js';
import { readSymbols } from '../host/kernel-symbols.js';
import { ProgressLine } from '../host/progress-line.js';
import { writeTo } from '../host/streams.js';
import { WorkerPool } from '../workers/worker-pool.js';
import { CheckOutput, type CheckReporter } from './check-output.js';
import { CheckTimelines } from './check-timelines.js';
import { debugCommand } from './debug-command.js';
import type { ReportOptions } from './option-values.js';
import { TimelineFiles } from './timeline-files.js';
import type { TimelineOptions } from './timeline-options.js';

export interface CheckOptions extends GdbOptions, TimelineOptions, ReportOptions<CheckReporter> {
  readonly test?: readonly string[];
  readonly jobs?: number;
  readonly kernel?: string;
  readonly tests?: string;
  readonly suite?: SuiteName;
  readonly qemu?: boolean;
  readonly bochs?: boolean;
  readonly strict?: boolean;
  readonly jit: boolean;
}

interface Check {
  readonly plan: CheckPlan;
  readonly pool: WorkerPool;
  readonly output: CheckOutput;
  readonly progress: ProgressLine;
  readonly files: TimelineFiles | undefined;
}

/** Returns whether all the tests passed. */
export async function runCheck(
  directory: string | undefined,
  options: CheckOptions,
): Promise<boolean> {
  const { test: globs, jobs = availableParallelism(), kernel, tests, suite } = options;
  const simulator = options.qemu ? 'qemu' : options.bochs ? 'bochs' : undefined;
  const files = TimelineFiles.of(options);
  const output = new CheckOutput(options);
  // The threads start while the rest is loaded and make is asked. A glob may leave work for one.
  const atOnce = globs ? 1 : availableParallelism();
  const pool = new WorkerPool(jobs, gdbPortOf(options) === undefined ? atOnce : 0, options.jit);
  try {
    const { planCheck } = await import('@pintos/test-suite/node');
    const plan = await planCheck({ directory, kernel, tests, suite, simulator, globs });
    const progress = new ProgressLine(process.stderr, plan.tests.length);
    const check: Check = { plan, pool, output, progress, files };
    return await closing([progress, plan], () => runAndReport(check, directory, options));
  } finally {
    output.close();
    await pool.close();
  }
}

/** Prints each verdict as soon as it is its turn. */
async function runAndReport(
  { plan, pool, output, progress, files }: Check,
  directory: string | undefined,
  options: CheckOptions,
): Promise<boolean> {
  const { reviewer, runTests } = await import('@pintos/test-suite');
  const port = gdbPortOf(options);
  const debug =
    port === undefined
      ? undefined
      : (await import('../gdb/debug-test.js')).debugTest(plan.tests, port);
  await writeTo('stderr', `${plan.description}\n`);
  await output.start((test) => debugCommand(test, directory, options));
  /** The checkers' own verdicts, which are what a tree's `results` file holds. */
  const judged = new Map<string, TestResult>();
  if (debug) progress.close();
  const results: TestResult[] = [];
  const symbols = plan.symbols === undefined ? undefined : readSymbols(dirname(plan.symbols));
  const timelines = files && new CheckTimelines(pool, symbols, plan.tests.length);
  /** Looked for once a test has failed, so that a passing check pays nothing. */
  let toolchain: readonly ToolchainFault[] | undefined;
  const toolchainFaults = (): readonly ToolchainFault[] =>
    (toolchain ??= plan.findToolchainFaults(symbols));

  const review: RunTestsOptions['review'] = async (result, runs) => {
    judged.set(result.name, result);
    await timelines?.record(result.name, runs);
    if (debug) return result;
    return reviewer({
      explain: (run, verdict) => pool.explain(run, verdict, symbols),
      toolchain: hasPassed(result) ? [] : toolchainFaults(),
      strict: options.strict,
    })(result, runs);
  };

  for await (const result of runTests(plan.tests, {
    execute: debug ?? ((spec) => pool.execute(spec)),
    review,
    concurrency: pool.threads,
    onStart: (name) => progress.started(name),
    onFinish: (result) => progress.finished(result.name, hasPassed(result)),
  })) {
    if (!hasPassed(result) && results.every(hasPassed))
      for (const { lines } of toolchainFaults()) await progress.above(() => output.notice(lines));
    results.push(result);
    await progress.above(() => output.add(result));
  }
  progress.close();
  plan.finish(results.map((result) => judged.get(result.name) ?? result));
  await output.finish(results);
  const entries = timelines?.entries(results) ?? [];
  await files?.write({
    title: 'pintos check',
    description: plan.description,
    notices: toolchain ?? [],
    entries,
  });
  return results.every(hasPassed);
}

function hasPassed({ verdict }: TestResult): boolean {
  return verdict.kind === 'pass';
}

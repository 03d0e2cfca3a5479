import type { GradePlan, GradeRequest } from '@pintos/test-suite/node';
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import manifest from '../../package.json' with { type: 'json' };
import { closing } from '../host/closing.js';
import { expandOperands } from '../host/operands.js';
import { ProgressLine } from '../host/progress-line.js';
import { defaultRecordPath } from '../host/record-path.js';
import { writeTo } from '../host/streams.js';
import { WorkerPool } from '../workers/worker-pool.js';
import { GradeOutput, type GradeReportOptions } from './grade-output.js';

export interface GradeOptions
  extends
    GradeReportOptions,
    Pick<
      GradeRequest,
      'tests' | 'trust' | 'project' | 'grading' | 'shard' | 'patience' | 'explain'
    > {
  readonly test?: readonly string[];
  readonly jobs?: number;
  readonly resume?: string;
  readonly qemu?: boolean;
  readonly bochs?: boolean;
  readonly jit: boolean;
}

/** Returns the exit code. */
export async function runGrade(
  operands: readonly string[],
  options: GradeOptions,
): Promise<number> {
  const { test: globs, jobs = availableParallelism(), qemu, bochs } = options;
  const simulator = qemu ? 'qemu' : bochs ? 'bochs' : undefined;
  const output = new GradeOutput(options, options.shard ? 'json' : 'text');
  const pool = new WorkerPool(jobs, availableParallelism(), options.jit);
  try {
    const { planGrading } = await import('@pintos/test-suite/node');
    const { version } = manifest;
    const directories = expandOperands(operands);
    const plan = await planGrading({ ...options, directories, globs, simulator, version });
    await output.prepare(plan);
    const isAutomatic = options.resume === undefined && plan.job.submissionCount > 1;
    const record = isAutomatic ? await defaultRecordPath(plan, output.savedAs) : options.resume;
    const progress = new ProgressLine(process.stderr, plan.names.length);
    const exitCode = await closing([progress, plan], () =>
      gradeAndReport(plan, pool, output, progress, record),
    );
    // After a failure of the host's, the next run has only that to do again.
    if (isAutomatic && record !== undefined && exitCode === 0) rmSync(record, { force: true });
    return exitCode;
  } finally {
    output.close();
    await pool.close();
  }
}

async function gradeAndReport(
  plan: GradePlan,
  pool: WorkerPool,
  output: GradeOutput,
  progress: ProgressLine,
  record: string | undefined,
): Promise<number> {
  let resumed = 0;
  const submissions = plan.grade({
    execute: (spec) => pool.execute(spec),
    explain: (run, verdict, symbols) => pool.explain(run, verdict, symbols),
    concurrency: pool.threads,
    record,
    onStart: (name) => progress.started(printable(name)),
    onFinish({ name }, wasRecorded) {
      progress.finished(printable(name), true);
      if (wasRecorded) resumed++;
    },
  });
  await writeTo('stderr', `${plan.description}\n`);
  await output.start();
  for await (const submission of submissions) await progress.above(() => output.add(submission));
  progress.close();
  const exitCode = await output.finish();
  if (resumed > 0) await writeTo('stderr', `Resumed: ${resumed} had been graded already.\n`);
  return exitCode;
}

/** For the progress line, which must stay one row of a terminal. */
function printable(name: string): string {
  return name.replace(/[/\\]+$/, '').replace(/[^ -~\p{Script=Latin}]/gu, '?');
}

import type { ReportEntry, Timeline } from '@pintos/inspector/timeline';
import type { RunSpec } from '@pintos/kernel';
import type { FinishedRun, TestResult } from '@pintos/test-suite';
import type { WorkerPool } from '../workers/worker-pool.js';

/** Replays each test's runs for a report, as its verdict comes in. */
export class CheckTimelines {
  private readonly byTest = new Map<string, Timeline[]>();
  /** Tests that are judged on the same runs share them. */
  private readonly bySpec = new WeakMap<RunSpec, Promise<Timeline>>();

  /** `symbols` is the contents of `kernel.o`. */
  constructor(
    private readonly pool: WorkerPool,
    private readonly symbols: Uint8Array | undefined,
    private readonly testsInReport: number,
  ) {}

  async record(test: string, runs: readonly FinishedRun[]): Promise<void> {
    const { pool, bySpec, symbols, testsInReport } = this;
    const timelines = runs.map(({ spec }) => {
      const timeline =
        bySpec.get(spec) ??
        pool.call<Timeline>('timeline-worker', 'record', { spec, symbols, testsInReport });
      bySpec.set(spec, timeline);
      return timeline;
    });
    this.byTest.set(test, await Promise.all(timelines));
  }

  entries(results: readonly TestResult[]): ReportEntry[] {
    return results.map((result) => ({ ...result, timelines: this.byTest.get(result.name) ?? [] }));
  }
}

import type { RunResult, RunSpec } from '@pintos/kernel';
import type { Explanation, FinishedRun, Verdict } from '@pintos/test-suite';
import { setEnvironmentData } from 'node:worker_threads';
import { Tinypool } from 'tinypool';

/** A thread is worth keeping while a checker runs. */
const IDLE_TIMEOUT_MS = 600_000;

/** Carries out runs on threads that each keep one simulator. */
export class WorkerPool {
  private readonly pool: Tinypool;

  /** `atOnce` of the threads start now, and the others when there is work for them. */
  constructor(
    readonly threads: number,
    atOnce: number,
    jit: boolean,
  ) {
    setEnvironmentData('jit', jit);
    this.pool = new Tinypool({
      // The build puts the worker beside this module's chunk.
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: Math.min(atOnce, threads),
      maxThreads: threads,
      idleTimeout: IDLE_TIMEOUT_MS,
    });
    // A thread that dies during a task rejects it. One that dies while idle is only replaced.
    this.pool.on('error', () => undefined);
  }

  execute(spec: RunSpec): Promise<RunResult> {
    return this.pool.run(spec) as Promise<RunResult>;
  }

  /** Replays a run under the inspector. `symbols` is the contents of `kernel.o`. */
  explain(run: FinishedRun, verdict: Verdict, symbols?: Uint8Array): Promise<Explanation[]> {
    const { console, end, counters } = run.result;
    const task = { spec: run.spec, result: { console, end, counters }, symbols, verdict };
    return this.pool.run(task, { name: 'inspect' }) as Promise<Explanation[]>;
  }

  /** Calls the export `name` of a worker module, which is an entry of the build, with plain data. */
  call<Result>(module: string, name: string, task: unknown): Promise<Result> {
    const filename = new URL(`./${module}.js`, import.meta.url).href;
    return this.pool.run(task, { filename, name }) as Promise<Result>;
  }

  /** Abandons any run that is under way. */
  close(): Promise<void> {
    return this.pool.destroy();
  }
}

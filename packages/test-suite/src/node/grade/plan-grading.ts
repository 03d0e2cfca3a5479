import type { RunResult, RunSpec } from '@pintos/kernel';
import type { Verdict } from '../../checker/verdict.js';
import { CheckError } from '../../course/check-error.js';
import { gradeTests } from '../../grade/grade-tests.js';
import { isInShard, type Graded, type GradeJob, type Shard } from '../../grade/graded.js';
import { inOrder, Lanes } from '../../grade/lanes.js';
import { DEFAULT_PATIENCE } from '../../grade/patience.js';
import type { GradeScope } from '../../grade/reporters/reporter.js';
import { countOf } from '../../report/test-report.js';
import { harmless } from '../../report/text-report.js';
import { reviewer } from '../../runner/review.js';
import type { Explanation, FinishedRun } from '../../runner/test-case.js';
import {
  findCandidates,
  type Candidate,
  type CandidateRequest,
  type Candidates,
} from './candidates.js';
import { digestOf } from './digest.js';
import { ResumeRecord } from './resume-record.js';

export interface GradeRequest extends CandidateRequest {
  /** Of the program that grades. Results of another version are neither resumed nor merged. */
  readonly version: string;
  /** Overrides the clock that the tests ask for. */
  readonly simulator?: 'qemu' | 'bochs';
  /** Seconds of hung runs, after which a kernel that passes hardly any test has a tenth of each limit. */
  readonly patience?: number;
  readonly shard?: Shard;
}

export interface GradeRunner {
  /** Carries out one run, on this thread or another. */
  readonly execute: (spec: RunSpec) => Promise<RunResult>;
  /** Examines a failed run, if the request has `explain`. `symbols` is `kernel.o`. */
  readonly explain?: (
    run: FinishedRun,
    verdict: Verdict,
    symbols?: Uint8Array,
  ) => Promise<readonly Explanation[]>;
  /** How many runs `execute` can have under way at once; 1 by default. */
  readonly concurrency?: number;
  /** A file that keeps finished submissions. Those that it has, unchanged, are not run again. */
  readonly record?: string;
  /** These two are called as things happen, in any order of submissions. */
  readonly onStart?: (name: string) => void;
  readonly onFinish?: (submission: Graded, wasRecorded: boolean) => void;
}

export interface GradePlan extends GradeScope {
  /** One line that says what is graded, and with which tests. */
  readonly description: string;
  /** This shard's submissions. */
  readonly names: readonly string[];
  /** Yields them in order. What is wrong with one is its `problem`, and the others go on. */
  grade(runner: GradeRunner): AsyncGenerator<Graded, void>;
  /** Call it in any case: it ends checkers and removes temporary files. */
  close(): void;
}

/** How many finished submissions may wait in memory for a slow one before them. */
const MAX_WAITING = 64;

/** Reads the tests and their rubrics. Nothing is written into any tree. Throws `CheckError`. */
export async function planGrading(request: GradeRequest): Promise<GradePlan> {
  return new Grading(request, await findCandidates(request));
}

class Grading implements GradePlan {
  readonly job: GradeJob;
  readonly shard?: Shard;
  readonly names: readonly string[];
  readonly description: string;
  /** The shard, if it is one of a single submission's tests. */
  private readonly testShard?: Shard;
  private readonly open = new Set<{ close(): void }>();
  private readonly closed = new AbortController();

  constructor(
    private readonly request: GradeRequest,
    private readonly candidates: Candidates,
  ) {
    const { names, exam, project, testsName } = candidates;
    const { version, shard, globs = [], simulator, explain = false } = request;
    const isClass = names.length > 1;
    this.job = {
      pintosVersion: version,
      testsDigest: exam?.digest,
      rubrics: exam?.rubrics.map(({ name }) => name),
      submissionCount: names.length,
      namesDigest: digestOf(names),
      options: {
        globs,
        project,
        simulator,
        patience: request.patience ?? DEFAULT_PATIENCE,
        explain,
      },
    };
    this.shard = shard;
    this.testShard = isClass ? undefined : shard;
    this.names = isClass ? names.filter((_, at) => isInShard(at, shard)) : names;
    const subject = isClass
      ? `${names.length} submissions`
      : names[0] === '.'
        ? 'this folder'
        : names[0];
    const part = shard ? `shard ${shard.index}/${shard.count} of ` : '';
    this.description = harmless(`Grading ${part}${subject} with ${testsName}.`);
  }

  async *grade(runner: GradeRunner): AsyncGenerator<Graded, void> {
    const record = runner.record === undefined ? undefined : new ResumeRecord(runner.record);
    if (record) this.open.add(record);
    // One more than there are threads, so that none waits while a test is judged or a folder read.
    const width = (runner.concurrency ?? 1) + 1;
    const [submissions, lanes] = [new Lanes(width), new Lanes(width)];
    try {
      yield* inOrder(this.names, width + MAX_WAITING, (name) =>
        submissions.run(() => this.gradeOrResume(name, runner, lanes, record)),
      );
    } finally {
      this.close();
    }
  }

  close(): void {
    this.closed.abort(new CheckError('the grading was abandoned'));
    for (const resource of this.open) resource.close();
    this.open.clear();
  }

  private async gradeOrResume(
    name: string,
    runner: GradeRunner,
    lanes: Lanes,
    record: ResumeRecord | undefined,
  ): Promise<Graded> {
    this.closed.signal.throwIfAborted();
    runner.onStart?.(name);
    let key: string | undefined;
    let graded: Graded;
    try {
      const candidate = await this.candidates.read(name);
      const digest = digestOfCandidate(candidate);
      key = digestOf([this.job.pintosVersion, this.job.options, this.testShard, name, digest]);
      const recorded = record?.find(key);
      if (recorded) {
        runner.onFinish?.(recorded, true);
        return recorded;
      }
      graded = { name, digest, ...(await this.sit(candidate, runner, lanes)) };
    } catch (error) {
      this.closed.signal.throwIfAborted();
      const problem = error instanceof Error ? error.message : String(error);
      graded = {
        name,
        problem,
        notes: [],
        rubrics: this.candidates.exam?.rubrics ?? [],
        tests: [],
      };
    }
    // What the host failed at deserves another try.
    const isFinal = graded.problem === undefined && countOf(graded.tests, 'error') === 0;
    if (key !== undefined && isFinal) record?.add(key, graded);
    runner.onFinish?.(graded, false);
    return graded;
  }

  private async sit(
    { exam, kernel, symbols }: Candidate,
    { execute, explain }: GradeRunner,
    lanes: Lanes,
  ): Promise<Pick<Graded, 'notes' | 'rubrics' | 'tests'>> {
    const { signal } = this.closed;
    signal.throwIfAborted();
    // No checker is given the symbols: it would hand a stranger's file to the host's addr2line.
    const plan = exam.plan({ kernel, simulator: this.request.simulator });
    this.open.add(plan);
    try {
      const examine = this.job.options.explain ? explain : undefined;
      const toolchain = examine ? plan.findToolchainFaults(symbols) : [];
      const tests = await gradeTests(plan.tests, {
        execute,
        lanes,
        signal,
        patience: this.job.options.patience,
        shard: this.testShard,
        review:
          examine &&
          reviewer({ explain: (run, verdict) => examine(run, verdict, symbols), toolchain }),
      });
      signal.throwIfAborted();
      return { notes: toolchain.flatMap(({ lines }) => lines), rubrics: exam.rubrics, tests };
    } finally {
      this.open.delete(plan);
      plan.close();
    }
  }
}

function digestOfCandidate({ exam, kernel, symbols }: Candidate): string {
  const files = kernel.kind === 'course' ? [kernel.loader, kernel.image, symbols] : [];
  return digestOf([exam.digest, ...files]);
}

import { delimiter, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { LIMITS } from '@pintos/kernel';
import { checkConsole } from '../../checker/check-console.js';
import type { Verdict } from '../../checker/verdict.js';
import { CheckError } from '../../course/check-error.js';
import type { Products } from '../../course/recipe-run.js';
import { splitBoot } from '../../course/recipe.js';
import { failure, formatResultFile, parseResultFile } from '../../course/result-file.js';
import type { CourseTest } from '../../course/test-list.js';
import { checkerReader, type Checker } from './checker-files.js';
import { CheckerProcesses, isOnPath } from './checker-process.js';
import {
  isFile,
  MAX_TEXT_BYTES,
  readStart,
  readWhole,
  removeFile,
  replaceFile,
} from './host-files.js';
import type { Project } from './locate.js';
import { Workspace } from './workspace.js';

export interface JudgeSetting {
  readonly project: Project;
  /** Whether outputs and results go into the project's build folder. If not, nothing does. */
  readonly inTree: boolean;
  /** The kernel's `kernel.o`, for the backtraces that checkers print. */
  readonly symbols?: string;
  /** Whether to throw `CheckError`, and not fail the test, when the host keeps a checker from ending. */
  readonly strictJudge?: boolean;
}

/** Gives a project's tests the verdicts of their own checkers. */
export class CourseJudge {
  private readonly checkers = new Map<CourseTest, Checker>();
  private readonly processes = new CheckerProcesses();
  private readonly hasPerl = isOnPath('perl');
  private readonly readChecker: (test: CourseTest) => Checker;
  private readonly workspace: Workspace;
  /** Tests whose `.result` a later test's checker may read. */
  private readonly followed: ReadonlySet<string | undefined>;

  constructor(
    private readonly setting: JudgeSetting,
    tests: readonly CourseTest[],
  ) {
    this.readChecker = checkerReader(setting.project.build);
    this.workspace = new Workspace(setting.project);
    this.followed = new Set(tests.map((test) => test.follows));
  }

  /** Whether the test's checker needs a `perl`, and there is none. */
  lacksPerl(test: CourseTest): boolean {
    return test.checker[0] === 'perl' && !this.hasPerl && this.checkerOf(test).kind === 'program';
  }

  async judge(test: CourseTest, products: Products): Promise<Verdict> {
    const { inTree, project } = this.setting;
    const checker = this.checkerOf(test);
    const needsFiles = inTree || checker.kind === 'program' || this.followed.has(test.name);
    const folder = !needsFiles ? undefined : inTree ? project.build : this.workspace.emptyBuild;
    // Written again for a follower, they would be newer than the first test's result.
    if (folder && test.follows === undefined) writeProducts(folder, products);

    const resultFile = `${test.name}.result`;
    const output = products.get(`${test.name}.output`) ?? new Uint8Array();
    if (checker.kind === 'list') {
      const verdict = checkConsole(output, checker.expectation);
      if (folder) replaceFile(join(folder, resultFile), formatResultFile(verdict));
      return verdict;
    }
    const verdict = await this.runChecker(test, checker, folder ?? this.workspace.emptyBuild);
    if (verdict.kind === 'pass' || !checker.listed) return verdict;
    const ours = checkConsole(output, checker.listed);
    if (ours.kind === 'pass' || ours.diff.length === 0) return verdict;
    return {
      ...ours,
      details: [`The checker says: ${verdict.reason}`, ...(verdict.details ?? [])],
    };
  }

  /** Ends the checkers that are running, and removes the temporary files. */
  close(): void {
    this.processes.close();
    this.workspace.close();
  }

  private checkerOf(test: CourseTest): Checker {
    const checker = this.checkers.get(test) ?? this.readChecker(test);
    this.checkers.set(test, checker);
    return checker;
  }

  private async runChecker(
    test: CourseTest,
    { words, cleaned }: Extract<Checker, { kind: 'program' }>,
    folder: string,
  ): Promise<Verdict> {
    const { scratch } = this.workspace;
    const command = [...words];
    if (cleaned) {
      command[cleaned.index] = join(scratch, 'checkers', `${test.name}.ck`);
      replaceFile(command[cleaned.index], Buffer.from(cleaned.text, 'latin1'));
    }
    if (!this.setting.inTree) this.copyInputs(test, folder);

    const resultFile = join(folder, `${test.name}.result`);
    removeFile(resultFile);
    const { fault, byHost, complaints } = await this.processes.run(command, folder, {
      ...process.env,
      // The tree's `backtrace` is there, if the user has none.
      PATH: [process.env.PATH, join(this.setting.project.root, 'utils')].join(delimiter),
      // The library leaves a temporary file behind each time.
      TMPDIR: scratch,
      LC_ALL: 'C',
      // It lists accepted outputs in the order of a hash.
      PERL_HASH_SEED: '0',
    });
    const result = readStart(resultFile, MAX_TEXT_BYTES);
    if (result && !fault) return parseResultFile(result);
    removeFile(resultFile);
    if (byHost && this.setting.strictJudge) throw new CheckError(`its checker ${fault}`);
    // The temporary folder's name would make each run's words differ.
    const said = complaints.map((line) => line.replaceAll(join(scratch, 'checkers', sep), ''));
    return failure(`The checker ${fault ?? 'gave no verdict'}.`, said);
  }

  /** What checkers read of a build: the files that the test put on its disk, and the symbols. */
  private copyInputs({ recipe }: CourseTest, folder: string): void {
    const { project, symbols } = this.setting;
    const sources = new Map(symbols === undefined ? [] : [['kernel.o', symbols]]);
    for (const step of recipe) {
      for (const word of step.kind === 'boot' ? splitBoot(step).options : []) {
        const path = resolve(project.build, word.replace(/^--[\w-]+=/, ''));
        sources.set(relative(project.build, path), path);
      }
    }
    for (const [name, source] of sources) {
      if (name.startsWith('..') || isAbsolute(name) || isFile(join(folder, name))) continue;
      const data = readWhole(source, LIMITS.diskBytes);
      if (data) replaceFile(join(folder, name), data);
    }
  }
}

function writeProducts(folder: string, products: Products): void {
  for (const [path, data] of products) {
    if (data) replaceFile(join(folder, path), data);
    else removeFile(join(folder, path));
  }
}

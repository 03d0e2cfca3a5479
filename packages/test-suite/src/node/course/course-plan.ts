import { type GuestFile, LIMITS } from '@pintos/kernel';
import { basename, join, resolve } from 'node:path';
import { CheckError } from '../../course/check-error.js';
import { courseTestCases } from '../../course/course-test-case.js';
import { kindOfTest } from '../../course/kernel-fit.js';
import { splitBoot } from '../../course/recipe.js';
import { formatResultsFile } from '../../course/result-file.js';
import type { CourseTest, TestList } from '../../course/test-list.js';
import { findToolchainFaults } from '../../course/toolchain-faults.js';
import { failMisfits, select, type CheckPlan, type Machine } from './check-plan.js';
import { CourseJudge } from './course-judge.js';
import { MAX_TEXT_BYTES, readWhole, replaceFile, showPath, statOf } from './host-files.js';
import type { Project } from './locate.js';

/** A project's tests, once read from make. They can then be planned for any number of kernels. */
export interface CourseSuite extends TestList {
  readonly project: Project;
}

export interface CoursePlanOptions {
  readonly globs: readonly string[];
  /** Whether the kernel is the project's own, so that the results belong in its build folder. */
  readonly inTree: boolean;
  /** As in `JudgeSetting`. */
  readonly strictJudge?: boolean;
}

/** Throws `CheckError` now if these tests could not all be given a verdict, whatever the kernel. */
export function checkJudgeable({ project, tests }: CourseSuite, globs: readonly string[]): void {
  const judge = new CourseJudge({ project, inTree: false }, tests);
  const unjudged = findUnjudged(selectFrom(project, tests, globs), tests, judge);
  if (unjudged.length > 0) throw noPerl(unjudged);
}

export function planCourseTests(
  suite: CourseSuite,
  machine: Machine,
  { globs, inTree, strictJudge }: CoursePlanOptions,
): Omit<CheckPlan, 'description'> {
  const { project, tests: all } = suite;
  const judge = new CourseJudge({ project, inTree, strictJudge, symbols: machine.symbols }, all);
  const byName = new Map(all.map((test) => [test.name, test]));

  const selected = selectFrom(project, all, globs);
  const unjudged = findUnjudged(selected, all, judge);
  if (unjudged.length === selected.length) throw noPerl(unjudged);
  const wanted = new Set(selected.map(({ name }) => name));
  for (const { name } of unjudged) wanted.delete(name);

  const setting = { ...machine, readFile: buildReader(suite) };
  const cases = courseTestCases(all, setting, (test, products) => judge.judge(test, products));
  const tests = cases.filter(({ name }) => wanted.has(name));
  return {
    tests: inTree
      ? tests
      : failMisfits(tests, machine.kernel, (name) => kindOfTest(byName.get(name)?.recipe ?? [])),
    symbols: machine.symbols,
    findToolchainFaults: (symbols) =>
      findToolchainFaults({
        kernel: machine.kernel,
        symbols,
        files: filesPut(selected, setting.readFile),
      }),
    finish(results) {
      if (unjudged.length > 0) throw noPerl(unjudged);
      // After some of the tests, make sees that `results` is older than they are and remakes it.
      if (!inTree || results.length < all.length) return;
      replaceFile(join(project.build, 'results'), formatResultsFile(results));
    },
    close: () => judge.close(),
  };
}

function selectFrom(
  project: Project,
  all: readonly CourseTest[],
  globs: readonly string[],
): readonly CourseTest[] {
  if (all.length === 0) throw new CheckError(`${showPath(project.folder)} has no tests`);
  const selected = select(all, globs);
  const checkers = selected.flatMap(({ checker }) => checker.filter((it) => it.endsWith('.ck')));
  refuseLarger(project, checkers, MAX_TEXT_BYTES);
  refuseLarger(project, pathsPut(selected), LIMITS.fileBytes);
  return selected;
}

/** Now, and not when a test comes to need the file, which in a class is once for each kernel. */
function refuseLarger({ build }: Project, paths: readonly string[], maxBytes: number): void {
  const large = paths
    .map((path) => resolve(build, path))
    .find((path) => (statOf(path)?.size ?? 0) > maxBytes);
  if (large === undefined) return;
  throw new CheckError(`${showPath(large)} is larger than the limit of ${maxBytes >> 20} MB`);
}

function findUnjudged(
  selected: readonly CourseTest[],
  all: readonly CourseTest[],
  judge: CourseJudge,
): CourseTest[] {
  const byName = new Map(all.map((test) => [test.name, test]));
  return selected.filter((test) => {
    return judge.lacksPerl(test) || judge.lacksPerl(byName.get(test.follows ?? '') ?? test);
  });
}

/** What the tests copy to their disks, each file once. */
function pathsPut(tests: readonly CourseTest[]): string[] {
  const paths = tests
    .flatMap(({ recipe }) =>
      recipe.flatMap((step) => (step.kind === 'boot' ? splitBoot(step).options : [])),
    )
    .filter((_word, at, words) => words[at - 1] === '-p');
  return [...new Set(paths)];
}

function filesPut(
  tests: readonly CourseTest[],
  read: (path: string) => Uint8Array | undefined,
): GuestFile[] {
  return pathsPut(tests).flatMap((path) => {
    try {
      const data = read(path);
      return data ? [{ name: basename(path), data }] : [];
    } catch {
      // The test that needs the file will say what is wrong with it.
      return [];
    }
  });
}

/** Reads each file when a test first needs it, and once: a replay sees what the run saw. */
function buildReader({
  project,
  zeroFiles,
}: CourseSuite): (path: string) => Uint8Array | undefined {
  const files = new Map<string, Uint8Array | undefined>();
  return (path) => {
    if (!files.has(path)) {
      const zeros = zeroFiles.get(path);
      const read = (): Uint8Array | undefined =>
        readWhole(resolve(project.build, path), LIMITS.diskBytes);
      files.set(path, zeros === undefined ? read() : new Uint8Array(zeros));
    }
    return files.get(path);
  };
}

function noPerl([{ name }, ...more]: readonly CourseTest[]): CheckError {
  const subject = more.length === 0 ? `${name} was` : `${name} and ${more.length} more were`;
  return new CheckError(
    `${subject} not run: only Perl can run such checkers, and there is no perl on PATH; install it`,
  );
}

import { LIMITS } from '@pintos/kernel';
import { readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BUILTIN_TESTS } from '../../builtin/index.js';
import { CheckError } from '../../course/check-error.js';
import type { RecipeStep } from '../../course/recipe.js';
import { listTests } from '../../course/test-list.js';
import { builtinRubrics } from '../../grade/builtin-rubric.js';
import { parseGrading, parseRubric, type Rubric } from '../../grade/rubric.js';
import { readBundledFile } from '../bundled-files.js';
import { select, type CheckPlan, type Machine } from '../course/check-plan.js';
import { checkJudgeable, planCourseTests, type CourseSuite } from '../course/course-plan.js';
import { attempt, readWhole, showPath, statOf } from '../course/host-files.js';
import type { Project } from '../course/locate.js';
import { readVariable, surveyBuild } from '../course/make.js';
import { planBuiltinTests } from '../course/plan-check.js';
import { digestOf } from './digest.js';

/** Tests and what they are worth, ready for any number of kernels. */
export interface Exam {
  readonly rubrics: readonly Rubric[];
  /** Changes whenever a test, a checker or a rubric does. It does not depend on where they are. */
  readonly digest: string;
  /** Writes nothing into any tree. Throws `CheckError` if the kernel can run none of the tests. */
  plan(machine: Machine): Omit<CheckPlan, 'description'>;
}

export interface CourseExamOptions {
  readonly globs: readonly string[];
  /** Stands in for the file that the project's `GRADING_FILE` names. */
  readonly grading?: string;
  /** Whether the project's kernel must be up to date too. */
  readonly withKernel: boolean;
}

const MAX_RUBRIC_BYTES = 1 << 20;

export function builtinExam(globs: readonly string[]): Exam {
  const tests = select(BUILTIN_TESTS, globs);
  const sources = new Set(tests.flatMap(({ files }) => files.map(({ source }) => source)));
  const rubrics = builtinRubrics();
  return {
    rubrics,
    digest: digestOf([rubrics, tests, ...[...sources].map(readBundledFile)]),
    plan: (machine) => planBuiltinTests(machine, 'standard', globs),
  };
}

/** Runs the project's makefiles, as a dry run. Throws `CheckError`. */
export async function courseExam(
  project: Project,
  { globs, grading, withKernel }: CourseExamOptions,
): Promise<Exam> {
  const suite = {
    project,
    ...listTests(await surveyBuild(project, { kernel: withKernel, tests: true })),
  };
  checkJudgeable(suite, globs);
  const rubrics = readRubrics(project, grading ?? (await gradingFileOf(project)));
  return {
    rubrics,
    digest: digestOf(contentsOf(suite, rubrics)),
    plan: (machine) => planCourseTests(suite, machine, { globs, inTree: false, strictJudge: true }),
  };
}

async function gradingFileOf(project: Project): Promise<string> {
  const path = await readVariable(project, 'GRADING_FILE');
  if (path !== '') return resolve(project.build, path);
  throw new CheckError(
    `${showPath(join(project.folder, 'Make.vars'))} sets no GRADING_FILE; name one with --grading`,
  );
}

function readRubrics({ root }: Project, grading: string): Rubric[] {
  function read(path: string, remark = ''): Uint8Array {
    const bytes = readWhole(path, MAX_RUBRIC_BYTES);
    if (bytes) return bytes;
    throw new CheckError(`${showPath(path)}${remark} is missing, or is not a file`);
  }
  return parseGrading(read(grading), showPath(grading)).map((share) => {
    const path = join(root, share.name);
    return parseRubric(read(path, `, which ${showPath(grading)} names,`), share, showPath(path));
  });
}

/** The recipes, every file that they name, and all of `tests`, any of which a checker may read. */
function* contentsOf(
  { project, tests, zeroFiles }: CourseSuite,
  rubrics: Rubric[],
): Generator<unknown> {
  yield [rubrics, tests, [...zeroFiles]];
  const named = new Set(
    tests.flatMap(({ recipe, checker }) => [
      ...recipe.flatMap(inputsOf),
      ...checker.filter(isScript),
    ]),
  );
  for (const path of named) {
    if (!zeroFiles.has(path)) yield readWhole(resolve(project.build, path), LIMITS.diskBytes);
  }
  yield* folderContents(join(project.root, 'tests'), new Set());
}

/** A file that `-g` fetches and a disk that the recipe makes are left by `make check`, and no input. */
function inputsOf(step: RecipeStep, at: number, recipe: readonly RecipeStep[]): string[] {
  if (step.kind === 'remove') return [];
  const made = recipe.slice(0, at).flatMap((it) => (it.kind === 'remove' ? it.paths : []));
  const words =
    step.kind === 'copy'
      ? [step.from]
      : step.words.filter(
          (_, index) => !/^(-[ga]|--get|--get-file|--as)$/.test(step.words[index - 1]),
        );
  const input = step.kind === 'boot' && step.stdin !== undefined ? [step.stdin] : [];
  return [...words.map((word) => word.replace(/^--[\w-]+=/, '')), ...input].filter(
    (path) => !made.includes(path),
  );
}

function isScript(word: string): boolean {
  return !word.endsWith('.result');
}

/** Hidden files and editors' backups come and go, and no checker reads them. */
function* folderContents(folder: string, visited: Set<string>): Generator<unknown> {
  if (!statOf(folder)?.isDirectory() || visited.size === visited.add(realpathSync(folder)).size)
    return;
  for (const name of attempt(showPath(folder), () => readdirSync(folder)).sort()) {
    if (name.startsWith('.') || name.endsWith('~')) continue;
    yield name;
    yield readWhole(join(folder, name), LIMITS.diskBytes);
    yield* folderContents(join(folder, name), visited);
  }
}

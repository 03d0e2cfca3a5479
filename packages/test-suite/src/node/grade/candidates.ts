// Decides, from what the user named, which kernel sits which exam.
import { basename, join, resolve } from 'node:path';
import { CheckError } from '../../course/check-error.js';
import { isFile } from '../course/host-files.js';
import { findKernelFolder, readKernelFolder } from '../course/kernel-folder.js';
import { locate, projectAt, type Project } from '../course/locate.js';
import { builtinExam, courseExam, type Exam } from './exam.js';
import {
  readOwnSymbols,
  readSubmission,
  TREE_ROOTS,
  type SubmittedBuild,
} from './submission-folder.js';

export interface CandidateRequest {
  /** The submissions. None stands for the current folder, or outside any tree the built-in kernel. */
  readonly directories?: readonly string[];
  /** `builtin` or a built project. With it, submissions are only data. */
  readonly tests?: string;
  /** Lets each of several submissions bring its own tests, whose makefiles and checkers are run. */
  readonly trust?: boolean;
  /** Which project of a whole tree is meant. By default that of `tests`, or `userprog`. */
  readonly project?: string;
  /** Stands in for the project's `Grading` file. */
  readonly grading?: string;
  /** As for `selectTests`. Tests that are left out earn nothing. */
  readonly globs?: readonly string[];
  /** Whether failures are to be explained, for which the kernels' symbols are read. */
  readonly explain?: boolean;
}

export interface Candidate extends SubmittedBuild {
  readonly exam: Exam;
}

export interface Candidates {
  readonly names: readonly string[];
  /** Follows "with". */
  readonly testsName: string;
  /** If it is the same for all. */
  readonly exam?: Exam;
  readonly project?: string;
  /** Throws `CheckError` if that submission cannot be graded. */
  read(name: string): Candidate | Promise<Candidate>;
}

const BUILTIN = 'builtin';
const BUILTIN_PROJECT = 'userprog';

/** Throws `CheckError` for what is no submission's fault. */
export async function findCandidates(request: CandidateRequest): Promise<Candidates> {
  const { directories = [], tests, trust = false } = request;
  if (trust && tests !== undefined) throw new CheckError('--trust and --tests exclude each other');
  if (request.project !== undefined && !/^[^/\\.][^/\\]*$/.test(request.project)) {
    throw new CheckError(
      `--project takes a folder's name, such as userprog, not '${request.project}'`,
    );
  }
  if (directories.length === 0 && locate('.').kind === 'outside' && !findKernelFolder('.')) {
    return withoutSubmission(request);
  }
  const names = directories.length > 0 ? directories : ['.'];
  if (tests !== undefined) return withGivenTests(names, tests, request);

  const own = {
    names,
    testsName: `${names.length > 1 ? 'their' : 'its'} own tests`,
    project: request.project,
  };
  if (trust) return { ...own, read: (name) => readTrusted(name, request) };
  if (names.length > 1) {
    throw new CheckError(
      'grading each folder with its own tests would run its makefiles and checkers on this computer; ' +
        "name the course's tests with --tests, or allow it with --trust",
    );
  }
  const candidate = await readTrusted(names[0], request);
  return { ...own, exam: candidate.exam, read: () => candidate };
}

function withoutSubmission(request: CandidateRequest): Candidates {
  if ((request.tests ?? BUILTIN) !== BUILTIN || request.trust) {
    throw new CheckError('name the folders to grade; the current one has no kernel');
  }
  const exam = builtinExamFor(request);
  return {
    names: ['the built-in kernel'],
    testsName: 'the built-in tests',
    exam,
    read: () => ({ exam, kernel: { kind: 'builtin' } }),
  };
}

async function withGivenTests(
  names: readonly string[],
  tests: string,
  request: CandidateRequest,
): Promise<Candidates> {
  const { globs = [], grading, explain = false } = request;
  const course = tests === BUILTIN ? undefined : projectIn(tests, request.project);
  const exam = course
    ? await courseExam(course, { globs, grading, withKernel: false })
    : builtinExamFor(request);
  const project = request.project ?? (course ? basename(course.folder) : BUILTIN_PROJECT);
  return {
    names,
    testsName: course ? `the tests of ${tests}` : 'the built-in tests',
    exam,
    project,
    read: (name) => ({ exam, ...readSubmission(name, project, explain) }),
  };
}

function builtinExamFor({ globs = [], grading }: CandidateRequest): Exam {
  if (grading === undefined) return builtinExam(globs);
  throw new CheckError(
    "--grading is for a course's tests; the built-in ones have their own rubric",
  );
}

async function readTrusted(directory: string, request: CandidateRequest): Promise<Candidate> {
  const { globs = [], grading, explain } = request;
  const project = projectIn(directory, request.project);
  return {
    exam: await courseExam(project, { globs, grading, withKernel: true }),
    kernel: readKernelFolder(project.build),
    symbols: explain ? readOwnSymbols(project.build) : undefined,
  };
}

/** The project that a folder is, or that it holds under that name. */
function projectIn(directory: string, name: string | undefined): Project {
  const below = name === undefined ? [] : TREE_ROOTS.map((root) => join(directory, root, name));
  const folder = below.find((path) => isFile(resolve(path, 'Make.vars'))) ?? directory;
  const project = projectAt(locate(folder), folder);
  if (project) return project;
  throw new CheckError(`${directory} is not in a Pintos tree, so it has no tests`);
}

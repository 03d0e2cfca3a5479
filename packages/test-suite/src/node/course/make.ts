import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { CheckError } from '../../course/check-error.js';
import { parseDryRun, type MakeStep } from '../../course/dry-run.js';
import { findBuildStep } from '../../course/test-list.js';
import { isFile, showPath, statOf, typedPath } from './host-files.js';
import type { Project } from './locate.js';

/**
 * Even under `-n`, make remakes the makefiles that it includes and runs recipes that mention it.
 * With `true` for a shell they do nothing. The tests' recipes keep theirs, for `$(shell)`.
 */
const GUARD = '%: override SHELL := true\n%.output %.result: override SHELL := $(SHELL)\n';

/** What an enclosing make passes down, and the switch that makes some trees wait for GDB. */
const NOT_INHERITED = /^(MAKE(FLAGS|FILES|LEVEL|OVERRIDES)|MFLAGS|GNUMAKEFLAGS|PINTOS_DEBUG)$/;
const TIME_LIMIT_MS = 60_000;
const MAX_OUTPUT_BYTES = 64 << 20;

const KERNEL_FILES = ['kernel.bin', 'loader.bin'];

/** The halves of a build that a check uses, and that must therefore be up to date. */
export interface BuildUse {
  readonly kernel: boolean;
  readonly tests: boolean;
}

/**
 * One dry run, which shows both whether the build is up to date and, for `use.tests`, all that a
 * fresh `make check` would do. Throws `CheckError` if something must be built first.
 */
export async function surveyBuild(project: Project, use: BuildUse): Promise<MakeStep[]> {
  checkDates(project, use);
  const steps = await dryRun(project, [
    ...(use.tests ? ['-W', 'kernel.bin', 'results'] : ['kernel.bin']),
    ...(use.kernel ? ['loader.bin'] : ['-o', 'kernel.o', '-o', 'loader.bin']),
  ]);
  const stale = findBuildStep(steps);
  if (!stale) return steps;

  const { target, newer } = stale;
  const isInAll = (await dryRun(project, ['all'])).some((step) => step.target === target);
  throw outOfDate(project, target, newer, isInAll ? '' : ` build/${target}`);
}

/** The value that the project's makefiles give a variable, or '' if none. Throws `CheckError`. */
export async function readVariable(project: Project, name: string): Promise<string> {
  const steps = await dryRun(project, ['pintos-query'], `pintos-query: ; : $(${name})\n`);
  const step = steps.find(({ target }) => target === 'pintos-query');
  return step?.recipe.slice(':'.length).trim() ?? '';
}

/** What the dry run cannot show, since it is told to take these files as they are. */
function checkDates(project: Project, use: BuildUse): void {
  const { build, folder } = project;
  if (
    !['Makefile', ...(use.kernel ? KERNEL_FILES : [])].every((name) => isFile(join(build, name)))
  ) {
    throw new CheckError(`${showPath(folder)} is not built; run: ${makeCommand(project)}`);
  }
  const madeFrom = [['Makefile', '../../Makefile.build']];
  if (use.kernel) madeFrom.push(['kernel.bin', 'kernel.o']);
  for (const [target, source] of madeFrom) {
    const [made, changed] = [target, source].map((path) => statOf(join(build, path))?.mtimeMs ?? 0);
    if (made < changed) throw outOfDate(project, target, source);
  }
}

function outOfDate(project: Project, target: string, newer?: string, goal = ''): CheckError {
  const { root, folder, build } = project;
  const fromRoot = (path: string): string => resolve(build, path).replace(join(root, '/'), '');
  const state = isFile(join(build, target)) ? 'out of date' : 'missing';
  const cause = newer ? `${fromRoot(newer)} has changed` : `${fromRoot(target)} is ${state}`;
  return new CheckError(
    `the build of ${showPath(folder)} is out of date (${cause}); run: ${makeCommand(project)}${goal}`,
  );
}

function makeCommand({ folder }: Project): string {
  const path = typedPath(folder);
  return path === '.' ? 'make' : `make -C ${path}`;
}

function dryRun(project: Project, args: readonly string[], rules = ''): Promise<MakeStep[]> {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  const options = {
    cwd: project.build,
    env: { ...Object.fromEntries(inherited), LC_ALL: 'C' },
    timeout: TIME_LIMIT_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
  };
  // No tree uses make's built-in rules, and searching them would double the time.
  const flags = ['-n', '-r', '--debug=b', '-o', 'Makefile', '-f', 'Makefile', '-f', '-'];
  return new Promise((done, fail) => {
    const make = execFile('make', [...flags, ...args], options, (error, stdout, stderr) => {
      if (!error) return done(parseDryRun(stdout));
      if (error.code === 'ENOENT') {
        return fail(
          new CheckError(
            "there is no make on PATH; install GNU make, which knows the tree's tests",
          ),
        );
      }
      const words =
        stderr.trim().split('\n').at(-1) || (error.killed ? 'it did not end' : 'no reason given');
      const advice = `see that "${makeCommand(project)}" works`;
      fail(new CheckError(`make cannot read ${showPath(project.build)} (${words}); ${advice}`));
    });
    // If make is gone already, its exit says why.
    make.stdin?.on('error', () => undefined).end(GUARD + rules);
  });
}

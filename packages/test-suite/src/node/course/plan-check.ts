import { CLOCK_RATES } from '@pintos/kernel';
import { join } from 'node:path';
import { BUILTIN_SUITES, type SuiteName } from '../../builtin/index.js';
import { CheckError } from '../../course/check-error.js';
import { listTests } from '../../course/test-list.js';
import { findToolchainFaults } from '../../course/toolchain-faults.js';
import { harmless } from '../../report/text-report.js';
import { builtinTestCase } from '../../runner/builtin-test-case.js';
import { refusingUnsupported } from '../../runner/refuse-unsupported.js';
import { readBundledFile } from '../bundled-files.js';
import { failMisfits, select, type CheckPlan, type Machine } from './check-plan.js';
import { chooseHalves, type ChosenHalves, type Halves } from './choose-halves.js';
import { planCourseTests } from './course-plan.js';
import { isFile, showPath } from './host-files.js';
import { readKernelFolder } from './kernel-folder.js';
import { surveyBuild } from './make.js';

export interface CheckRequest extends Halves {
  /** Overrides the clock that the tests ask for. */
  readonly simulator?: 'qemu' | 'bochs';
  /** Which of the built-in tests. Naming one chooses them over a project's. */
  readonly suite?: SuiteName;
  /** As for `selectTests`. */
  readonly globs?: readonly string[];
  /** Writes nothing into the tree, even when a project's own kernel runs its tests. */
  readonly leaveTree?: boolean;
}

const SUITE_NAMES: Readonly<Record<SuiteName, string>> = {
  standard: 'the built-in tests',
  contract: 'the contract tests',
  all: 'all the built-in tests',
};

/**
 * Pairs a kernel with a set of tests. It builds and writes nothing; when a project's own kernel
 * runs its tests, judging them writes what `make check` would. Throws `CheckError`.
 */
export async function planCheck(request: CheckRequest = {}): Promise<CheckPlan> {
  const { kernel, tests: project } = chooseHalves(halvesOf(request));
  const { simulator, suite = 'standard', globs = [] } = request;
  const inTree = project !== undefined && project.build === kernel?.build;
  const [steps] = await Promise.all([
    project && surveyBuild(project, { kernel: inTree, tests: true }),
    kernel?.project && !inTree && surveyBuild(kernel.project, { kernel: true, tests: false }),
  ]);

  const machine = { ...readKernel(kernel), simulator };
  const plan = project
    ? planCourseTests({ project, ...listTests(steps ?? []) }, machine, {
        globs,
        inTree: inTree && !request.leaveTree,
      })
    : planBuiltinTests(machine, suite, globs);

  const kernelName = kernel ? showPath(join(kernel.build, 'kernel.bin')) : 'the built-in kernel';
  const courseTests =
    project && (inTree ? 'its own tests' : `the tests of ${showPath(project.folder)}`);
  const clock = simulator ? `, on the clock of --${simulator}` : '';
  return {
    ...plan,
    tests: refusingUnsupported(plan.tests),
    description: harmless(
      `Checking ${kernelName} with ${courseTests ?? SUITE_NAMES[suite]}${clock}.`,
    ),
  };
}

function halvesOf(request: CheckRequest): Halves {
  const { suite, tests = 'builtin' } = request;
  if (suite === undefined) return request;
  if (tests === 'builtin') return { ...request, tests };
  throw new CheckError(`--suite chooses among the built-in tests, not those of ${tests}`);
}

function readKernel(chosen: ChosenHalves['kernel']): Machine {
  if (!chosen) return { kernel: { kind: 'builtin' } };
  const symbols = join(chosen.build, 'kernel.o');
  return { kernel: readKernelFolder(chosen.build), symbols: isFile(symbols) ? symbols : undefined };
}

export function planBuiltinTests(
  { kernel, simulator, symbols }: Machine,
  suite: SuiteName,
  globs: readonly string[],
): Omit<CheckPlan, 'description'> {
  const machine = { kernel, clockRate: simulator && CLOCK_RATES[simulator] };
  const cases = select(BUILTIN_SUITES[suite], globs).map((test) =>
    builtinTestCase(test, readBundledFile, machine),
  );
  return {
    tests: failMisfits(cases, kernel, () => ({ kind: 'user' })),
    symbols,
    findToolchainFaults: (symbols) => findToolchainFaults({ kernel, symbols, files: [] }),
    finish: () => undefined,
    close: () => undefined,
  };
}

import type { RunSpec } from '@pintos/kernel';
import { CheckError } from '../../course/check-error.js';
import { misfitFinder, type TestKind } from '../../course/kernel-fit.js';
import type { ToolchainFault } from '../../course/toolchain-faults.js';
import { nearestName } from '../../runner/nearest-name.js';
import { selectTests } from '../../runner/select-tests.js';
import type { TestCase, TestResult } from '../../runner/test-case.js';

/** Tests that are ready for `runTests`. */
export interface CheckPlan {
  /** One line that says which kernel and which tests. */
  readonly description: string;
  /** In the order of the report. */
  readonly tests: readonly TestCase[];
  /** The course kernel's `kernel.o`, if there is one. */
  readonly symbols?: string;
  /** Looks over the built kernel and the tests' programs. `symbols` is that file's contents. */
  findToolchainFaults(symbols: Uint8Array | undefined): readonly ToolchainFault[];
  /** Call it with every test's result. Throws `CheckError` if some had to be left out. */
  finish(results: readonly TestResult[]): void;
  /** Call it in any case: it ends checkers and removes temporary files. */
  close(): void;
}

/** What tests run on. */
export interface Machine {
  readonly kernel: RunSpec['kernel'];
  /** Overrides the clock that the tests ask for. */
  readonly simulator?: 'qemu' | 'bochs';
  readonly symbols?: string;
}

export function select<Test extends { name: string }>(
  tests: readonly Test[],
  globs: readonly string[],
): readonly Test[] {
  const selection = selectTests(tests, globs);
  if (selection.ok) return selection.tests;
  const nearest = nearestName(
    selection.unmatched,
    tests.map(({ name }) => name),
  );
  const suggestion = nearest === undefined ? '' : ` (did you mean ${nearest}?)`;
  throw new CheckError(`no test matches '${selection.unmatched}'${suggestion}`);
}

/** Fails, without a run, each test that the kernel cannot run. Throws if that is all of them. */
export function failMisfits(
  tests: readonly TestCase[],
  kernel: RunSpec['kernel'],
  kindOf: (name: string) => TestKind,
): TestCase[] {
  const findMisfit = misfitFinder(kernel);
  const misfits = tests.map(({ name }) => findMisfit(kindOf(name)));
  if (misfits.length > 0 && misfits.every((misfit) => misfit !== undefined)) {
    throw new CheckError(`the kernel and the tests do not go together: ${misfits[0]}`);
  }
  return tests.map((test, index) => {
    const reason = misfits[index] && `Not run: ${misfits[index]}.`;
    if (!reason) return test;
    return {
      name: test.name,
      timeLimit: 0,
      runs: [],
      judge: () => ({ kind: 'fail', reason, diff: [] }),
    };
  });
}

import type { RunResult } from '@pintos/kernel';
import { byteString } from '../checker/console-lines.js';
import { CheckError } from '../course/check-error.js';
import type { TestCase } from './test-case.js';

/** The same tests, but a kernel that cannot even boot on this PC is refused once, not failed by each. */
export function refusingUnsupported(tests: readonly TestCase[]): TestCase[] {
  const guarded = new Map<TestCase, TestCase>();
  function guard(test: TestCase): TestCase {
    const known = guarded.get(test) ?? {
      ...test,
      follows: test.follows && guard(test.follows),
      judge(results: readonly RunResult[]) {
        results.forEach(checkSupported);
        return test.judge(results);
      },
    };
    guarded.set(test, known);
    return known;
  }
  return tests.map(guard);
}

function checkSupported({ end, console }: RunResult): void {
  if (end.kind !== 'unsupported' || byteString(console).includes('Boot complete')) return;
  throw new CheckError(`the kernel cannot boot, since ${end.message}`);
}

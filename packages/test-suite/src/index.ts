export {
  BUILTIN_SUITES,
  BUILTIN_TESTS,
  type BuiltinTest,
  type SuiteName,
} from './builtin/index.js';
export { checkConsole } from './checker/check-console.js';
export type { Expectation } from './checker/expectation.js';
export type { DiffLine, Verdict } from './checker/verdict.js';
export { findToolchainFaults, type ToolchainFault } from './course/toolchain-faults.js';
export type { Graded } from './grade/graded.js';
export { mergeResults } from './grade/merge.js';
export { gradeReporter, type GradeFormat } from './grade/reporters/index.js';
export type { GradeReporter, GradeScope } from './grade/reporters/reporter.js';
export { formatResults } from './report/check-formats.js';
export { CheckReport } from './report/check-report.js';
export { formatResult, formatSummary, type Palette } from './report/text-report.js';
export { builtinTestCase } from './runner/builtin-test-case.js';
export { reviewer } from './runner/review.js';
export { runTests, TestRunError, type RunTestsOptions } from './runner/run-tests.js';
export { selectTests, type Selection } from './runner/select-tests.js';
export type { Explanation, FinishedRun, TestCase, TestResult } from './runner/test-case.js';

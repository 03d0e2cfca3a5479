export { bundledProgramNames, readBundledFile, SHELL_PROGRAMS } from './bundled-files.js';
export { CheckError } from '../course/check-error.js';
export { compileProgram, ToolchainError } from './compiler.js';
export { readBuiltKernel } from './course/built-kernel.js';
export type { CheckPlan } from './course/check-plan.js';
export { planCheck, type CheckRequest } from './course/plan-check.js';
export { planGrading, type GradePlan, type GradeRequest } from './grade/plan-grading.js';

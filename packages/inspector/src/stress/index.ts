export { type StressTask, StressWorker } from './machine/stress-worker.js';
export { StressReport } from './report.js';
export type { StressResult } from './result.js';
export { SeedError } from './seed.js';
export { type StressOptions, stressTests } from './stress-tests.js';

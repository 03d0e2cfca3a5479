import { Simulator } from '@pintos/kernel';
import { getEnvironmentData } from 'node:worker_threads';
import { tuneEngine } from './engine-flags.js';

tuneEngine();

/** Lives as long as the thread, so that each run reuses what the earlier ones prepared. */
export const simulator = new Simulator({ jit: getEnvironmentData('jit') !== false });

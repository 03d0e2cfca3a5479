import { Simulator } from '@pintos/kernel';
import { getEnvironmentData } from 'node:worker_threads';

/** Lives as long as the thread, so that each run reuses what the earlier ones prepared. */
export const simulator = new Simulator({ jit: getEnvironmentData('jit') !== false });

import { type StressTask, StressWorker } from '@pintos/inspector/stress';
import { simulator } from './thread-simulator.js';

const worker = new StressWorker(simulator);

export function work(task: StressTask): unknown {
  return worker.work(task);
}

import { type RecordRequest, recordRun, type Timeline } from '@pintos/inspector/timeline';
import { simulator } from './thread-simulator.js';

export function record(request: RecordRequest): Timeline {
  return recordRun(request, simulator);
}

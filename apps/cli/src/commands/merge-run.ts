import { mergeResults } from '@pintos/test-suite';
import { HostError } from '../errors.js';
import { readHostFile } from '../host/host-file.js';
import { expandOperands } from '../host/operands.js';
import { GradeOutput, type GradeReportOptions } from './grade-output.js';

const MAX_RESULTS_BYTES = 256 << 20;

/** Returns the exit code. */
export async function runMerge(
  paths: readonly string[],
  options: GradeReportOptions,
): Promise<number> {
  const output = new GradeOutput(options, 'text');
  try {
    const results = mergeResults(
      expandOperands(paths).map((name) => ({ name, data: readResults(name) })),
    );
    await output.prepare(results);
    await output.start();
    for (const submission of results.submissions) await output.add(submission);
    return await output.finish();
  } finally {
    output.close();
  }
}

function readResults(path: string): Uint8Array {
  const data = readHostFile(path, MAX_RESULTS_BYTES);
  if (data) return data;
  throw new HostError(`${path} is larger than the limit of ${MAX_RESULTS_BYTES >> 20} MB`);
}

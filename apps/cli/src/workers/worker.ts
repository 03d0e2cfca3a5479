import type { Inspector, InspectRequest } from '@pintos/inspector';
import type { RunResult, RunSpec } from '@pintos/kernel';
import type { Explanation, Verdict } from '@pintos/test-suite';
import { simulator } from './thread-simulator.js';

/** Absent until a run has to be explained. */
let inspector: Inspector | undefined;

export default function execute(spec: RunSpec): RunResult {
  return simulator.run(spec);
}

export async function inspect(task: InspectRequest & { verdict: Verdict }): Promise<Explanation[]> {
  const { explain, Inspector } = await import('@pintos/inspector');
  inspector ??= new Inspector(simulator);
  const findings = inspector.inspect({ ...task, passed: task.verdict.kind === 'pass' });
  return explain(findings, task.verdict);
}

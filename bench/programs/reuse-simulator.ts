// `node reuse-simulator.js RUNS [BUILD]`: gives the command's worker module the built-in tests over and
// over. Prints as JSON how many passed, and the resident bytes after each run.
import { courseKernel, type RunResult, type RunSpec } from '@pintos/kernel';
import { BUILTIN_TESTS, builtinTestCase } from '@pintos/test-suite';
import { readBundledFile } from '@pintos/test-suite/node';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';

const [runs, build] = process.argv.slice(2);
const kernel: RunSpec['kernel'] = build
  ? courseKernel(readFileSync(join(build, 'loader.bin')), readFileSync(join(build, 'kernel.bin')))
  : { kind: 'builtin' };
const tests = BUILTIN_TESTS.map((test) => builtinTestCase(test, readBundledFile, { kernel }));

const WORKER = new URL('../../apps/cli/dist/worker.js', import.meta.url).href;
const worker = (await import(WORKER)) as { default: (spec: RunSpec) => RunResult };
const resident: number[] = [];
let passed = 0;
for (let run = 0; run < Number(runs); run++) {
  const test = tests[run % tests.length];
  const verdict = await test.judge([worker.default(test.runs[0]([]))]);
  if (verdict.kind === 'pass') passed++;
  resident.push(process.memoryUsage.rss());
  // A worker returns to its event loop between runs.
  await setImmediate();
}
console.log(JSON.stringify({ passed, resident }));

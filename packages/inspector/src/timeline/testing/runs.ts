import { courseKernel, type RunSpec } from '@pintos/kernel';
import { BUILTIN_TESTS, builtinTestCase } from '@pintos/test-suite';
import { readBundledFile } from '@pintos/test-suite/node';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyMini, type MiniProject } from '../../../../../fixtures/testing/build-mini-pintos.js';
import { threadTitle, type Timeline } from '../timeline.js';

export { canBuildMini } from '../../../../../fixtures/testing/build-mini-pintos.js';

/** The run of a built-in test, on the built-in kernel. */
export function testSpec(name: string): RunSpec {
  const test = BUILTIN_TESTS.find((it) => it.name.endsWith(`/${name}`))!;
  return builtinTestCase(test, readBundledFile).runs[0]([]);
}

/** Each edit puts a text before another, in a file of the tree. */
export function miniKernel(
  project: MiniProject,
  edits: [file: string, before: string, text: string][] = [],
) {
  const root = mkdtempSync(join(tmpdir(), 'pintos-timeline-'));
  try {
    copyMini(root, project);
    for (const [file, before, text] of edits) {
      const source = readFileSync(join(root, file), 'utf8');
      if (!source.includes(before)) throw new Error(`${file} has no "${before}"`);
      writeFileSync(join(root, file), source.replace(before, text + before));
    }
    if (edits.length > 0)
      execFileSync('make', ['-s', '-C', join(root, project)], { stdio: 'pipe' });
    const built = (name: string) =>
      new Uint8Array(readFileSync(join(root, project, 'build', name)));
    return {
      kernel: courseKernel(built('loader.bin'), built('kernel.bin')),
      symbols: built('kernel.o'),
    };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** Each arrow as `kind: from > to`, in order of arrival. */
export function arrowsOf({ arrows, lanes }: Timeline): string[] {
  return [...arrows]
    .sort((a, b) => a.to[1] - b.to[1])
    .map(({ kind, from, to }) => `${kind}: ${lanes[from[0]].name} > ${lanes[to[0]].name}`);
}

export function statesOf({ lanes, states }: Timeline, name: string) {
  return lanes
    .filter((it) => it.name === name)
    .flatMap(({ spans }) => spans.map(([, state]) => states[state]));
}

export function callsOf({ lanes, texts }: Timeline): string[][] {
  return lanes.map(({ calls }) => calls.map(([, , text]) => texts[text]));
}

export function valuesOf({ counters }: Timeline, name: string): number[] {
  return counters.find((it) => it.name === name)!.points.map(([, value]) => value);
}

/** Each instant of a kind as `thread (tid): text`. */
export function instantsOf({ instants, lanes }: Timeline, kind: string): string[] {
  return instants
    .filter((it) => it.kind === kind)
    .map(({ lane, text }) => `${lane === undefined ? '' : threadTitle(lanes[lane])}: ${text}`);
}

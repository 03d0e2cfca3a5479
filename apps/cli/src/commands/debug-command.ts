import type { SuiteName } from '@pintos/test-suite';
import { resolve } from 'node:path';

/** The options that choose a kernel, its tests and its clock. */
export interface TestChoice {
  readonly kernel?: string;
  readonly tests?: string;
  readonly suite?: SuiteName;
  readonly qemu?: boolean;
  readonly bochs?: boolean;
}

/** The command that runs one test of this check again, under a debugger. */
export function debugCommand(
  test: string,
  directory: string | undefined,
  options: TestChoice,
): string {
  return `pintos check ${choosing(test, directory, options)} --gdb`;
}

/** The command that runs one test again, under the schedule of a seed. It works from any folder. */
export function replayCommand(
  test: string,
  seed: string,
  directory: string | undefined,
  options: TestChoice,
): string {
  const [kernel, tests] = [options.kernel, options.tests].map((half) =>
    half === undefined || half === 'builtin' ? half : resolve(half),
  );
  const needsNoFolder = kernel !== undefined && (tests ?? options.suite) !== undefined;
  const folder = needsNoFolder ? undefined : resolve(directory ?? '.');
  return `pintos stress ${choosing(test, folder, { ...options, kernel, tests })} --seed ${seed}`;
}

function choosing(test: string, directory: string | undefined, options: TestChoice): string {
  const named = (['kernel', 'tests', 'suite'] as const).flatMap((name) => {
    const value = options[name];
    return value === undefined ? [] : [`--${name}`, value];
  });
  const clock = (['qemu', 'bochs'] as const)
    .filter((name) => options[name])
    .map((name) => `--${name}`);
  const folder = directory === undefined ? [] : [directory.replace(/^-/, './-')];
  return [...folder, ...named, ...clock, '-t', test].map((word) => quoted(word)).join(' ');
}

/** cmd.exe knows no single quotes, and Git Bash eats bare backslashes. Windows takes either slash. */
export function quoted(word: string, platform: NodeJS.Platform = process.platform): string {
  const text = platform === 'win32' ? word.replaceAll('\\', '/') : word;
  if (/^[\w./:=-]+$/.test(text)) return text;
  return platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

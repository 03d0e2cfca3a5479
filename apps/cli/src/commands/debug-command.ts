import type { SuiteName } from '@pintos/test-suite';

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

/** The command that runs one test again, under the schedule of a seed. */
export function replayCommand(
  test: string,
  seed: string,
  directory: string | undefined,
  options: TestChoice,
): string {
  return `pintos stress ${choosing(test, directory, options)} --seed ${seed}`;
}

function choosing(test: string, directory: string | undefined, options: TestChoice): string {
  const named = (['kernel', 'tests', 'suite'] as const).flatMap((name) => {
    const value = options[name];
    return value === undefined ? [] : [`--${name}`, value];
  });
  const clock = (['qemu', 'bochs'] as const)
    .filter((name) => options[name])
    .map((name) => `--${name}`);
  const words = [...(directory === undefined ? [] : [directory]), ...named, ...clock, '-t', test];
  return words.map(quoted).join(' ');
}

function quoted(word: string): string {
  return /^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

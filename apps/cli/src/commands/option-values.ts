import { InvalidArgumentError, Option, type Command } from 'commander';

/** The most that `-j` takes. Each job is a thread with a machine of its own. */
export const MAX_JOBS = 256;

export interface ReportOptions<Name extends string> {
  readonly reporter?: Name;
  readonly output?: string;
}

export const GRADE_REPORTERS = ['text', 'json', 'junit', 'tap', 'gradescope', 'csv'];

const EXTENSIONS = { json: '.json', junit: '.xml', tap: '.tap', csv: '.csv' };

export function addReportOptions(command: Command, reporters: readonly string[]): void {
  const reporter = new Option(
    '--reporter <NAME>',
    "the report's format, if FILE's ending does not say",
  );
  command
    .addOption(reporter.choices(reporters))
    .option('--output <FILE>', 'save the report there, and print the text');
}

/** The reporter that was named, or else the one of `known` that the output's name suggests. */
export function chosenReporter<Name extends string>(
  { reporter, output = '' }: ReportOptions<Name>,
  known: readonly (Name & keyof typeof EXTENSIONS)[],
): Name | undefined {
  return reporter ?? known.find((name) => output.toLowerCase().endsWith(EXTENSIONS[name]));
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** A parser of whole decimal numbers from 1 to `max`. */
export function countUpTo(max = Infinity): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= 1 && value <= max) return value;
    const range = max === Infinity ? 'above 0' : `from 1 to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

export function seconds(text: string): number {
  const value = Number(text);
  if (/^[\d.]+$/.test(text) && value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('It must be a number of seconds above 0.');
}

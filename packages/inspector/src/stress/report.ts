import { formatResult, type Palette } from '@pintos/test-suite';
import { printable } from '../words/explain.js';
import { counted } from '../words/phrases.js';
import type { StressResult } from './result.js';

export interface StressReportOptions {
  readonly palette?: Palette;
  /** The command that replays a test's race. */
  readonly replayCommand?: (test: string, seed: string) => string;
}

/** The text of a stress run. */
export class StressReport {
  private readonly results: StressResult[] = [];

  constructor(private readonly options: StressReportOptions = {}) {}

  /** The lines for the next result. */
  add(result: StressResult): string {
    const { name, verdict, outcome, tried, remarks, seed, explanations = [] } = result;
    const { palette, replayCommand } = this.options;
    this.results.push(result);
    if (outcome === 'skipped') return `skip ${printable(name)}\n${indent(remarks)}`;
    if (verdict.kind === 'pass') {
      return headed(formatResult(result, palette), counted(tried, 'run')) + indent(remarks);
    }

    // What a kernel prints as it dies says less than the explanation does.
    const isBrief = outcome === 'broken' || explanations.some(({ role }) => role === 'fatal');
    const shown = isBrief ? { ...verdict, diff: [], details: [] } : verdict;
    const failure = formatResult({ name, verdict: shown }, palette);
    if (outcome === 'broken') return headed(failure, 'fails with no schedule too, so not stressed');
    const command = seed === undefined ? undefined : replayCommand?.(name, seed);
    return (
      headed(failure, `run ${tried}`) +
      indent([
        ...remarks,
        ...explanations.flatMap(({ lines }) => lines),
        ...(command
          ? [`Replay it: ${command}`, 'Add --gdb to debug it, or --report FILE.html to see it.']
          : []),
      ])
    );
  }

  /** The summary. */
  finish(): string {
    const { results } = this;
    const { green = String, red = String } = this.options.palette ?? {};
    const count = (wanted: StressResult['outcome']): number =>
      results.filter(({ outcome }) => outcome === wanted).length;
    const [races, broken, survived] = [count('race'), count('broken'), count('survived')];
    const runs = counted(
      results.reduce((sum, { tried }) => sum + tried, 0),
      'run',
    );
    const lines = [
      races > 0
        ? red(`${races} of ${races + survived} tests failed under some schedule.`)
        : survived > 0 && green(`No race found in ${runs} of ${counted(survived, 'test')}.`),
      broken > 0 &&
        red(`${counted(broken, 'test')} failed with no schedule: pintos check says why.`),
      count('skipped') > 0 && `${counted(count('skipped'), 'test')} could not be stressed.`,
    ];
    return lines.flatMap((line) => (line ? [`${line}\n`] : [])).join('');
  }
}

/** Adds a note to the first line. */
function headed(lines: string, note: string): string {
  return lines.replace('\n', ` (${note})\n`);
}

function indent(lines: readonly string[]): string {
  return lines.map((line) => `  ${line}\n`).join('');
}

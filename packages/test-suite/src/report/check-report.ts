import type { DiffLine, Verdict } from '../checker/verdict.js';
import type { Explanation, TestResult } from '../runner/test-case.js';
import { formatResult, formatSummary, harmless, type Palette } from './text-report.js';

export interface CheckReportOptions {
  readonly palette?: Palette;
  /** The command that runs one test under a debugger. */
  readonly debugCommand?: (test: string) => string;
}

const WIDTH = 100;

/** A check's text, in which failures with one cause are explained once and listed together. */
export class CheckReport {
  private readonly results: TestResult[] = [];
  /** The tests that failed for each cause. */
  private readonly causes = new Map<string, string[]>();
  private readonly told = new Set<string>();

  constructor(private readonly options: CheckReportOptions = {}) {}

  /** The lines for the next result. */
  add(result: TestResult): string {
    const { name, verdict, explanations = [] } = result;
    const { palette, debugCommand } = this.options;
    this.results.push(result);
    const faults = explanations.filter(({ role }) => role !== 'aside');
    const untold = (): string[] =>
      explanations.flatMap((it) =>
        this.isNew(it) || it === faults[0] ? it.lines : (it.reminder ?? []),
      );
    if (verdict.kind === 'pass') return formatResult(result, palette) + indent(untold());

    const difference = firstDifference(verdict.diff);
    const cause = faults.at(0)?.cause ?? difference?.replaceAll(shortName(name), '');
    const earlier = cause === undefined ? undefined : this.causes.get(cause);
    if (earlier) {
      earlier.push(name);
      const reason = `Same ${faults.length > 0 ? 'cause' : 'first difference'} as ${earlier[0]}.`;
      const others = explanations.filter((it) => it !== faults[0] && this.isNew(it));
      const brief: Verdict = { kind: 'fail', reason, diff: [] };
      return (
        formatResult({ name, verdict: brief }, palette) + indent(others.flatMap((it) => it.lines))
      );
    }
    if (cause !== undefined) this.causes.set(cause, [name]);

    // What a kernel prints as it dies says less than the explanation does.
    const isFatal = faults.some(({ role }) => role === 'fatal');
    const shown: Verdict = isFatal ? { kind: 'fail', reason: verdict.reason, diff: [] } : verdict;
    const inCode = faults.some(({ role }) => role !== 'toolchain');
    return (
      formatResult({ name, verdict: shown }, palette) +
      indent([
        ...(difference && !isFatal ? [difference] : []),
        ...untold(),
        ...(inCode && debugCommand ? [`Debug it: ${debugCommand(name)}`] : []),
      ])
    );
  }

  /** The tests that share a cause, and then the summary. */
  finish(): string {
    const shared = [...this.causes.values()].filter((names) => names.length > 1);
    const lists = shared.map(
      (names) =>
        `${names.length} tests fail as ${harmless(names[0])} does:\n${indent(wrap(names.map(shortName)))}`,
    );
    return lists.join('') + formatSummary(this.results, this.options.palette);
  }

  private isNew({ cause }: Explanation): boolean {
    return this.told.size < this.told.add(cause).size;
  }
}

function firstDifference(diff: readonly DiffLine[]): string | undefined {
  const start = diff.findIndex(({ kind }) => kind === 'missing' || kind === 'unexpected');
  if (start < 0) return undefined;
  const end = diff.findIndex(({ kind }, at) => at > start && kind === 'same');
  const hunk = diff.slice(start, end < 0 ? undefined : end);
  const [expected, printed] = ['missing', 'unexpected'].map(
    (wanted) => hunk.find(({ kind }) => kind === wanted)?.text,
  );
  if (expected === undefined) return `First difference: "${printed}" was not expected.`;
  if (printed === undefined) return `First difference: "${expected}" is missing.`;
  return `First difference: expected "${expected}", but got "${printed}".`;
}

function shortName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

function indent(lines: readonly string[]): string {
  return lines.map((line) => `  ${harmless(line)}\n`).join('');
}

function wrap(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length + 3 > WIDTH) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

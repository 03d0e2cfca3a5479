import type { DiffLine, Verdict } from '../checker/verdict.js';
import type { TestResult } from '../runner/test-case.js';

/** The colours that the report uses. picocolors fits. */
export type Palette = Readonly<Record<'green' | 'red' | 'dim', (text: string) => string>>;

export const PLAIN: Palette = { green: String, red: String, dim: String };

/** Controls, line separators, what reverses a line's direction, and what is no character at all. */
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** One test's lines: `pass NAME`, or `FAIL NAME` with the reason and the diff indented below. */
export function formatResult({ name, verdict }: TestResult, palette: Palette = PLAIN): string {
  if (verdict.kind === 'pass') return `${palette.green('pass')} ${harmless(name)}\n`;
  const details = formatDetails(verdict, palette).map((line) => `  ${line}\n`);
  return `${palette.red('FAIL')} ${harmless(name)}\n${details.join('')}`;
}

/** The lines that say why a test failed. */
export function formatDetails(
  { reason, diff, details = [] }: Extract<Verdict, { kind: 'fail' }>,
  palette: Palette = PLAIN,
): string[] {
  const below = [...diff.map((line) => formatDiffLine(line, palette)), ...details.map(harmless)];
  return [harmless(reason), ...below.map((line) => `  ${line}`)];
}

/** The last line, word for word that of a course's `make check`. */
export function formatSummary(results: readonly TestResult[], palette: Palette = PLAIN): string {
  const failed = results.filter(({ verdict }) => verdict.kind !== 'pass').length;
  return failed === 0
    ? `${palette.green(`All ${results.length} tests passed.`)}\n`
    : `${palette.red(`${failed} of ${results.length} tests failed.`)}\n`;
}

function formatDiffLine(line: DiffLine, palette: Palette): string {
  const text = harmless(line.text);
  switch (line.kind) {
    case 'same':
      return `  ${text}`;
    case 'missing':
      return palette.red(`- ${text}`);
    case 'unexpected':
      return palette.green(`+ ${text}`);
    case 'omitted':
      return palette.dim(`  ... ${text}`);
  }
}

/** Names and other judges' words must not drive the terminal or forge a line of the report. */
export function harmless(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const digits = character.charCodeAt(0).toString(16);
    return digits.length > 2 ? `\\u${digits.padStart(4, '0')}` : `\\x${digits.padStart(2, '0')}`;
  });
}

import type { TestReport } from './test-report.js';
import { harmless } from './text-report.js';

/** TAP 13, the newest that Perl's `prove` reads. The plan comes last, so a class can be streamed. */
export class TapWriter {
  private count = 0;

  start(): string {
    return 'TAP version 13\n';
  }

  comment(text: string): string {
    return `# ${harmless(text)}\n`;
  }

  test({ name, status, reason = '', details = [] }: TestReport, prefix = ''): string {
    // After a bare #, a name could mark its failure as TODO. A closing { would open a subtest.
    const description = harmless(prefix + name)
      .replace(/\{(?=\s*$)/, '\\x7b')
      .replace(/[\\#]/g, '\\$&');
    const line = `ok ${++this.count} - ${description}\n`;
    if (status === 'pass') return line;
    const yaml = [
      '---',
      `message: ${quoted(reason)}`,
      ...(details.length > 0 ? ['details:', ...details.map((it) => `  - ${quoted(it)}`)] : []),
      '...',
    ];
    return `not ${line}${yaml.map((it) => `  ${it}\n`).join('')}`;
  }

  end(): string {
    return `1..${this.count}\n`;
  }
}

/** Perl's reader takes any list item with a colon and a space for a mapping, quoted or not. */
function quoted(text: string): string {
  return JSON.stringify(harmless(text)).replace(/:(?=\s)/g, '\\x3a');
}

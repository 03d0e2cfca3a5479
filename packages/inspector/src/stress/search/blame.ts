// Whether a failure is the kernel's, and whether two are the same.
import type { RunResult } from '@pintos/kernel';
import type { Verdict } from '@pintos/test-suite';
import { panicOnConsole } from '../../judge/crashes.js';
import type { Regime } from '../plan.js';

export type Failed = Extract<Verdict, { kind: 'fail' }>;
type Outcome = Pick<RunResult, 'console' | 'end'>;

/**
 * Whether a correct kernel could have failed so. A test that counts ticks may report anything once
 * it is given more, and threads of one priority may take their turns in any order.
 */
export function isTestsOwnTiming(regime: Regime, failed: Outcome, baseline: Outcome): boolean {
  if (regime === 'programs') return false;
  const panic = panicOnConsole(textOf(failed));
  if (panic) return regime === 'timed' && /(^|\/)tests\//.test(panic.stack[0].file ?? '');
  if (failed.end.kind !== baseline.end.kind) return false;
  return regime === 'timed' || sortedWords(failed) === sortedWords(baseline);
}

/** Equal for two runs that fail in the same way. Numbers are left out: a schedule changes them. */
export function symptomOf({ reason, diff }: Failed, results: readonly Outcome[]): string {
  for (const result of results) {
    const panic = panicOnConsole(textOf(result))?.stack[0];
    if (panic) return `panic ${panic.file}:${panic.line}`;
  }
  const difference = diff.find(({ kind }) => kind === 'missing' || kind === 'unexpected');
  const ends = results.map(({ end }) => end.kind).join();
  return `${ends} ${reason} ${difference?.text ?? ''}`.replace(/\d+/g, '#');
}

function sortedWords(outcome: Outcome): string {
  const output = /Executing '[^]*Execution of '/.exec(textOf(outcome))?.[0] ?? textOf(outcome);
  return output.split(/\s+/).sort().join(' ');
}

function textOf({ console }: Outcome): string {
  return new TextDecoder('latin1').decode(console);
}

// Whether a failure is the kernel's, and whether two are the same.
import type { RunResult } from '@pintos/kernel';
import type { Verdict } from '@pintos/test-suite';
import { panicOnConsole } from '../../judge/crashes.js';
import type { Regime } from '../plan.js';

export type Failed = Extract<Verdict, { kind: 'fail' }>;
type Outcome = Pick<RunResult, 'console' | 'end'>;

const THREAD_NAME_LENGTH = 15;

/**
 * Whether a correct kernel could have failed so. A test that counts ticks may report anything once
 * it is given more, threads of one priority may take their turns in any order, and a program that failed
 * to load need not have ended when `exec` returns.
 */
export function isTestsOwnTiming(regime: Regime, failed: Outcome, baseline: Outcome): boolean {
  const panic = panicOnConsole(textOf(failed));
  if (panic) return regime === 'timed' && /(^|\/)tests\//.test(panic.stack[0].file ?? '');
  if (failed.end.kind !== baseline.end.kind) return false;
  if (regime === 'programs') return differInOptionalExits(outputOf(failed), outputOf(baseline));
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

/** Equal outputs excuse nothing: then the fault showed elsewhere, as in a second boot. */
function differInOptionalExits(one: string, other: string): boolean {
  return one !== other && withoutOptionalExits(one) === withoutOptionalExits(other);
}

/** The course makes the exit message of a program that fails to load optional, and gives it no place. */
function withoutOptionalExits(output: string): string {
  const unloaded = new Map<string, number>();
  function isRequired(line: string): boolean {
    const refused = /^load: (\S+): /.exec(line)?.[1].slice(0, THREAD_NAME_LENGTH);
    if (refused !== undefined) unloaded.set(refused, (unloaded.get(refused) ?? 0) + 1);
    const name = /^(\S+): exit\(-1\)$/.exec(line)?.[1] ?? '';
    const owed = unloaded.get(name) ?? 0;
    if (owed > 0) unloaded.set(name, owed - 1);
    return owed === 0;
  }
  return output.split(/\r?\n/).filter(isRequired).join('\n');
}

function sortedWords(outcome: Outcome): string {
  return outputOf(outcome).split(/\s+/).sort().join(' ');
}

/** What was printed during the test. */
function outputOf(outcome: Outcome): string {
  const text = textOf(outcome);
  const [start, end] = [text.indexOf("Executing '"), text.lastIndexOf("Execution of '")];
  return start >= 0 && end > start ? text.slice(start, end) : text;
}

function textOf({ console }: Outcome): string {
  return new TextDecoder('latin1').decode(console);
}

import type { Explanation, Verdict } from '@pintos/test-suite';
import type { Finding, Frame, Stack } from '../findings.js';
import { programName } from '../symbols/user-programs.js';
import { killWords, panicWords, rebootWords, tripleFaultWords } from './crash-words.js';
import { hangWords } from './hang-words.js';
import { doubleFreeWords, leakWords, overflowWords, useAfterFreeWords } from './memory-words.js';
import { ownFrame, position } from './phrases.js';
import { promiseWords } from './promise-words.js';

const MAX_LEAKS = 4;
const MAX_LINE_LENGTH = 240;
const OVERFLOW_REMINDER = 'The stack overflow told above happened here too, and may be the cause.';

/**
 * Puts the findings that bear on a failure into words, the likeliest cause first. A test's
 * `verdict` tells which deaths were expected. The lines are printable ASCII.
 */
export function explain(findings: readonly Finding[], verdict?: Verdict): Explanation[] {
  const kept = relevant(findings, verdict);
  return kept.map((finding) => ({
    cause: `${finding.kind} ${causeOf(finding)}`,
    lines: wordsFor(finding).map(printable),
    role: roleOf(finding, verdict),
    ...(finding.kind === 'stack-overflow' && { reminder: OVERFLOW_REMINDER }),
  }));
}

function roleOf(finding: Finding, verdict: Verdict | undefined): Explanation['role'] {
  const { kind } = finding;
  if (kind === 'no-symbols' || (kind === 'stack-overflow' && finding.survived)) return 'aside';
  if (kind === 'leak') return verdict?.kind === 'pass' ? 'fault' : 'aside';
  return kind === 'killed' || kind === 'promise' || kind === 'use-after-free' ? 'fault' : 'fatal';
}

function relevant(findings: readonly Finding[], verdict: Verdict | undefined): Finding[] {
  const leaks = findings.filter(({ kind }) => kind === 'leak').slice(0, MAX_LEAKS);
  const childKills = findings.filter((it) => it.kind === 'killed' && !it.first);
  return findings.filter((finding) => {
    if (finding.kind === 'leak') return leaks.includes(finding);
    if (finding.kind !== 'killed' || verdict?.kind !== 'fail') return true;
    const exitLine = `${programName(finding.thread ?? '')}: exit(-1)`;
    const { reason, diff, details = [] } = verdict;
    const unexpected = diff.filter(({ kind }) => kind === 'unexpected').map(({ text }) => text);
    if (diff.some(({ kind, text }) => kind !== 'unexpected' && text === exitLine)) return false;
    if (finding.first) return true;
    // Tests kill children on purpose, so a child's death counts only if its status upset the test.
    const upset = [reason, ...details, ...unexpected].some((line) => /-1\b/.test(line));
    return upset && childKills.length === 1;
  });
}

function wordsFor(finding: Finding): string[] {
  switch (finding.kind) {
    case 'panic':
      return panicWords(finding);
    case 'triple-fault':
      return tripleFaultWords(finding);
    case 'reboot':
      return rebootWords(finding);
    case 'killed':
      return killWords(finding);
    case 'stack-overflow':
      return overflowWords(finding);
    case 'leak':
      return leakWords(finding);
    case 'use-after-free':
      return useAfterFreeWords(finding);
    case 'double-free':
      return doubleFreeWords(finding);
    case 'hang':
      return hangWords(finding);
    case 'promise':
      return promiseWords(finding);
    case 'no-symbols':
      return [`The kernel's lines, threads and memory cannot be examined: ${finding.why}.`];
  }
}

/** Equal for two findings that one change to the source would mend. */
function causeOf(finding: Finding): string {
  const at = (frame: Frame | undefined): string => (frame ? position(frame) : '');
  const top = (stack: Stack, depth: number): string => stack.slice(0, depth).map(at).join();
  switch (finding.kind) {
    case 'panic':
      return finding.fault ? at(ownFrame(finding.fault.stack)) : top(finding.stack, 3);
    case 'stack-overflow': {
      const largest = finding.stack.toSorted((a, b) => (b.size ?? 0) - (a.size ?? 0)).at(0);
      return finding.threadSize > finding.available ? '' : (largest?.function ?? '');
    }
    case 'killed':
      return finding.endedAt
        ? top(finding.endedAt, 3)
        : `${finding.stack.at(0)?.function === '_start' ? '' : finding.thread} ${top(finding.stack, 1)}`;
    case 'hang':
      return [
        ...new Set([...finding.loops, ...finding.waiters].map(({ stack }) => top(stack, 1))),
      ].join();
    case 'promise':
      return finding.promise;
    case 'no-symbols':
      return '';
    default:
      return at(ownFrame(finding.stack));
  }
}

/** Names and messages are the guest's: they must not drive a terminal, or forge a line. */
export function printable(line: string): string {
  const short = line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}...` : line;
  return short.replace(/[^ -~]/g, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

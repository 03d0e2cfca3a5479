import type { Pc } from '@pintos/devices';
import type { RunResult } from '@pintos/kernel';
import type { Finding, FindingOf } from '../findings.js';
import { Observation } from '../observe/observation.js';
import type { Thread } from '../observe/threads.js';
import type { KernelSymbols } from '../symbols/kernel-symbols.js';
import type { UserPrograms } from '../symbols/user-programs.js';
import { judgeCrashes, panicOnConsole } from './crashes.js';
import type { Docket } from './docket.js';
import { judgeExecAndWait } from './exec-and-wait.js';
import { judgeFreedMemory } from './freed-memory.js';
import { HangJudge } from './hangs.js';
import { type Inquest, hasHung } from './inquest.js';
import { judgeKills, killOnConsole } from './kills.js';
import { findLeaks } from './leaks.js';
import { Promises } from './promises.js';
import { judgeStackOverflow } from './stack-overflow.js';
import { judgeWriteDenial } from './write-denial.js';

export interface CourseCase {
  readonly kernel: KernelSymbols;
  readonly programs: UserPrograms;
  /** How the run went the first time, which decides what is worth watching. */
  readonly outcome: Pick<RunResult, 'end' | 'counters'>;
  readonly console: string;
  /** If it passed, only its use of memory is judged. */
  readonly passed: boolean;
  /** The threads whose stacks to watch closely, from an earlier pass's `suspects`. */
  readonly watchedStacks: ReadonlySet<number>;
}

/** A run that hangs after fewer instructions than this has spent its time idle. */
const MOSTLY_IDLE_INSTRUCTIONS = 300_000_000;

/** One replay of a course kernel, with the judges that its outcome calls for. */
export class CourseInquest implements Inquest, Docket {
  readonly findings: Finding[] = [];
  concluded = false;
  /** The threads that may have overflowed their stacks unseen. */
  suspects: ReadonlySet<number> = new Set();
  private readonly seen: Observation;
  private readonly hangs: HangJudge | undefined;
  private readonly promises: Promises | undefined;
  private readonly suspectStacks: () => Set<number>;
  /** The first frame that was too large for its stack, and how many findings came before it. */
  private leap:
    { readonly finding: FindingOf<'stack-overflow'>; readonly after: number } | undefined;
  /** The threads that have made such a frame and not yet got back to their programs. */
  private readonly leaping = new Set<Thread>();

  constructor(
    pc: Pc,
    private readonly facts: CourseCase,
  ) {
    const { kernel, programs, outcome, passed, watchedStacks } = facts;
    const seen = (this.seen = new Observation(pc, kernel, programs));
    this.suspectStacks = judgeStackOverflow(seen, this, watchedStacks, (finding, thread) => {
      if (passed) return this.conclude(finding);
      this.leap ??= { finding, after: this.findings.length };
      this.leaping.add(thread);
    });
    seen.traps.resumed.on((thread) => this.leaping.delete(thread));
    judgeFreedMemory(seen, this);
    judgeCrashes(seen, this);
    if (passed) return;
    judgeKills(seen, this);
    const promises = (this.promises = new Promises(seen, this));
    judgeExecAndWait(promises);
    judgeWriteDenial(promises);
    if (hasHung(outcome.end)) {
      this.hangs = new HangJudge(seen, outcome.counters.instructions < MOSTLY_IDLE_INSTRUCTIONS);
    }
  }

  add(finding: Finding): void {
    if (!this.concluded) this.findings.push(finding);
  }

  conclude(finding: Finding): void {
    const message = panicOnConsole(this.facts.console)?.message ?? '';
    const isCrash = ['panic', 'reboot', 'triple-fault'].includes(finding.kind);
    if (!(isCrash && this.facts.passed)) {
      this.add(finding.kind === 'panic' ? { ...finding, message } : finding);
    }
    this.close();
  }

  glimpse(dense: boolean): void {
    if (!this.concluded) this.hangs?.glimpse(dense);
  }

  finish(): void {
    if (this.concluded) return;
    const { seen, facts } = this;
    this.promises?.finish(facts.console);
    const last: (Finding | undefined)[] = facts.passed ? [] : [killOnConsole(seen, facts.console)];
    const panic = facts.passed ? undefined : panicOnConsole(facts.console);
    if (panic) last.push(this.withLastFault(panic));
    else if (this.hangs) last.push(this.hangs.judge());
    else if (facts.outcome.end.kind === 'power-off') last.push(...findLeaks(seen));
    this.findings.push(...last.filter((finding) => finding !== undefined));
    this.close();
  }

  /** Without symbols, a fault is known to be a panic's cause only if the kernel printed its EIP. */
  private withLastFault(panic: FindingOf<'panic'>): Finding {
    const { probe, traps, threads } = this.seen;
    const fault = traps.of(threads.current).faults.at(-1);
    if (!fault || fault.inUserProgram) return panic;
    const { exception, sample } = fault;
    if (!this.facts.console.includes(`eip=0x${exception.eip.toString(16)}`)) return panic;
    return { ...panic, fault: { exception, stack: probe.unwind(sample) } };
  }

  private close(): void {
    const { leap, findings } = this;
    if (!this.concluded && leap) {
      // If every thread lived through it, the failure may well have another cause, which goes first.
      const survived = this.leaping.size === 0;
      if (!survived) findings.length = leap.after;
      findings.push({ ...leap.finding, survived });
    } else if (!this.concluded) this.suspects = this.suspectStacks();
    this.concluded = true;
    this.seen.probe.close();
  }
}

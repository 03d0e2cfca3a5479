import type { KernelEvent } from '../events.js';
import { toHostText } from '../formats/byte-string.js';
import type { RunOptions } from '../run/run.js';
import type { RunResult, RunSpec } from '../run/spec.js';
import { OUT_OF_MEMORY } from '../userprog/load.js';
import { CourseConsole } from './course-console.js';
import { SyscallTrace } from './syscall-trace.js';

const TIMED_OUT_AT_BOOT =
  'The program never started: the time limit also covers booting and copying files to the disk.';

export interface ExecSinks {
  /** What the programs print; with `verbose`, the boot log too. */
  output(bytes: Uint8Array): void;
  /** A line of the trace, or why a process was killed or never started. */
  notice(line: string): void;
  readonly verbose?: boolean;
  readonly trace?: boolean;
}

export type ExecOutcome =
  | { readonly kind: 'exited'; readonly status: number }
  /** A program called `halt`. */
  | { readonly kind: 'halted' }
  | { readonly kind: 'timeout' }
  /** The program never ran, or the kernel could not go on. */
  | { readonly kind: 'failed'; readonly message: string };

/**
 * Follows the run of an `execSpec`. For the built-in kernel it goes by events, so no output can
 * imitate the kernel. A course kernel is judged by its console, and needs `spec` to be given;
 * events from hooks on it only feed the trace.
 */
export class ExecMonitor {
  /** For `Simulator.start` or `run`. */
  readonly options: RunOptions = {
    onOutput: (bytes) => {
      if (this.course) this.course.add(bytes);
      else if (this.programRuns || this.sinks.verbose) this.sinks.output(bytes);
    },
    onEvent: (event) => this.follow(event),
    onEnd: ({ kind }) => {
      this.course?.end();
      if (kind === 'timeout' && !this.course && !this.program) this.sinks.notice(TIMED_OUT_AT_BOOT);
      this.programRuns = false;
      this.trace?.flush(kind === 'power-off' ? '= ?' : undefined);
    },
  };

  private readonly course: CourseConsole | undefined;
  private readonly trace: SyscallTrace | undefined;
  private program: { readonly pid: number; readonly name: string } | undefined;
  private programRuns = false;
  private known: ExecOutcome | undefined;

  constructor(
    private readonly sinks: ExecSinks,
    spec?: RunSpec,
  ) {
    this.course = spec?.kernel.kind === 'course' ? new CourseConsole(spec, sinks) : undefined;
    this.trace = sinks.trace ? new SyscallTrace((line) => sinks.notice(line)) : undefined;
  }

  outcome({ end }: RunResult): ExecOutcome {
    if (this.course) return this.course.outcome(end);
    if (end.kind === 'timeout') return { kind: 'timeout' };
    if (this.known) return this.known;
    if (end.kind === 'power-off' && this.program) return { kind: 'halted' };
    return { kind: 'failed', message: 'the kernel stopped before the program ended' };
  }

  private follow(event: KernelEvent): void {
    this.trace?.add(event);
    if (this.course) return;
    switch (event.type) {
      case 'birth':
        this.program ??= { pid: event.pid, name: toHostText(event.commandLine.split(' ')[0]) };
        break;
      case 'load':
        if (event.pid !== this.program?.pid) break;
        if (event.failure === undefined) this.programRuns = true;
        else this.known = loadFailure(this.program.name, event.failure);
        break;
      case 'exit':
        if (event.pid === this.program?.pid) this.known = { kind: 'exited', status: event.status };
        if (event.killedFor && !this.trace) {
          this.sinks.notice(`${toHostText(event.name)} was killed: ${event.killedFor}`);
        }
        break;
      case 'panic':
        this.known = { kind: 'failed', message: `kernel panic: ${toHostText(event.message)}` };
        this.programRuns = false;
        break;
      case 'phase':
        this.programRuns = false;
        break;
    }
  }
}

function loadFailure(program: string, failure: string): ExecOutcome {
  const advice =
    failure === OUT_OF_MEMORY ? '; programs get under half of the RAM, which -m sets' : '';
  return { kind: 'failed', message: `${program}: ${failure}${advice}` };
}

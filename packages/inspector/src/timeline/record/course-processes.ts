import type { Pc } from '@pintos/devices';
import type { KernelEvent } from '@pintos/kernel';
import type { Frame } from '../../findings.js';
import { Probe } from '../../observe/probe.js';
import { Signal } from '../../observe/signal.js';
import type { SystemCall } from '../../observe/system-calls.js';
import { type Thread, ThreadWatch } from '../../observe/threads.js';
import { TrapWatch } from '../../observe/traps.js';
import type { KernelSymbols } from '../../symbols/kernel-symbols.js';
import { programName } from '../../symbols/user-programs.js';
import { exceptionText, hex } from '../../words/phrases.js';
import { callValues } from './course-calls.js';

const COMMAND_BYTES = 128;
const NEEDED = ['thread_init', 'thread_unblock', 'thread_exit', 'switch_threads'];

/** Why a kernel's threads cannot be followed, as a clause for the user. */
export function whyUnfollowable(kernel: KernelSymbols): string | undefined {
  if (kernel.lack) return kernel.lack;
  const missing = NEEDED.find((name) => kernel.entryOf(name) === undefined);
  if (missing) return `the kernel has no global function ${missing}`;
  return kernel.thread?.status?.blocked === undefined
    ? 'its struct thread has no status that can be THREAD_BLOCKED'
    : undefined;
}

/** The file system, virtual memory and drivers have threads and waits of their own, even in `exec`. */
export function isBelowProcesses(frame: Frame | undefined): boolean {
  return /(^|\/)(filesys|vm|devices)\/[^/]+$/.test(frame?.file ?? '');
}

export function tidOf({ tid, ordinal }: Thread): number {
  return tid ?? ordinal + 1;
}

/** Hears of a course kernel's processes and system calls as the built-in kernel tells of its own. */
export class CourseProcesses {
  readonly probe: Probe;
  readonly threads: ThreadWatch;
  readonly traps: TrapWatch;
  /** Any thread, before the event of its birth as a process. */
  readonly created = new Signal<[thread: Thread]>();
  private readonly stages = new Map<Thread, 'loading' | 'running'>();
  /** The command line that each thread is inside `process_execute` with. */
  private readonly executing = new Map<Thread | undefined, string>();
  /** Those whose latest `exec` has created its process. */
  private readonly spawners = new Set<Thread | undefined>();

  constructor(
    pc: Pc,
    kernel: KernelSymbols,
    private readonly emit: (event: KernelEvent) => void,
  ) {
    const probe = (this.probe = new Probe(pc, kernel));
    const threads = (this.threads = new ThreadWatch(probe));
    const traps = (this.traps = new TrapWatch(probe, threads));
    probe.onCall('process_execute', () => {
      const { current } = threads;
      this.spawners.delete(current);
      this.executing.set(current, probe.text(probe.argument(0), COMMAND_BYTES) ?? '');
      return () => void this.executing.delete(current);
    });
    threads.born.on((thread) => this.birth(thread));
    threads.exiting.on((thread) => this.end(thread));
    traps.resumed.on((thread) => this.start(thread));
    traps.called.on((thread, call) => this.call(thread, call));
    traps.returned.on((thread, call, eax) => {
      if (call.name === 'exit') this.stages.set(thread, 'running');
      const values = callValues(probe, call, eax);
      if (values) emit({ type: 'syscall-return', at: probe.now, pid: tidOf(thread), ...values });
    });
  }

  /** Whether a thread is still starting a process, and has created it. */
  hasExecuted(thread: Thread): boolean {
    return this.isExecuting(thread) && this.spawners.has(thread);
  }

  /** Whether a thread is starting a process, as `exec` or the kernel's `run` does. */
  private isExecuting(thread: Thread | undefined): boolean {
    return this.executing.has(thread) || this.traps.of(thread).call?.name === 'exec';
  }

  private birth(thread: Thread): void {
    const { parent } = thread;
    this.created.emit(thread);
    if (!parent || !this.isExecuting(parent)) return;
    if (this.probe.unwind(thread.created).some(isBelowProcesses)) return;
    this.spawners.add(parent);
    this.stages.set(thread, 'loading');
    const commandLine = this.executing.get(parent) ?? thread.name ?? '';
    const [pid, at] = [tidOf(thread), this.probe.now];
    this.emit({ type: 'birth', at, pid, parent: tidOf(parent), commandLine });
  }

  /** Pintos' `load` is static and often inlined, so a load is known by what follows it. */
  private start(thread: Thread): void {
    if (this.stages.get(thread) === 'running') return;
    this.stages.set(thread, 'running');
    this.emit({ type: 'load', at: this.probe.now, pid: tidOf(thread), failure: undefined });
  }

  private call(thread: Thread, call: SystemCall): void {
    this.spawners.delete(thread);
    const values = callValues(this.probe, call);
    if (!values) return;
    const { name, args } = values;
    this.emit({ type: 'syscall', at: this.probe.now, pid: tidOf(thread), name, args });
    if (name === 'exit') this.exit(thread, Number(args[0]), undefined);
  }

  private end(thread: Thread): void {
    if (this.stages.get(thread) === 'running') return this.exit(thread, -1, this.whyKilled(thread));
    if (!this.stages.delete(thread)) return;
    const failure = 'the thread ended before its program began';
    this.emit({ type: 'load', at: this.probe.now, pid: tidOf(thread), failure });
  }

  private exit(thread: Thread, status: number, killedFor: string | undefined): void {
    this.stages.delete(thread);
    const name = programName(thread.name ?? '');
    this.emit({ type: 'exit', at: this.probe.now, pid: tidOf(thread), name, status, killedFor });
  }

  private whyKilled(thread: Thread): string {
    const { call, faults } = this.traps.of(thread);
    const fault = faults.at(0)?.exception;
    if (!call) {
      if (!fault) return 'the kernel ended it';
      return (
        exceptionText(fault) +
        (fault.access?.address === fault.eip ? '' : ` at eip ${hex(fault.eip)}`)
      );
    }
    if (call.number === undefined || call.args.includes(undefined)) {
      return 'bad stack pointer in a system call';
    }
    if (call.name === undefined) return `unknown system call ${call.number | 0}`;
    return `the kernel ended it in ${call.name}${fault ? `, after a ${exceptionText(fault)}` : ''}`;
  }
}

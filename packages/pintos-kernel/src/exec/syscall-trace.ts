import type { KernelEvent, SyscallValue } from '../events.js';
import { hex } from '../userprog/user-memory.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
};

/** Turns the kernel's events into lines like those of `strace -f`. */
export class SyscallTrace {
  /** The call whose line is held back in the hope that its result comes next. */
  private pending: { readonly pid: number; readonly call: string } | undefined;

  constructor(private readonly print: (line: string) => void) {}

  add(event: KernelEvent): void {
    if (event.type === 'syscall') {
      this.flush();
      this.pending = { pid: event.pid, call: formatSyscall(event) };
    } else if (event.type === 'syscall-return' && event.name === 'exit') {
      this.flush();
      this.line(event.pid, '+++ but exit returned, and the process goes on +++');
    } else if (event.type === 'syscall-return') {
      const resumed = this.takePending(event.pid) === undefined ? '<... resumed> ' : '';
      this.line(event.pid, resumed + formatSyscall(event));
    } else if (event.type === 'exit') {
      const call = this.takePending(event.pid);
      if (call !== undefined) this.line(event.pid, `${call} = ?`);
      const how = event.killedFor ? `killed: ${event.killedFor}` : `exited with ${event.status}`;
      this.line(event.pid, `+++ ${how} +++`);
    }
  }

  /** Prints a call that has not returned. */
  flush(ending = '<unfinished ...>'): void {
    if (this.pending) this.line(this.pending.pid, `${this.pending.call} ${ending}`);
    this.pending = undefined;
  }

  private takePending(pid: number): string | undefined {
    const call = this.pending?.pid === pid ? this.pending.call : undefined;
    if (call === undefined) this.flush();
    this.pending = undefined;
    return call;
  }

  private line(pid: number, text: string): void {
    this.print(`[pid ${pid}] ${text}`);
  }
}

/** A call as the trace shows it, with its result if it has one: `open("a") = 2`. */
export function formatSyscall(call: {
  readonly name: string;
  readonly args: readonly SyscallValue[];
  readonly result?: SyscallValue;
}): string {
  const result = call.result === undefined ? '' : ` = ${formatValue(call.result)}`;
  return `${call.name}(${call.args.map(formatValue).join(', ')})${result}`;
}

function formatValue(value: SyscallValue): string {
  if (typeof value !== 'object') return String(value);
  if ('pointer' in value) return value.pointer === 0 ? 'NULL' : hex(value.pointer);
  const escaped = value.text.replace(
    /[^ -~]|["\\]/g,
    (character) =>
      ESCAPES[character] ?? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return `"${escaped}"${value.length > value.text.length ? '...' : ''}`;
}

import type { SyscallValue } from '@pintos/kernel';
import type { Probe } from '../../observe/probe.js';
import type { SystemCall } from '../../observe/system-calls.js';
import { PHYS_BASE } from '../../symbols/program.js';

/** As much as the built-in kernel's events have. */
const BUFFER_BYTES = 32;
const STRING_BYTES = 128;
const TAKE_STRING = ['exec', 'create', 'remove', 'open', 'chdir', 'mkdir'];
const TAKE_SIZE = ['create', 'read', 'write', 'seek'];
const RETURN_BOOLEAN = ['create', 'remove', 'chdir', 'mkdir', 'readdir', 'isdir'];
const RETURN_NOTHING = ['halt', 'exit', 'seek', 'close', 'munmap'];

export interface CallValues {
  readonly name: string;
  readonly args: readonly SyscallValue[];
  readonly result: SyscallValue | undefined;
}

/**
 * A course kernel's system call in the terms of the built-in kernel's events, at its start or, with
 * `eax`, at its return. Undefined if the program's stack does not hold it.
 */
export function callValues(probe: Probe, call: SystemCall, eax?: number): CallValues | undefined {
  if (call.number === undefined) return undefined;
  const { name = `syscall_${call.number | 0}` } = call;
  const args: SyscallValue[] = [];
  for (const arg of call.args) {
    if (arg === undefined) return undefined;
    args.push(typeof arg === 'number' ? arg : { pointer: arg.pointer });
  }
  const size = TAKE_SIZE.includes(name) ? Number(args.pop()) >>> 0 : undefined;
  if (size !== undefined) args.push(size);

  // A page that is loaded on demand may be there at the return, though it was not at the call.
  const [first, second] = call.args;
  if (TAKE_STRING.includes(name) && typeof first === 'object') {
    args[0] = stringAt(probe, first.pointer);
  } else if (size !== undefined && typeof second === 'object') {
    args[1] = bufferAt(probe, second.pointer, name === 'write' ? size : Math.min(eax ?? -1, size));
  }
  const silent = eax === undefined || RETURN_NOTHING.includes(name);
  return {
    name,
    args,
    result: silent ? undefined : RETURN_BOOLEAN.includes(name) ? eax !== 0 : eax,
  };
}

function stringAt(probe: Probe, pointer: number): SyscallValue {
  const room = Math.min(STRING_BYTES + 1, PHYS_BASE - pointer);
  const text = room > 0 ? probe.text(pointer, room) : undefined;
  if (text === undefined) return { pointer };
  const end = pointer + text.length;
  const runsOff =
    text.length <= STRING_BYTES && (end >= PHYS_BASE || !probe.cpu.linear.read(end, 1));
  return runsOff ? { pointer } : { text: text.slice(0, STRING_BYTES), length: text.length };
}

function bufferAt(probe: Probe, pointer: number, length: number): SyscallValue {
  if (length < 0 || pointer + length > PHYS_BASE) return { pointer };
  const bytes = probe.cpu.linear.read(pointer, Math.min(length, BUFFER_BYTES));
  return bytes ? { text: String.fromCharCode(...bytes), length } : { pointer };
}

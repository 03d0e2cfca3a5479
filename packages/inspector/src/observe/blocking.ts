import type { FrameRegisters } from '@pintos/elf-loader';
import type { Frame } from '../findings.js';
import { nameOfObject } from './object-names.js';
import type { Probe } from './probe.js';
import type { Thread, ThreadWatch } from './threads.js';

/** Why a thread is blocked, as its stack shows. */
export interface Blocking {
  /** A device, or else the primitive that it called. */
  readonly on:
    'disk' | 'input' | 'output' | 'timer' | 'lock' | 'condition' | 'semaphore' | 'unknown';
  /** The primitive's name in the source, if it has one. */
  readonly object?: string;
  readonly holder?: Thread;
  /** The call of the primitive. */
  readonly caller?: Frame;
  /** Whether `process_wait` is among its nearest callers. */
  readonly inProcessWait?: boolean;
}

/** Each is built on those after it, but a condition's waiter ends by taking a lock. */
const PRIMITIVES = [
  { name: 'lock_acquire', on: 'lock', type: 'struct lock' },
  { name: 'cond_wait', on: 'condition', type: 'struct condition' },
  { name: 'sema_down', on: 'semaphore', type: 'struct semaphore' },
] as const;
const DEVICE_CALLS: ReadonlyMap<string | undefined, Blocking['on']> = new Map([
  ['input_getc', 'input'],
  ['serial_putc', 'output'],
  ['timer_sleep', 'timer'],
]);
const DISK_DRIVER = /(^|\/)(ide|disk)\.c$/;
const SCHEDULER = /^(switch_threads|schedule|thread_block)$/;
const SYNCH = /(^|\/)synch\.c$/;
const MAX_FRAMES = 10;

/** Reads the stacks of threads that have just been switched out. */
export class BlockingReader {
  private readonly frames = new Map<number, Frame[]>();
  private readonly holderOffset: number | undefined;

  constructor(
    private readonly probe: Probe,
    private readonly threads: ThreadWatch,
  ) {
    this.holderOffset = probe.kernel.program.info.type('struct lock')?.member('holder')?.offset;
  }

  read(thread: Thread): Blocking {
    /** The first argument of each function that has a frame of its own. */
    const objects = new Map<string | undefined, number | undefined>();
    let caller: Frame | undefined;
    for (const { frame, cfa } of this.walk(thread.suspended)) {
      objects.set(frame.function, cfa && this.probe.word(cfa));
      if (SCHEDULER.test(frame.function ?? '') || SYNCH.test(frame.file ?? '')) continue;
      caller ??= frame;
      if (objects.has('lock_acquire')) break;
      // Most waits by far are for the disk, so the rest of the stack is left unread.
      const device = DISK_DRIVER.test(frame.file ?? '') ? 'disk' : DEVICE_CALLS.get(frame.function);
      if (device) return { on: device };
    }
    const inProcessWait = objects.has('process_wait');
    const primitive = PRIMITIVES.find(({ name }) => objects.has(name));
    if (!primitive) return { on: 'unknown', caller, inProcessWait };
    const { on, name, type } = primitive;
    const address = objects.get(name);
    if (address === undefined) return { on, caller, inProcessWait };
    const object = nameOfObject(this.probe, this.threads, address, type);
    const holder = on === 'lock' ? this.holderOf(address) : undefined;
    return { on, object, holder, caller, inProcessWait };
  }

  /** Innermost first. An inlined call has no `cfa`. */
  private *walk(from: FrameRegisters | undefined): Generator<{ frame: Frame; cfa?: number }> {
    const { program } = this.probe.kernel;
    let [registers, afterCall] = [from, false];
    for (let depth = 0; registers && depth < MAX_FRAMES; depth++) {
      const address = registers.eip - Number(afterCall);
      const frames = this.frames.get(address) ?? program.framesAt(address);
      this.frames.set(address, frames);
      const step = program.info.unwind(registers, this.probe.word, afterCall);
      for (const frame of frames) {
        yield { frame, cfa: frame === frames.at(-1) ? step?.cfa : undefined };
      }
      if (!step || step.interrupted) return;
      [registers, afterCall] = [step.caller, step.afterCall];
    }
  }

  private holderOf(lock: number): Thread | undefined {
    const { holderOffset } = this;
    const page = holderOffset === undefined ? undefined : this.probe.word(lock + holderOffset);
    return page ? this.threads.at(page) : undefined;
  }
}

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
const MAX_KNOWN_STACKS = 16;

/** A return address, and how far above a suspended thread's ESP it lies. */
type Link = readonly [offset: number, address: number];

/** Reads the stacks of threads that have just been switched out. */
export class BlockingReader {
  private readonly frames = new Map<number, Frame[]>();
  /** Most waits by far are for a device, and comparing a few words is much quicker than unwinding. */
  private readonly deviceStacks: {
    readonly links: readonly Link[];
    readonly on: Blocking['on'];
  }[] = [];
  private readonly holderOffset: number | undefined;

  constructor(
    private readonly probe: Probe,
    private readonly threads: ThreadWatch,
  ) {
    this.holderOffset = probe.kernel.program.info.type('struct lock')?.member('holder')?.offset;
  }

  read({ suspended }: Thread): Blocking {
    if (!suspended) return { on: 'unknown' };
    const { deviceStacks, probe } = this;
    const known = deviceStacks.find(({ links }) =>
      links.every(([offset, address]) => probe.word(suspended.esp + offset) === address),
    );
    if (known) return { on: known.on };

    const links: Link[] = [];
    /** The first argument of each function that has a frame of its own. */
    const objects = new Map<string | undefined, number | undefined>();
    let caller: Frame | undefined;
    for (const { frame, cfa } of this.walk(suspended, links)) {
      objects.set(frame.function, cfa && probe.word(cfa));
      if (SCHEDULER.test(frame.function ?? '') || SYNCH.test(frame.file ?? '')) continue;
      caller ??= frame;
      if (objects.has('lock_acquire')) break;

      const device = DISK_DRIVER.test(frame.file ?? '') ? 'disk' : DEVICE_CALLS.get(frame.function);
      if (!device) continue;
      if (deviceStacks.length < MAX_KNOWN_STACKS) deviceStacks.push({ links, on: device });
      return { on: device };
    }
    const inProcessWait = objects.has('process_wait');
    const primitive = PRIMITIVES.find(({ name }) => objects.has(name));
    if (!primitive) return { on: 'unknown', caller, inProcessWait };
    const { on, name, type } = primitive;
    const address = objects.get(name);
    if (address === undefined) return { on, caller, inProcessWait };
    const object = nameOfObject(probe, this.threads, address, type);
    const holder = on === 'lock' ? this.holderOf(address) : undefined;
    return { on, object, holder, caller, inProcessWait };
  }

  /** Innermost first. An inlined call has no `cfa`. Adds to `links` as it goes up. */
  private *walk(from: FrameRegisters, links: Link[]): Generator<{ frame: Frame; cfa?: number }> {
    const { program } = this.probe.kernel;
    let [registers, afterCall] = [from, false];
    for (let depth = 0; depth < MAX_FRAMES; depth++) {
      const address = registers.eip - Number(afterCall);
      const frames = this.frames.get(address) ?? program.framesAt(address);
      this.frames.set(address, frames);
      const step = program.info.unwind(registers, this.probe.word, afterCall);
      for (const frame of frames) {
        yield { frame, cfa: frame === frames.at(-1) ? step?.cfa : undefined };
      }
      if (!step?.caller || step.interrupted) return;
      links.push([step.cfa - 4 - from.esp, step.caller.eip]);
      [registers, afterCall] = [step.caller, step.afterCall];
    }
  }

  private holderOf(lock: number): Thread | undefined {
    const { holderOffset } = this;
    const page = holderOffset === undefined ? undefined : this.probe.word(lock + holderOffset);
    return page ? this.threads.at(page) : undefined;
  }
}

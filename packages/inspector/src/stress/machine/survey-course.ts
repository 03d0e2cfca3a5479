import type { MemoryAccess } from '@pintos/cpu-i386';
import type { Probe } from '../../observe/probe.js';
import type { Thread } from '../../observe/threads.js';
import { PAGE_SIZE, pageOf, PHYS_BASE } from '../../symbols/program.js';
import { CourseCast } from './cast.js';
import { Conflicts } from './conflicts.js';
import { EFLAGS_IF } from './direct-course.js';
import { type Arrival, Targets } from './targets.js';

/** One of these that is called by another is not a target of its own. */
const PRIMITIVES = [
  ...['sema_down', 'sema_try_down', 'sema_up'],
  ...['lock_acquire', 'lock_try_acquire', 'lock_release'],
  ...['cond_wait', 'cond_signal', 'cond_broadcast'],
  ...['intr_disable', 'intr_enable', 'intr_set_level', 'thread_yield', 'thread_unblock'],
];
const WAKERS = ['sema_up', 'cond_signal', 'cond_broadcast'];
const LIFE_CYCLE = [
  ...['thread_create', 'thread_exit'],
  ...['process_execute', 'process_wait', 'process_exit'],
];

/** Having interrupts off counts as a lock. The other locks share the remaining bits. */
const INTERRUPTS_OFF = 1;
const LOCK_BITS = 29;

interface OpenCall {
  readonly name: string;
  readonly returnAddress: number;
  readonly returnEsp: number;
  readonly argument: number;
  readonly inPrimitive: boolean;
  readonly isTarget: boolean;
}

interface Trail {
  readonly thread: number;
  readonly visits: Map<number, number>;
  readonly calls: OpenCall[];
  readonly held: Set<number>;
  locks: number;
}

/** Follows every instruction of a course kernel for a while, and lists the sites that matter. */
export class CourseSurveyor {
  readonly targets = new Targets();
  readonly windows = new Targets();
  private readonly cast: CourseCast;
  private readonly conflicts = new Conflicts(
    (arrival) => this.targets.add('shared', arrival),
    (arrival) => this.windows.add('shared', arrival),
    (thread) => this.cast.threads.all[thread]?.state === 'dead',
  );
  private readonly entries = new Map<number, string>();
  private readonly lockBits = new Map<number, number>();
  private readonly trails = new Map<Thread | undefined, Trail>();
  private trail: Trail;
  private arrival: Arrival | undefined;
  private interruptsOn = false;
  /** Undefined when it has to be worked out again. */
  private contended: boolean | undefined;

  /** Make it before the machine boots. */
  constructor(private readonly probe: Probe) {
    const { threads } = (this.cast = new CourseCast(probe));
    this.trail = this.trailOf(undefined);
    threads.switched.on((_from, to) => {
      this.trail = this.trailOf(to);
      this.arrival = this.contended = undefined;
    });
    for (const signal of [threads.born, threads.woken])
      signal.on(() => (this.contended = undefined));
    for (const name of [...PRIMITIVES, ...LIFE_CYCLE]) {
      const entry = probe.kernel.entryOf(name);
      if (entry !== undefined) this.entries.set(entry, name);
    }
  }

  get seesThreads(): boolean {
    return this.cast.threads.current !== undefined;
  }

  /** Returns the function that stops it. */
  start(): () => void {
    const { cpu, kernel } = this.probe;
    this.trail = this.trailOf(this.cast.threads.current);
    const memory = { address: PHYS_BASE, length: cpu.memory.size, access: 'any' } as const;
    const removers = [
      ...kernel.code.map(({ address, bytes }) =>
        cpu.onInstruction({ address, length: bytes.length }, (at) => this.step(at)),
      ),
      cpu.onMemory(memory, (access) => this.touch(access)),
      cpu.onInterrupt(() => (this.arrival = undefined)),
    ];
    return () => removers.forEach((remove) => remove());
  }

  private step(address: number): void {
    const { esp, eflags } = this.probe.cpu;
    const { trail } = this;
    this.interruptsOn = (eflags & EFLAGS_IF) !== 0;
    if (this.interruptsOn) this.arrive(address, esp % PAGE_SIZE);
    // More than one call ends here if one jumped to the next.
    for (
      let call = trail.calls.at(-1);
      call?.returnAddress === address;
      call = trail.calls.at(-1)
    ) {
      if (call.returnEsp !== esp) break;
      trail.calls.pop();
      if (call.name === 'lock_acquire') this.setHeld(call.argument, true);
      if (!call.isTarget) continue;
      this.addCall(call, address);
      if (WAKERS.includes(call.name) && this.interruptsOn && this.arrival)
        this.targets.add('wake', this.arrival);
    }
    const name = this.entries.get(address);
    if (name) this.enter(name, esp);
  }

  private arrive(place: number, depth: number): void {
    const { visits, thread } = this.trail;
    // Small enough to stay an integer in V8, for a kernel of 512 kB.
    const key = ((place & 0xfffff) << 10) | (depth >> 2);
    const earlier = visits.get(key) ?? 0;
    visits.set(key, earlier + 1);
    const { cast } = this;
    const contended = (this.contended ??= cast.current !== undefined && cast.rivals.length > 0);
    this.arrival = { place, depth, thread, earlier, contended };
  }

  private enter(name: string, esp: number): void {
    const { probe, trail } = this;
    const nested = trail.calls.at(-1)?.inPrimitive ?? false;
    const call: OpenCall = {
      name,
      returnAddress: probe.word(esp) ?? 0,
      returnEsp: esp + 4,
      argument: probe.argument(0),
      inPrimitive: nested || PRIMITIVES.includes(name),
      isTarget: !nested,
    };
    trail.calls.push(call);
    if (name === 'lock_release') this.setHeld(call.argument, false);
    if (call.isTarget) this.addCall(call, call.returnAddress - 1);
  }

  private addCall({ inPrimitive }: OpenCall, group: number): void {
    if (!this.interruptsOn || !this.arrival) return;
    this.targets.add(inPrimitive ? 'sync' : 'life', this.arrival, group);
  }

  private setHeld(lock: number, held: boolean): void {
    const { trail, lockBits } = this;
    if (!lockBits.has(lock)) lockBits.set(lock, 2 << (lockBits.size % LOCK_BITS));
    if (held) trail.held.add(lock);
    else trail.held.delete(lock);
    trail.locks = 0;
    for (const each of trail.held) trail.locks |= lockBits.get(each) ?? 0;
  }

  private touch({ address, access }: MemoryAccess): void {
    const { esp, cpl } = this.probe.cpu;
    // A push writes below ESP. `struct thread` is further down in the same page.
    const onOwnStack = pageOf(address) === pageOf(esp - 1) && address >= esp - 32;
    if (cpl === 3) return;
    const { thread, locks } = this.trail;
    const { arrival, interruptsOn } = this;
    const { current, all } = this.cast.threads;
    this.conflicts.add(address, access, {
      at: this.probe.now,
      thread,
      parent: current?.parent?.ordinal,
      births: all.length,
      onOwnStack,
      locks: interruptsOn ? locks : locks | INTERRUPTS_OFF,
      arrival,
    });
  }

  private trailOf(thread: Thread | undefined): Trail {
    let trail = this.trails.get(thread);
    if (!trail) {
      const ordinal = thread?.ordinal ?? -1;
      trail = { thread: ordinal, visits: new Map(), calls: [], held: new Set(), locks: 0 };
      this.trails.set(thread, trail);
    }
    return trail;
  }
}

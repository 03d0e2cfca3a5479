import type { Cpu, PortBus, Stop } from '@pintos/cpu-i386';
import { Bios, type BiosStop, type BootFailure } from './bios/bios.js';
import { TRAP_PORT } from './bios/rom.js';
import type { DiskLatency } from './chips/ata.js';
import type { SerialCable } from './chips/uart-16550.js';
import type { Screen } from './chips/vga-text.js';
import { Chipset } from './chipset.js';
import { type Rewind, rewindAll } from './snapshot/capture.js';
import type { Disk } from './storage/disk.js';
import { Clock } from './time/clock.js';

export interface PcOptions {
  /** The Pc takes over its ports and interrupt pin, and leaves its registers and RAM alone. */
  readonly cpu: Cpu;
  /** Instructions in a second of guest time. */
  readonly clockRate: number;
  /** hda to hdd. */
  readonly disks?: readonly (Disk | undefined)[];
  /** By default every operation takes 50 µs of guest time. */
  readonly diskLatency?: DiskLatency;
  /** What the CMOS clock shows, in UTC, at cycle 0. By default the first second of 2024. */
  readonly startDate?: Date;
  readonly onSerialOutput?: (byte: number) => void;
}

export type PcStop =
  | { kind: 'deadline' }
  | { kind: 'power-off' }
  /** The guest asked for a reset: call `boot` to grant it. */
  | { kind: 'reset' }
  | { kind: 'requested' }
  /** `hlt` with interrupts on: call `clock.idle`, or wait for input, and run again. */
  | { kind: 'idle' }
  /** `hlt` with interrupts off, which nothing can end. */
  | { kind: 'halted' }
  | BootFailure
  | Extract<Stop, { kind: 'intercepted' | 'triple-fault' | 'breakpoint' | 'watchpoint' }>;

/** A moment in the life of one `Pc`, which only that `Pc` can restore. */
export interface PcSnapshot {
  /** `clock.now` when it was taken. */
  readonly time: number;
}

type Ending = { kind: 'power-off' } | BiosStop;

const DEFAULT_START = Date.UTC(2024, 0, 1);
const MAX_DISKS = 4;
const DISK_OPERATIONS_PER_SECOND = 20_000;
const MAX_BUDGET = 2 ** 30;
const EFLAGS_IF = 0x200;

/** A CPU and the chips of a PC/AT on one virtual clock. */
export class Pc {
  readonly cpu: Cpu;
  readonly clock: Clock;
  /** The I/O space as the CPU sees it, for drivers on the host's side too. */
  readonly ports: Required<PortBus>;
  /** The far end of COM1's cable. */
  readonly serial: SerialCable;
  readonly screen: Screen;

  private readonly chipset: Chipset;
  private readonly disks: readonly (Disk | undefined)[];
  /** Absent until the first boot. */
  private bios: Bios | undefined;
  private biosTrapped = false;
  /** Why the machine cannot go on until it is booted again. */
  private ended: Ending | undefined;
  private stopRequested = false;
  /** The `until` of the run in progress. */
  private deadline = 0;
  /** The instruction count at which the CPU's budget ends; undefined unless it is executing. */
  private budgetEnd: number | undefined;
  /** The Pc itself has asked the CPU to stop short of its budget. */
  private cutShort = false;
  private running = false;
  private readonly snapshots = new WeakMap<PcSnapshot, Rewind>();

  constructor(options: PcOptions) {
    const { cpu, clockRate, disks = [], startDate = new Date(DEFAULT_START) } = options;
    if (disks.length > MAX_DISKS) {
      throw new RangeError(`A PC takes at most ${MAX_DISKS} disks, not ${disks.length}`);
    }
    if (!(startDate.getUTCFullYear() >= 0)) throw new RangeError('The start date is not valid');
    const diskCycles = Math.ceil(clockRate / DISK_OPERATIONS_PER_SECOND);
    this.cpu = cpu;
    this.disks = [...disks];
    this.clock = new Clock(clockRate, cpu, () => this.checkBudget());
    this.chipset = new Chipset({
      cpu,
      clock: this.clock,
      disks,
      startDate,
      diskLatency: options.diskLatency ?? (() => diskCycles),
      onSerialOutput: options.onSerialOutput ?? (() => {}),
      onPowerOff: () => this.end({ kind: 'power-off' }),
      onReset: () => this.end({ kind: 'reset' }),
    });
    this.chipset.bus.map(TRAP_PORT, 1, { read: () => 0xff, write: () => this.trapToBios() });
    this.ports = this.chipset.bus;
    this.serial = this.chipset.com1;
    this.screen = this.chipset.vga;
    cpu.ports = this.ports;
    cpu.interruptController = this.chipset.pics;
    cpu.intr = false;
  }

  /** Set by any power-off port, whether the CPU or host code wrote to it. */
  get poweredOff(): boolean {
    return this.ended?.kind === 'power-off';
  }

  /**
   * Resets the CPU and the chips, does the BIOS's set-up and loads the first disk's boot sector,
   * which `run` then starts. Time, the disks and the RAM that the BIOS does not use carry over.
   */
  boot(): void {
    this.bios ??= new Bios(this.cpu, this.ports, this.clock, this.disks);
    this.cpu.reset();
    this.chipset.reset();
    this.ended = this.bios.start();
  }

  /**
   * Raises IRQ 0 at a cycle, as if the processor had been slow and the next tick had come by then.
   * Like any tick, it waits while interrupts are off, and is lost if one is waiting already. From an
   * instruction's hook, a tick at `clock.now` comes before that instruction.
   */
  addTimerTick(cycle: number): void {
    if (!Number.isSafeInteger(cycle)) throw new RangeError(`A cycle is a whole number: ${cycle}`);
    this.chipset.extraTicks.add(cycle);
  }

  /** Makes `run` return 'requested' after the current instruction, or the next `run` at once. */
  requestStop(): void {
    this.stopRequested = true;
    this.stopCpu();
  }

  /** Runs the CPU and fires alarms until `clock.now` reaches `until` or something needs the host. */
  run(until: number): PcStop {
    this.requireStopped('run');
    this.running = true;
    try {
      return this.runUntil(until);
    } finally {
      this.running = false;
    }
  }

  /** Saves the CPU, RAM, clock, alarms, chips and disks, and the input that has been sent. */
  snapshot(): PcSnapshot {
    this.requireStopped('snapshot');
    const { cpu, bios, ended } = this;
    const processor = cpu.snapshot();
    const snapshot: PcSnapshot = Object.freeze({ time: this.clock.now });
    this.snapshots.set(
      snapshot,
      rewindAll([
        () => {
          cpu.restore(processor);
          // All else that the BIOS knows is in RAM.
          this.bios = bios;
          this.ended = ended;
        },
        this.clock.capture(),
        this.chipset.capture(),
        ...this.disks.flatMap((disk) => disk?.capture() ?? []),
      ]),
    );
    return snapshot;
  }

  /** Goes to a snapshot, earlier or later, as often as wanted. It calls no callback. */
  restore(snapshot: PcSnapshot): void {
    this.requireStopped('restore');
    const rewind = this.snapshots.get(snapshot);
    if (!rewind) throw new TypeError('A PC can restore only a snapshot that it took itself');
    rewind();
  }

  private requireStopped(method: string): void {
    if (this.running) throw new Error(`A callback cannot call ${method}: call requestStop first`);
  }

  private runUntil(until: number): PcStop {
    const { clock, cpu } = this;
    this.deadline = Math.ceil(until);
    for (;;) {
      if (clock.nextAlarm <= clock.now) clock.charge(0);
      if (this.ended) return this.ended;
      if (this.stopRequested) {
        this.stopRequested = false;
        return { kind: 'requested' };
      }
      if (!(clock.now < this.deadline)) return { kind: 'deadline' };

      const stop = this.runCpu();
      if (this.biosTrapped) this.serveBios();
      if (stop.kind === 'budget' || (stop.kind === 'requested' && this.cutShort)) continue;
      if (stop.kind !== 'halted') return stop;
      if (!(cpu.eflags & EFLAGS_IF)) return { kind: 'halted' };
      if (clock.nextAlarm > clock.now) return { kind: 'idle' };
    }
  }

  private get cyclesToNextEvent(): number {
    return Math.min(this.deadline, this.clock.nextAlarm) - this.clock.now;
  }

  private runCpu(): Stop {
    const budget = Math.min(this.cyclesToNextEvent, MAX_BUDGET);
    this.cutShort = false;
    this.budgetEnd = this.cpu.instructionCount + budget;
    try {
      return this.cpu.run(budget);
    } finally {
      this.budgetEnd = undefined;
    }
  }

  /** Ends the CPU's budget if a handler has brought an alarm or the deadline inside it. */
  private checkBudget(): void {
    if (this.budgetEnd === undefined) return;
    if (this.cpu.instructionCount + this.cyclesToNextEvent < this.budgetEnd) this.stopCpu();
  }

  private stopCpu(): void {
    if (this.budgetEnd === undefined) return;
    this.cutShort = true;
    this.cpu.requestStop();
  }

  /** The service runs once the CPU has stopped, when its registers are safe to change. */
  private trapToBios(): void {
    if (!this.bios || this.budgetEnd === undefined) return;
    this.biosTrapped = true;
    this.stopCpu();
  }

  private serveBios(): void {
    this.biosTrapped = false;
    const stop = this.bios?.serveTrap();
    if (stop) this.end(stop);
  }

  private end(ending: Ending): void {
    this.ended ??= ending;
    this.stopCpu();
  }
}

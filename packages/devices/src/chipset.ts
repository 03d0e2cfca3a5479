import type { Cpu } from '@pintos/cpu-i386';
import { IoBus } from './bus/io-bus.js';
import type { ProcessorPins } from './bus/processor-pins.js';
import { AtaChannel, type DiskLatency } from './chips/ata.js';
import { Keyboard8042 } from './chips/keyboard-8042.js';
import { PicPair } from './chips/pic-pair.js';
import { Pit8254 } from './chips/pit-8254.js';
import { PowerSwitch } from './chips/power-switch.js';
import { Rtc146818 } from './chips/rtc-146818.js';
import { SystemControl } from './chips/system-control.js';
import { Uart16550 } from './chips/uart-16550.js';
import { VgaPort, VgaText } from './chips/vga-text.js';
import { captureFields, type Rewind, rewindAll } from './snapshot/capture.js';
import type { Disk } from './storage/disk.js';
import type { Clock } from './time/clock.js';
import { ExtraTicks } from './time/extra-ticks.js';

export interface ChipsetOptions {
  readonly cpu: Cpu;
  readonly clock: Clock;
  readonly disks: readonly (Disk | undefined)[];
  readonly diskLatency: DiskLatency;
  readonly startDate: Date;
  readonly onSerialOutput: (byte: number) => void;
  readonly onPowerOff: () => void;
  readonly onReset: () => void;
}

interface Chip {
  reset(): void;
  /** Needed only by a chip with state that `captureFields` does not reach. */
  capture?(): Rewind;
}

const enum Irq {
  Timer = 0,
  Keyboard = 1,
  Com1 = 4,
  Rtc = 8,
}

const ATA_CHANNELS = [
  { commandBlock: 0x1f0, controlBlock: 0x3f6, irq: 14 },
  { commandBlock: 0x170, controlBlock: 0x376, irq: 15 },
] as const;

/** The chips of a PC/AT, at their ports and on their interrupt lines. */
export class Chipset {
  readonly bus = new IoBus();
  readonly pics: PicPair;
  readonly com1: Uart16550;
  readonly vga: VgaText;
  readonly extraTicks: ExtraTicks;
  private readonly pit: Pit8254;
  private readonly chips: readonly Chip[];

  constructor(options: ChipsetOptions) {
    const { cpu, clock, disks } = options;
    const { bus } = this;

    const pics = new PicPair(cpu, (irqs) => {
      if (irqs & (1 << Irq.Timer)) this.pit.wake();
    });
    this.pics = pics;
    bus.map(0x20, 2, pics.master);
    bus.map(0xa0, 2, pics.slave);

    this.pit = new Pit8254(clock, pics.line(Irq.Timer));
    bus.map(0x40, 4, this.pit);

    this.com1 = new Uart16550(pics.line(Irq.Com1), options.onSerialOutput);
    bus.map(0x3f8, 8, this.com1);

    const ata = ATA_CHANNELS.map(({ commandBlock, controlBlock, irq }, index) => {
      const first = 2 * index;
      const drives = [disks[first], disks[first + 1]];
      const channel = new AtaChannel(clock, pics.line(irq), drives, first, options.diskLatency);
      bus.mapWide(commandBlock, channel.dataRegister);
      bus.map(commandBlock + 1, 7, channel);
      bus.map(controlBlock, 1, channel.controlBlock);
      return channel;
    });

    const rtc = new Rtc146818(clock, pics.line(Irq.Rtc), options.startDate);
    bus.map(0x70, 2, rtc);

    this.vga = new VgaText(clock, cpu.memory);
    bus.map(VgaPort.CrtcAddress, VgaPort.InputStatus1 - VgaPort.CrtcAddress + 1, this.vga);

    const pins: ProcessorPins = {
      get a20(): boolean {
        return cpu.a20;
      },
      set a20(open: boolean) {
        cpu.a20 = open;
      },
      pulseReset: options.onReset,
    };
    const keyboard = new Keyboard8042(pics.line(Irq.Keyboard), pins);
    bus.map(0x60, 1, keyboard);
    bus.map(0x64, 1, keyboard);

    const control = new SystemControl(this.pit, pins);
    control.connect(bus);
    const power = new PowerSwitch(options.onPowerOff);
    power.connect(bus);

    this.extraTicks = new ExtraTicks(clock, pics.line(Irq.Timer));

    this.chips = [this.pit, this.com1, ...ata, rtc, this.vga, keyboard, control, power, pics];
  }

  reset(): void {
    for (const chip of this.chips) chip.reset();
  }

  capture(): Rewind {
    return rewindAll([
      ...this.chips.map((chip) => chip.capture?.() ?? captureFields(chip)),
      this.extraTicks.capture(),
    ]);
  }
}

import type { DescriptorTable, Flags, Segment, SegmentName } from './api.js';
import { Attr, Cr0, Flag, Seg } from './state/architecture.js';
import { writeCr0, writeCr3, writeCr4 } from './state/control-registers.js';
import type { Core } from './state/core.js';
import { readEflags, writeEflags } from './state/eflags.js';
import { Shadow, Word } from './state/layout.js';
import { refreshMode } from './state/mode.js';
import { readSegment, writeSegment } from './state/segment-registers.js';

const FLAGS: Readonly<Record<keyof Flags, Flag>> = {
  carry: Flag.CF,
  parity: Flag.PF,
  auxiliary: Flag.AF,
  zero: Flag.ZF,
  sign: Flag.SF,
  trap: Flag.TF,
  interrupt: Flag.IF,
  direction: Flag.DF,
  overflow: Flag.OF,
};

const DATA_SEGMENTS: readonly SegmentName[] = ['ds', 'es', 'fs', 'gs', 'ss'];

const SEGMENTS: Readonly<Record<SegmentName, Seg>> = {
  es: Seg.Es,
  cs: Seg.Cs,
  ss: Seg.Ss,
  ds: Seg.Ds,
  fs: Seg.Fs,
  gs: Seg.Gs,
  ldtr: Seg.Ldtr,
  tr: Seg.Tr,
};

function segmentNamed(name: SegmentName): Seg {
  if (!Object.hasOwn(SEGMENTS, name))
    throw new RangeError(`There is no segment register "${name}".`);
  return SEGMENTS[name];
}

function namedFlags(cpu: { eflags: number }): Flags {
  const flags = {};
  for (const [name, bit] of Object.entries(FLAGS)) {
    Object.defineProperty(flags, name, {
      enumerable: true,
      get: () => (cpu.eflags & bit) !== 0,
      set: (on: boolean) => (cpu.eflags = on ? cpu.eflags | bit : cpu.eflags & ~bit),
    });
  }
  // So that Node's console.log shows values, and not "[Getter/Setter]".
  Object.defineProperty(flags, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => ({ ...flags }),
  });
  return Object.seal(flags) as Flags;
}

/** The registers of a `Cpu`. */
export class CpuRegisters {
  readonly #core: Core;
  #flags: Flags | undefined;

  protected constructor(core: object) {
    // Typed loosely, to keep the package's insides out of its declarations.
    this.#core = core as Core;
  }

  get eax(): number {
    return this.#core.state[Word.Eax] >>> 0;
  }
  set eax(value: number) {
    this.#core.state[Word.Eax] = value;
  }
  get ecx(): number {
    return this.#core.state[Word.Ecx] >>> 0;
  }
  set ecx(value: number) {
    this.#core.state[Word.Ecx] = value;
  }
  get edx(): number {
    return this.#core.state[Word.Edx] >>> 0;
  }
  set edx(value: number) {
    this.#core.state[Word.Edx] = value;
  }
  get ebx(): number {
    return this.#core.state[Word.Ebx] >>> 0;
  }
  set ebx(value: number) {
    this.#core.state[Word.Ebx] = value;
  }
  get esp(): number {
    return this.#core.state[Word.Esp] >>> 0;
  }
  set esp(value: number) {
    this.#core.state[Word.Esp] = value;
  }
  get ebp(): number {
    return this.#core.state[Word.Ebp] >>> 0;
  }
  set ebp(value: number) {
    this.#core.state[Word.Ebp] = value;
  }
  get esi(): number {
    return this.#core.state[Word.Esi] >>> 0;
  }
  set esi(value: number) {
    this.#core.state[Word.Esi] = value;
  }
  get edi(): number {
    return this.#core.state[Word.Edi] >>> 0;
  }
  set edi(value: number) {
    this.#core.state[Word.Edi] = value;
  }

  /** Setting it also drops what the last instruction left behind: a halt, a shadow, a debug trap. */
  get eip(): number {
    return this.#core.state[Word.Eip] >>> 0;
  }
  set eip(value: number) {
    const { state } = this.#core;
    state[Word.Eip] = value;
    state[Word.Halted] = 0;
    state[Word.Shadow] = Shadow.None;
    state[Word.PendingDebug] = 0;
    this.#core.endSlice();
  }

  get eflags(): number {
    return readEflags(this.#core.state);
  }
  set eflags(value: number) {
    writeEflags(this.#core, value, Flag.All);
  }

  /** The same by name. Each can be assigned. */
  get flags(): Flags {
    return (this.#flags ??= namedFlags(this));
  }

  /** Control registers have the effects of `mov crN`, without its checks. */
  get cr0(): number {
    return this.#core.state[Word.Cr0] >>> 0;
  }
  set cr0(value: number) {
    writeCr0(this.#core, value);
  }
  get cr2(): number {
    return this.#core.state[Word.Cr2] >>> 0;
  }
  set cr2(value: number) {
    this.#core.state[Word.Cr2] = value;
  }
  get cr3(): number {
    return this.#core.state[Word.Cr3] >>> 0;
  }
  set cr3(value: number) {
    writeCr3(this.#core, value);
    this.#core.endSlice();
  }
  get cr4(): number {
    return this.#core.state[Word.Cr4] >>> 0;
  }
  set cr4(value: number) {
    writeCr4(this.#core, value);
  }

  get gdtr(): DescriptorTable {
    return this.#readTable(Seg.Gdtr);
  }
  set gdtr(table: DescriptorTable) {
    this.#writeTable(Seg.Gdtr, table);
  }
  get idtr(): DescriptorTable {
    return this.#readTable(Seg.Idtr);
  }
  set idtr(table: DescriptorTable) {
    this.#writeTable(Seg.Idtr, table);
  }

  /** The current privilege level: 0 in real mode, 3 in virtual-8086 mode, otherwise SS's DPL. */
  get cpl(): number {
    return this.#core.state[Word.Cpl];
  }

  getSegment(name: SegmentName): Segment {
    const { selector, base, limit, attributes } = readSegment(this.#core.state, segmentNamed(name));
    return { selector, base: base >>> 0, limit: limit >>> 0, attributes };
  }

  /** Loads a segment register, hidden part included, with no checks. */
  setSegment(name: SegmentName, segment: Segment): void {
    writeSegment(this.#core.state, segmentNamed(name), segment);
    refreshMode(this.#core.state);
    this.#core.endSlice();
  }

  /** Enters protected mode with 32-bit segments that span all 4 GiB. It writes no descriptors. */
  enterFlatMode(ring: 0 | 3 = 0): void {
    if (ring !== 0 && ring !== 3) throw new RangeError(`The ring is 0 or 3, not ${String(ring)}.`);
    const [code, data] = ring === 0 ? [0x08, 0x10] : [0x1b, 0x23];
    const attributes = Attr.RealData | Attr.Big | Attr.Granular | (ring << Attr.DplShift);
    const flat = { base: 0, limit: 0xffffffff, attributes };
    this.cr0 |= Cr0.PE;
    this.eflags &= ~Flag.VM;
    this.setSegment('cs', { ...flat, selector: code, attributes: attributes | Attr.Code });
    for (const name of DATA_SEGMENTS) this.setSegment(name, { ...flat, selector: data });
  }

  #readTable(register: Seg): DescriptorTable {
    const { base, limit } = readSegment(this.#core.state, register);
    return { base: base >>> 0, limit };
  }

  #writeTable(register: Seg, { base, limit }: DescriptorTable): void {
    this.#core.state[Word.Base + register] = base;
    this.#core.state[Word.Limit + register] = limit & 0xffff;
  }
}

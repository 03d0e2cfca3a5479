// Random programs that stay alive: loops, calls, indirect jumps, faults, page crossings, remapping
// and self-modification, around instructions with random bytes.

import { decode } from '../decoder/decoder.js';
import { OperandKind } from '../decoder/instruction.js';
import { Reg } from '../state/architecture.js';
import { isTranslated } from '../translator/instructions/select.js';
import { PAGE_DIRECTORY, PAGE_TABLE } from './machine.js';
import type { Random } from './random.js';

/** Two pages of data meet here. */
export const SEAM = 0x21000;
/** Not mapped. */
export const HOLE = 0x22000;
export const TIMER = 32;
/** A kernel switches between this address space and the first. */
export const OTHER_DIRECTORY = 0x70000;
const COUNTERS = 0x30000;

const REGISTERS = ['eax', 'ecx', 'edx', 'ebx', 'esi', 'edi'];
// prettier-ignore
const CONDITIONS = ['o', 'no', 'b', 'ae', 'e', 'ne', 'be', 'a', 's', 'ns', 'p', 'np', 'l', 'ge', 'le', 'g'];
const FUNCTIONS = 4;
const LEAVES_THE_PROGRAM = /^(j|call|ret|loop|push|pop|leave|movs$|stos|lods|cli|std)/;

/**
 * ESP is a stack and EBP points near SEAM throughout. A fault skips to the address in `resume`.
 * The byte before each label `twinN` may have any value.
 */
export class RandomProgram {
  private labels = 0;

  constructor(
    private readonly random: Random,
    private readonly user: boolean,
  ) {}

  source() {
    const functions = Array.from({ length: FUNCTIONS }, (_, i) => {
      return `f${i}: ${this.statements(1 + this.random.below(6), 1, i + 1)}; ret`;
    });
    return `
      jmp top
      padding: db ${Array(0xd00 + this.random.below(0x300)).fill(0)}
      top: mov ebp, ${SEAM - 64 + this.random.below(128)}; mov esp, ${0x28000 + 4 * this.random.below(16)}
      again: ${this.statements(8, 0, 0)}
      jmp again
      ${functions.join('\n')}
      recurse: dec ecx; jle bottom; push ecx; call recurse; pop ecx; add eax, ecx
        shr ecx, 1; call recurse
      bottom: ret
      vector_13: vector_14: add esp, 4
      vector_0: push eax; mov eax, [${COUNTERS - 4}]; mov [esp+4], eax; pop eax; iretd
      vector_${TIMER}: pushad; mov eax, [esp+32]; add eax, [esp+40]; add [${COUNTERS - 8}], eax; popad; iretd
      beside: dd 0
    `.replace(/(\w+:) (?=\w+:)/g, '$1\n');
  }

  private statements(count: number, depth: number, callee: number): string {
    return Array.from({ length: count }, () => this.statement(depth, callee)).join('\n');
  }

  private statement(depth: number, callee: number): string {
    const { random } = this;
    const id = this.labels++;
    const [a, b] = [`a${id}`, `b${id}`];
    const counter = `dword [${COUNTERS + 4 * id}]`;
    const register = random.pick(REGISTERS);
    const jcc = `j${random.pick(CONDITIONS)}`;
    const inner = () => this.statements(1 + random.below(3), depth + 1, callee);
    const f = () => `f${callee + random.below(FUNCTIONS - callee)}`;
    const mayFault = (code: string) => `mov dword [${COUNTERS - 4}], ${a}; ${code}; ${a}: nop`;
    const switchSpace = this.user
      ? 'nop'
      : `mov esi, cr3; xor esi, ${PAGE_DIRECTORY ^ OTHER_DIRECTORY}; mov cr3, esi`;
    const twin = `add dword [${COUNTERS - 12}], 1; twin${id}: nop`;
    const plain = [
      () => this.instructions(mayFault),
      () => this.instructions(mayFault),
      () => this.instructions(mayFault),
      () => `mov ${register}, ${random.operand()}`,
      () => twin,
      () => `${this.instructions(mayFault)}; pushfd; pop ${register}`,
      () => `push ${register}; push dword [ebp+3]; add [esp+4], eax; pop edx; pop ${register}`,
      () => `push ebp; mov ebp, esp; sub esp, 24; mov [ebp-20], eax; adc ebx, [esp+4]; leave`,
    ];
    const nested = [
      () => `${jcc} ${a}; ${inner()}; ${a}: nop`,
      () => `${this.instructions(mayFault)}; ${jcc} ${b}; ${inner()}; ${b}: set${jcc.slice(1)} al`,
      () => `${jcc} ${a}; ${inner()}; jmp ${b}; ${a}: ${inner()}; ${b}: nop`,
      () => `mov ${counter}, ${1 + random.below(9)}; ${a}: ${inner()}; dec ${counter}; jg ${a}`,
      () =>
        `mov ${counter}, 4; ${jcc} ${b}; ${a}: ${inner()}; ${b}: ${inner()}; sub ${counter}, 1; jg ${a}`,
      () => `pushfd; ${this.user ? '' : 'cli;'} ${inner()}; popfd`,
      () => `pushad; ${inner()}; popad`,
      () =>
        `mov ${counter}, 3; jmp ${b}; ${a}: ${switchSpace}; ${b}: ${twin}; ${inner()}; dec ${counter}; jg ${a}`,
      () => (callee < FUNCTIONS ? `call ${f()}` : 'nop'),
      () =>
        callee < FUNCTIONS
          ? `mov esi, ${f()}; ${jcc} ${a}; mov esi, ${f()}; ${a}: call esi`
          : 'nop',
      () => {
        const cases = Array.from({ length: 8 }, (_, i) => `c${id}_${i}`);
        const bodies = cases.map((name, i) => `${name}: add ebx, ${i}; ${jcc} ${b}`);
        return `inc ${counter}; mov esi, ${counter}; and esi, 7; jmp dword [esi*4+${a}]
          ${a}: dd ${cases}; ${bodies.join('\n')}; ${b}: nop`;
      },
    ];
    const rare = [
      () => `mov ecx, ${random.below(7)}; call recurse`,
      () => `mov ecx, ${1 + random.below(5)}; ${a}: rol eax, 3; loop ${a}; db 0xe3, 1; inc eax`,
      () => `inc ${counter}; test ${counter}, 15; jne ${a}; xor byte [${a}+1], 1; ${a}: mov al, 1`,
      () => `add [beside], ${register}`,
      () =>
        `mov ${counter}, 40; ${a}: add [beside], eax; xor [padding+${random.below(9)}], al; dec ${counter}; jg ${a}`,
      () => mayFault(`mov esi, ${HOLE - 6}; mov eax, [esi]; add ebx, eax; add [esi+4], ebx`),
      () =>
        `lea esi, [ebp-9]; lea edi, [ebp+2]; ${random.pick(['movsd', 'stosb', 'lodsw', 'std; movsb; cld'])}`,
      () => `lea esi, [ebp-9]; lea edi, [ebp+20]; mov ecx, 9; rep movsd`,
      () =>
        mayFault(`lea esi, [ebp-${random.below(40)}]; lea edi, [ebp-${random.below(40)}]
          mov ecx, ${random.below(9)}; rep ${random.pick(['movsb', 'movsw', 'movsd', 'stosb'])}`),
      () => `call ${a}; ${a}: add dword [esp], ${b}-${a}; ret; inc eax; ${b}: nop`,
      () => (this.user ? mayFault('cli') : 'cli; inc eax; sti; inc ebx'),
      () => (this.user ? `int ${TIMER}` : 'out 0x80, al'),
      () => mayFault(`cmp eax, ebx; in al, 0x80; adc ebx, [ebp+1]`),
      () => mayFault(`mov edi, ${HOLE - 8}; mov ecx, ${random.below(5)}; rep stosd; add ecx, ebx`),
      () =>
        mayFault(
          `push ds; mov esi, ${random.pick([0, 8, 0x10, 0x13, 0x23, 0x20, 0x28, 0x24, 0x400])}; pop es; mov fs, si; mov eax, fs`,
        ),
      // Swaps a data page for another and makes it clean. Without the reload, the TLB is stale.
      () => `xor dword [${PAGE_TABLE + 4 * (SEAM >> 12)}], 0x40060`,
      () => (this.user ? 'nop' : 'mov esi, cr3; mov cr3, esi'),
      () => switchSpace,
      () => (this.user ? 'nop' : `invlpg [${SEAM}]`),
      // The page of code is dropped, and comes back as it was.
      () => `${a}: or byte [${a}], 0`,
    ];
    const kind = random.below(10);
    return random.pick(kind === 0 ? rare : kind < 5 && depth < 3 ? nested : plain)();
  }

  private instructions(mayFault: (code: string) => string) {
    const bytes = Array.from({ length: 1 + this.random.below(4) }, () => this.instruction());
    return mayFault(`db ${bytes.flat()}`);
  }

  /** Any that is translated and keeps off ESP and EBP. Its memory operand is mostly near EBP. */
  private instruction(): number[] {
    const { random } = this;
    for (;;) {
      const prefix = random.pick([[], [], [], [0x0f], [0x66], [0x66, 0x0f]]);
      const opcode = random.below(3)
        ? random.below(256)
        : random.pick([0xc1, 0xd1, 0xd3, 0xf7, 0xff]);
      const modRm = random.pick([
        random.below(256),
        0xc0 | random.below(64),
        0x45 | (random.below(8) << 3),
      ]);
      const bytes = Uint8Array.of(...prefix, opcode, modRm, ...random.bytes(10));
      const instruction = decode(bytes, 0, bytes.length, 4);
      if (!instruction || !isTranslated(instruction)) continue;
      const { mnemonic, first, second, length } = instruction;
      const spoils = [first, second].some(({ kind, register, size, base, index }) =>
        kind === OperandKind.Memory
          ? mnemonic !== 'lea' && (base !== Reg.Ebp || index !== Reg.None)
          : kind === OperandKind.Register &&
            size > 1 &&
            (register === Reg.Esp || register === Reg.Ebp),
      );
      const loadsSegment = first.kind === OperandKind.Segment;
      if (!spoils && !loadsSegment && !LEAVES_THE_PROGRAM.test(mnemonic) && mnemonic !== 'sti')
        return [...bytes.subarray(0, length)];
    }
  }
}

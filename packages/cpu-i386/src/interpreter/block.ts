import { type Instruction, type Mnemonic, OperandKind } from '../decoder/instruction.js';
import { Mode } from '../state/layout.js';
import { isTranslated } from '../translator/instructions/select.js';
import { Profile } from '../translator/profile.js';
import { prepareStep } from './prepare.js';
import type { Step } from './step.js';

// prettier-ignore
const ENDS_BLOCK: ReadonlySet<Mnemonic> = new Set<Mnemonic>([
  // These may go elsewhere.
  'jcc', 'jmp', 'call', 'ret', 'jcxz', 'loop', 'loope', 'loopne', 'jmpf', 'callf', 'retf',
  'int', 'int1', 'int3', 'into', 'iret', 'hlt', 'rsm', 'ud2', 'invalid', 'too-long',
  // These may change the mode.
  'lds', 'les', 'lfs', 'lgs', 'lss', 'lmsw',
]);

/**
 * Whether the next instruction may lie elsewhere, or have to be decoded in another `Mode`. So that
 * translated code can go on right after it, an instruction that is not translated ends a block too.
 */
export function endsBlock(instruction: Instruction, mode: Mode): boolean {
  const { mnemonic, first } = instruction;
  const loadsSegment = first.kind === OperandKind.Segment && mnemonic !== 'push';
  if (loadsSegment || first.kind === OperandKind.Control || ENDS_BLOCK.has(mnemonic)) return true;
  return mode === Mode.Flat && !isTranslated(instruction);
}

export const enum Ending {
  Inline,
  /** It calls the interpreter, and goes on if nothing then needs attention. */
  CallOut,
  /** It leaves the instruction to the interpreter. */
  Exit,
}

function endingOf(last: Instruction): Ending {
  // Whatever comes after `sti` has to be known, because its shadow is not translated.
  if (last.mnemonic === 'sti') return Ending.Exit;
  if (isTranslated(last)) return Ending.Inline;
  return ENDS_BLOCK.has(last.mnemonic) ? Ending.Exit : Ending.CallOut;
}

/**
 * A straight run of decoded instructions. It knows only where in a page it lies, so it serves every
 * frame that has its bytes there, under every mapping.
 */
export class Block {
  readonly first: Step;
  readonly last: Instruction;
  readonly count: number;
  /** How translated code does the last instruction. It does all the others inline. */
  readonly ending: Ending;
  /** Whether a translation may start with it. */
  readonly translatable: boolean;
  /** In bytes. */
  readonly length: number;
  /** Whether it ends by jumping to, or calling, an address in a register or in memory. */
  readonly endsIndirectly: boolean;
  readonly profile: Profile = new Profile();
  /**
   * It may hold a breakpoint or hook, so it must go through `executeHookedBlock` and never be
   * translated. `CodeCache` decides; a block that is not cached stays marked.
   */
  hooked: boolean = true;
  hookedEntries: number = 0;
  /** A marked block is not shared. This is its physical address, if it is cached. */
  hookedAt: number = -1;

  constructor(
    /** Of its first byte, in its page. */
    readonly offset: number,
    readonly mode: Mode,
    instructions: readonly Instruction[],
    /** Those in that page. */
    readonly bytes: Uint8Array,
    /**
     * A block lies within one page, unless it is a single instruction that crosses into the next.
     * Then these are its bytes there, which are fetched and compared on each entry.
     */
    readonly tail?: Uint8Array,
  ) {
    const count = instructions.length;
    const last = instructions[count - 1];
    let step = prepareStep(last, mode);
    for (let i = count - 2; i >= 0; i--) step = prepareStep(instructions[i], mode, step);
    this.first = step;
    this.last = last;
    this.count = count;
    this.length = bytes.length + (tail?.length ?? 0);
    this.ending = endingOf(last);
    this.translatable = mode === Mode.Flat && (count > 1 || this.ending !== Ending.Exit);
    this.endsIndirectly =
      (last.mnemonic === 'jmp' || last.mnemonic === 'call') &&
      last.first.kind !== OperandKind.Relative;
  }
}

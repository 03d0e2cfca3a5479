// Which instructions are translated, in `Mode.Flat`. The interpreter does the rest.

import {
  type Instruction,
  type Mnemonic,
  type Operand,
  OperandKind,
  Repeat,
} from '../../decoder/instruction.js';
import { Seg } from '../../state/architecture.js';
import type { Emit } from '../emit/emitter.js';
import * as arithmetic from './arithmetic.js';
import * as bits from './bits.js';
import * as divide from './divide.js';
import * as flagControl from './flag-control.js';
import * as logic from './logic.js';
import * as move from './move.js';
import * as multiply from './multiply.js';
import { movToSegment, popSegment } from './segments.js';
import * as shift from './shift.js';
import * as stack from './stack.js';
import * as strings from './strings.js';

const EMITTERS: ReadonlyMap<string, Emit> = new Map(
  [arithmetic, bits, divide, flagControl, logic, move, multiply, shift, stack, strings].flatMap(
    (family) => Object.entries<Emit>(family),
  ),
);

/** These shape a region, and emit/transfers.ts emits them. */
const TRANSFERS: ReadonlySet<Mnemonic> = new Set<Mnemonic>([
  'jcc',
  'jmp',
  'call',
  'ret',
  'loop',
  'jcxz',
]);

function isPlain({ kind, addressSize, segment }: Operand): boolean {
  if (kind !== OperandKind.Memory)
    return kind !== OperandKind.Control && kind !== OperandKind.Debug;
  return addressSize === 4 && (segment === Seg.Ds || segment === Seg.Ss || segment === Seg.Es);
}

function loadsStackSegment({ first }: Instruction): boolean {
  return first.kind === OperandKind.Segment && first.register === Seg.Ss;
}

export function isTranslated(instruction: Instruction): boolean {
  const { mnemonic, first, second, operandSize } = instruction;
  if (mnemonic === 'nop') return true;
  if (!isPlain(first) || !isPlain(second)) return false;
  if (TRANSFERS.has(mnemonic)) return operandSize === 4 && instruction.addressSize === 4;
  switch (mnemonic) {
    case 'mov':
      return !loadsStackSegment(instruction);
    case 'pop':
      return (
        operandSize === 4 && first.kind !== OperandKind.Memory && !loadsStackSegment(instruction)
      );
    case 'push':
    case 'pusha':
    case 'popa':
    case 'pushf':
    case 'popf':
    case 'leave':
    case 'shld':
    case 'shrd':
    case 'bswap':
      return operandSize === 4;
    case 'bt':
    case 'bts':
    case 'btr':
    case 'btc':
      return first.kind === OperandKind.Register || second.kind === OperandKind.Immediate;
    case 'movs':
    case 'lods':
    case 'stos':
      return instruction.repeat === Repeat.None;
    default:
      return EMITTERS.has(mnemonic);
  }
}

/** Whether it is a `rep movs` or `rep stos` that emit/repeats.ts may do for the interpreter. */
export function isPlainRepeat({ mnemonic, repeat, first, second }: Instruction): boolean {
  const isString = mnemonic === 'movs' || mnemonic === 'stos';
  return isString && repeat !== Repeat.None && isPlain(first) && isPlain(second);
}

/** For an instruction that `isTranslated`. Undefined if it is a transfer. */
export function emitterOf({ mnemonic, first }: Instruction): Emit | undefined {
  if (first.kind === OperandKind.Segment && mnemonic !== 'push')
    return mnemonic === 'mov' ? movToSegment : popSegment;
  return EMITTERS.get(mnemonic);
}

// Fast handlers for the forms that compilers emit most, in `Mode.Flat`, where an offset is a linear
// address. Each does exactly what its generic twin in instructions/ does. They are written out one
// by one because V8 optimises a function for the callees and operand sizes that it has seen.

import {
  type Instruction,
  type Mnemonic,
  type Operand,
  OperandKind,
} from '../../decoder/instruction.js';
import { Condition, Seg } from '../../state/architecture.js';
import type { Handler } from '../step.js';
import * as arithmetic from './arithmetic.js';
import * as branch from './branch.js';
import * as compare from './compare.js';
import * as move from './move.js';
import * as ports from './ports.js';
import * as shift from './shift.js';
import * as stack from './stack.js';

/** An operand's shape. `Imm` is an immediate of any size. */
const enum Is {
  None,
  R8,
  R16,
  R32,
  M8,
  M16,
  M32,
  Imm,
  Rel,
  Other,
}

type Form = readonly [handler: Handler, first?: Is, second?: Is, third?: Is];

/** A handler takes an immediate wherever it takes a source register. */
function orImmediate(handler: Handler, first: Is, second: Is): readonly Form[] {
  return [
    [handler, first, second],
    [handler, first, Is.Imm],
  ];
}

function binary(register: Handler, fromMemory: Handler, toMemory: Handler): readonly Form[] {
  return [
    ...orImmediate(register, Is.R32, Is.R32),
    [fromMemory, Is.R32, Is.M32],
    ...orImmediate(toMemory, Is.M32, Is.R32),
  ];
}

const FORMS: Readonly<Partial<Record<Mnemonic, readonly Form[]>>> = {
  mov: [
    ...binary(move.movRegister, move.movFromMemory, move.movToMemory),
    ...orImmediate(move.movToMemory16, Is.M16, Is.R16),
    ...orImmediate(move.movToMemory8, Is.M8, Is.R8),
    ...orImmediate(move.movRegister8, Is.R8, Is.R8),
    [move.movFromMemory8, Is.R8, Is.M8],
  ],
  movzx: [
    [move.movzxRegister8, Is.R32, Is.R8],
    [move.movzxRegister16, Is.R32, Is.R16],
    [move.movzxMemory8, Is.R32, Is.M8],
    [move.movzxMemory16, Is.R32, Is.M16],
  ],
  movsx: [
    [move.movsxRegister8, Is.R32, Is.R8],
    [move.movsxMemory8, Is.R32, Is.M8],
  ],
  lea: [[move.lea, Is.R32, Is.M32]],
  cmovcc: [[move.cmovRegister, Is.R32, Is.R32]],
  setcc: [[move.setRegister, Is.R8]],

  add: binary(arithmetic.addRegister, arithmetic.addFromMemory, arithmetic.addToMemory),
  sub: binary(arithmetic.subRegister, arithmetic.subFromMemory, arithmetic.subToMemory),
  and: binary(arithmetic.andRegister, arithmetic.andFromMemory, arithmetic.andToMemory),
  or: binary(arithmetic.orRegister, arithmetic.orFromMemory, arithmetic.orToMemory),
  xor: binary(arithmetic.xorRegister, arithmetic.xorFromMemory, arithmetic.xorToMemory),
  adc: orImmediate(arithmetic.adcRegister, Is.R32, Is.R32),
  sbb: orImmediate(arithmetic.sbbRegister, Is.R32, Is.R32),
  inc: [[arithmetic.incRegister, Is.R32]],
  dec: [[arithmetic.decRegister, Is.R32]],
  neg: [[arithmetic.negRegister, Is.R32]],
  not: [[arithmetic.notRegister, Is.R32]],
  imul: [
    [arithmetic.imulRegister, Is.R32, Is.R32],
    [arithmetic.imulByImmediate, Is.R32, Is.R32, Is.Imm],
  ],

  cmp: [
    ...binary(compare.cmpRegister, compare.cmpWithMemory, compare.cmpMemory),
    ...orImmediate(compare.cmpRegister8, Is.R8, Is.R8),
    ...orImmediate(compare.cmpMemory8, Is.M8, Is.R8),
  ],
  test: [
    ...orImmediate(compare.testRegister, Is.R32, Is.R32),
    ...orImmediate(compare.testMemory, Is.M32, Is.R32),
    ...orImmediate(compare.testRegister8, Is.R8, Is.R8),
    ...orImmediate(compare.testMemory8, Is.M8, Is.R8),
  ],

  push: [
    [stack.push, Is.R32],
    [stack.push, Is.Imm],
    [stack.pushMemory, Is.M32],
  ],
  pop: [[stack.popRegister, Is.R32]],
  leave: [[stack.leave]],
  jmp: [
    [branch.jmp, Is.Rel],
    [branch.jmpRegister, Is.R32],
    [branch.jmpMemory, Is.M32],
  ],
  call: [
    [branch.call, Is.Rel],
    [branch.callRegister, Is.R32],
    [branch.callMemory, Is.M32],
  ],
  ret: [[branch.ret]],

  in: orImmediate(ports.inByte, Is.R8, Is.R16),
  out: [
    [ports.outByteToDx, Is.R16, Is.R8],
    [ports.outByteToImmediate, Is.Imm, Is.R8],
  ],
};

const SHIFTS: Readonly<Partial<Record<Mnemonic, Handler>>> = {
  shl: shift.shlRegister,
  shr: shift.shrRegister,
  sar: shift.sarRegister,
  rol: shift.rolRegister,
  ror: shift.rorRegister,
};

const JUMPS: Readonly<Partial<Record<number, Handler>>> = {
  [Condition.B]: branch.jb,
  [Condition.E]: branch.je,
  [Condition.BE]: branch.jbe,
  [Condition.S]: branch.js,
  [Condition.L]: branch.jl,
  [Condition.LE]: branch.jle,
};

function shapeOf({ kind, size, segment, addressSize }: Operand): Is {
  switch (kind) {
    case OperandKind.None:
      return Is.None;
    case OperandKind.Register:
      return Is.R8 + (size >> 1);
    case OperandKind.Immediate:
      return Is.Imm;
    case OperandKind.Relative:
      return Is.Rel;
    case OperandKind.Memory: {
      const flat =
        addressSize === 4 && (segment === Seg.Ds || segment === Seg.Ss || segment === Seg.Es);
      return flat ? Is.M8 + (size >> 1) : Is.Other;
    }
    default:
      return Is.Other;
  }
}

/** The fast handler for an instruction, if it has one. */
export function flatHandler(instruction: Instruction): Handler | undefined {
  const { mnemonic, operandSize } = instruction;
  // For anything else a 16-bit operand size also changes what is pushed, or cuts EIP short.
  if (operandSize !== 4 && mnemonic !== 'mov') return undefined;
  if (mnemonic === 'jcc') return JUMPS[instruction.condition & ~1];

  const first = shapeOf(instruction.first);
  const second = shapeOf(instruction.second);
  const third = shapeOf(instruction.third);
  const forms = FORMS[mnemonic];
  if (!forms) {
    const count = instruction.second.value;
    return first === Is.R32 && second === Is.Imm && count > 0 && count < 32
      ? SHIFTS[mnemonic]
      : undefined;
  }
  for (const form of forms) {
    if (
      (form[1] ?? Is.None) === first &&
      (form[2] ?? Is.None) === second &&
      (form[3] ?? Is.None) === third
    )
      return form[0];
  }
  return undefined;
}

// WebAssembly as a tree, and its statements. expressions.ts has the operators.

import type { Size } from '../../state/architecture.js';

/** A statement or an expression. A number is an i32 constant. */
export type Code = Node | number;

/** What a branch names. The encoder turns it into a depth. */
export class Label {
  depth: number = -1;
}

/** What follows a node's operands. */
export const enum Shape {
  Nothing,
  Opcode,
  /** The opcode and `immediate`. */
  Indexed,
  Memory,
  /** The opcode has a prefix, and names the one memory `immediate` times. */
  BulkMemory,
  IndirectCall,
  Branch,
  BranchTable,
  /** Here the operands are the body, and come after the opcode. */
  Block,
  Later,
}

/** All nodes have the same fields, so that the encoder stays monomorphic. */
export interface Node {
  readonly shape: Shape;
  readonly opcode: number;
  readonly operands: readonly Code[];
  readonly immediate: number;
  readonly extra: Label | readonly Label[] | (() => Code) | undefined;
}

export const enum Type {
  None = 0x40,
  I32 = 0x7f,
  I64 = 0x7e,
}

const enum Op {
  Unreachable = 0x00,
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Br = 0x0c,
  BrIf = 0x0d,
  BrTable = 0x0e,
  Return = 0x0f,
  Call = 0x10,
  ReturnCall = 0x12,
  ReturnCallIndirect = 0x13,
  Drop = 0x1a,
  LocalGet = 0x20,
  LocalSet = 0x21,
  Load = 0x28,
  Load8U = 0x2d,
  Load16U = 0x2f,
  Store = 0x36,
  Store8 = 0x3a,
  Store16 = 0x3b,
}

const enum BulkOp {
  Copy = 0x0a,
  Fill = 0x0b,
}

export function node(
  shape: Shape,
  opcode: number,
  operands: readonly Code[],
  immediate: number = 0,
  extra: Node['extra'] = undefined,
): Node {
  return { shape, opcode, operands, immediate, extra };
}

export function sequence(statements: readonly Code[]): Node {
  return node(Shape.Nothing, 0, statements);
}

export const NOTHING = sequence([]);
export const UNREACHABLE = node(Shape.Opcode, Op.Unreachable, []);

/** Code that depends on what comes after it. `build` runs when the function is encoded. */
export function later(build: () => Code): Node {
  return node(Shape.Later, 0, NOTHING.operands, 0, build);
}

export function get(local: number): Node {
  return node(Shape.Indexed, Op.LocalGet, NOTHING.operands, local);
}

export function set(local: number, value: Code): Node {
  return node(Shape.Indexed, Op.LocalSet, [value], local);
}

/** Zero-extends. */
export function load(size: Size, address: Code, offset: number = 0): Node {
  const opcode = size === 4 ? Op.Load : size === 2 ? Op.Load16U : Op.Load8U;
  return node(Shape.Memory, opcode, [address], offset);
}

export function store(size: Size, address: Code, offset: number, value: Code): Node {
  const opcode = size === 4 ? Op.Store : size === 2 ? Op.Store16 : Op.Store8;
  return node(Shape.Memory, opcode, [address, value], offset);
}

/** The ranges may overlap. */
export function copyBytes(to: Code, from: Code, length: Code): Node {
  return node(Shape.BulkMemory, BulkOp.Copy, [to, from, length], 2);
}

/** With the low byte of `value`. */
export function fillBytes(to: Code, value: Code, length: Code): Node {
  return node(Shape.BulkMemory, BulkOp.Fill, [to, value, length], 1);
}

/** A branch to `label` goes to its end, with a value if it has a `result`. */
export function block(label: Label, body: readonly Code[], result: Type = Type.None): Node {
  return node(Shape.Block, Op.Block, body, result, label);
}

/** A branch to `label` goes to its start. */
export function loop(label: Label, body: readonly Code[]): Node {
  return node(Shape.Block, Op.Loop, body, Type.None, label);
}

export function when(condition: Code, body: readonly Code[]): Node {
  return sequence([condition, node(Shape.Block, Op.If, body, Type.None, new Label())]);
}

export function branch(label: Label, value: Code = NOTHING): Node {
  return node(Shape.Branch, Op.Br, [value], 0, label);
}

export function branchIf(condition: Code, label: Label, value: Code): Node {
  return node(Shape.Opcode, Op.Drop, [node(Shape.Branch, Op.BrIf, [value, condition], 0, label)]);
}

/** The last label also takes every index beyond it. */
export function branchTable(index: Code, labels: readonly Label[]): Node {
  return node(Shape.BranchTable, Op.BrTable, [index], 0, labels);
}

export function returnWith(value: Code): Node {
  return node(Shape.Opcode, Op.Return, [value]);
}

export function call(callee: number, ...parameters: Code[]): Node {
  return node(Shape.Indexed, Op.Call, parameters, callee);
}

export function tailCall(callee: number, ...parameters: Code[]): Node {
  return node(Shape.Indexed, Op.ReturnCall, parameters, callee);
}

/** Calls a function of the table that takes `parameters`. */
export function tailCallIndirect(slot: Code, ...parameters: Code[]): Node {
  return node(Shape.IndirectCall, Op.ReturnCallIndirect, [...parameters, slot], parameters.length);
}

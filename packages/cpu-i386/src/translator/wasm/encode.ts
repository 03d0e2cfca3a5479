// From trees to WebAssembly's binary format. Every function takes i32s and returns one, so a
// function's type is numbered by how many it takes.

import { ByteWriter } from './byte-writer.js';
import { type Code, type Label, Shape, Type } from './code.js';

export interface EncodedFunction {
  /** It is exported under this name, which profilers show too. */
  readonly name: string;
  readonly parameters: number;
  readonly body: Uint8Array;
}

/** What a module takes from `host`, beside `host.memory`. Imported functions are numbered first. */
export interface Imports {
  readonly table: boolean;
  readonly functions: readonly { readonly name: string; readonly parameters: number }[];
}

const enum Section {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

const enum External {
  Function,
  Table,
  Memory,
}

const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const PARAMETER_COUNTS = [0, 1];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const FUNCTION_NAMES = 1;
const ANY_SIZE = [0, 0];
const I32_CONST = 0x41;
const BULK_PREFIX = 0xfc;
const END = 0x0b;

/** The i32 locals are numbered after the parameters, and the i64 locals after them. */
export function encodeFunction(
  name: string,
  { parameters, i32, i64 }: { parameters: number; i32: number; i64: number },
  body: Code,
): EncodedFunction {
  const out = new ByteWriter();
  out.append([2, i32, Type.I32, i64, Type.I64]);
  encode(out, body, 0);
  out.byte(END);
  return { name, parameters, body: out.bytes.slice() };
}

function encode(out: ByteWriter, code: Code, depth: number): void {
  if (typeof code === 'number') {
    out.byte(I32_CONST);
    out.signed(code | 0);
    return;
  }
  const { shape, opcode, operands, immediate, extra } = code;
  if (shape === Shape.Later) return encode(out, (extra as () => Code)(), depth);
  if (shape === Shape.Block) {
    out.byte(opcode);
    out.byte(immediate);
    (extra as Label).depth = ++depth;
  }
  for (let i = 0; i < operands.length; i++) encode(out, operands[i], depth);
  if (shape === Shape.Nothing) return;
  if (shape === Shape.BulkMemory) out.byte(BULK_PREFIX);
  out.byte(shape === Shape.Block ? END : opcode);
  switch (shape) {
    case Shape.Indexed:
      return out.unsigned(immediate);
    case Shape.Memory:
      out.byte(0); // no promise of alignment
      return out.unsigned(immediate);
    case Shape.BulkMemory:
      return out.append(new Uint8Array(immediate));
    case Shape.IndirectCall:
      out.unsigned(immediate);
      return out.byte(0); // the one table
    case Shape.Branch:
      return out.unsigned(depth - (extra as Label).depth);
    case Shape.BranchTable:
      out.unsigned((extra as Label[]).length - 1);
      for (const label of extra as Label[]) out.unsigned(depth - label.depth);
  }
}

export function encodeModule(
  imports: Imports,
  functions: readonly EncodedFunction[],
): Uint8Array<ArrayBuffer> {
  const out = new ByteWriter();
  const first = imports.functions.length;
  const section = (id: number, write: () => void): void => {
    out.byte(id);
    out.sized(write);
  };
  const imported = (name: string, ...description: number[]): void => {
    out.name('host');
    out.name(name);
    out.append(description);
  };

  out.append(MAGIC_AND_VERSION);
  section(Section.Type, () =>
    out.vector(PARAMETER_COUNTS, (count) =>
      out.append([FUNCTION_TYPE, count, ...new Array<number>(count).fill(Type.I32), 1, Type.I32]),
    ),
  );
  section(Section.Import, () => {
    out.unsigned(1 + Number(imports.table) + first);
    imported('memory', External.Memory, ...ANY_SIZE);
    if (imports.table) imported('table', External.Table, FUNCTION_REFERENCE, ...ANY_SIZE);
    for (const { name, parameters } of imports.functions)
      imported(name, External.Function, parameters);
  });
  section(Section.Function, () => out.vector(functions, ({ parameters }) => out.byte(parameters)));
  section(Section.Export, () =>
    out.vector(functions, ({ name }, i) => {
      out.name(name);
      out.byte(External.Function);
      out.unsigned(first + i);
    }),
  );
  section(Section.Code, () =>
    out.vector(functions, ({ body }) => out.sized(() => out.append(body))),
  );
  section(Section.Custom, () => {
    out.name('name');
    section(FUNCTION_NAMES, () =>
      out.vector(functions, ({ name }, i) => {
        out.unsigned(first + i);
        out.name(name);
      }),
    );
  });
  return out.bytes;
}

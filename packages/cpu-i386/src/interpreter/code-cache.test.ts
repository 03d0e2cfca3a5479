import { expect, it } from 'vitest';
import { decode } from '../decoder/decoder.js';
import { HostMemory } from '../memory/host-memory.js';
import { Core } from '../state/core.js';
import { Mode } from '../state/layout.js';
import { assemble } from '../testing/assembler.js';
import { CODE, DATA, load, PF, run } from '../testing/machine.js';
import { Block } from './block.js';

it('sees a write to the very next instruction', () => {
  expect(run(`mov byte [next+1], 7; next: mov al, 1`).eax).toEqual(7);
});

it('sees a write to code that has run', () => {
  expect(run(`mov ecx, 3; top: add eax, 1; inc byte [top+2]; loop top`).eax).toEqual(6);
});

it('sees a write through another mapping, made before the page held code', () => {
  const machine = load(
    `
      mov dword [0x20000], 0xc301b0
      call ${DATA}
      mov byte [0x20001], 7
      call ${DATA}
    `,
    { paging: true },
  );
  expect(machine.map(0x20000, DATA | 3).run().eax).toEqual(7);
});

it('sees a block copy over code', () => {
  expect(
    run(`
      mov byte [${DATA}], 0xc3
      call ${DATA}
      mov byte [${DATA + 8}], 0xc3
      mov edi, ${DATA}
      mov al, 0x43
      mov ecx, 8
      rep stosb
      call ${DATA}
    `).ebx,
  ).toEqual(8);
});

it("sees the host's writes", () => {
  const machine = load(`mov al, 1`);
  machine.run().memory.writeU8(CODE + 1, 7);
  machine.cpu.eip = CODE;
  expect(machine.run().eax).toEqual(7);
});

it('sees a change in the second page of an instruction that crosses', () => {
  expect(
    load(`call ${DATA - 1}; mov byte [${DATA}], 7; call ${DATA - 1}`)
      .write(DATA - 1, 0xc301b0)
      .run().eax,
  ).toEqual(7);
});

it('faults only when an instruction needs the missing page', () => {
  const machine = load(`jmp ${DATA - 2}`, { paging: true })
    .write(DATA - 2, 0xb040)
    .map(DATA, 0);
  expect(machine.fault()).toEqual([PF, 0]);
  expect(machine.cpu).toMatchObject({ eax: 1, eip: DATA - 1, cr2: DATA });
});

function cacheWithBlock(address) {
  const core = new Core(0x4000);
  const bytes = Uint8Array.of(0x90, 0x90);
  const nop = decode(bytes, 0, 1, 4);
  const block = new Block(address & 0xfff, Mode.Flat, [nop, nop], bytes);
  const memory = new HostMemory(core);
  memory.write(address, bytes);
  core.code.add(address, block);
  return { code: core.code, memory, block };
}

it('keeps a page through a write beside its code, and frees it at a write to its code', () => {
  const { code, memory } = cacheWithBlock(0x1004);
  memory.writeU32(0x1000, 1);
  memory.writeU8(0x1006, 1);
  expect(code.holdsCode(0x1000)).toBe(true);
  memory.writeU16(0x1005, 1);
  expect(code.holdsCode(0x1000)).toBe(false);
  expect(code.find(0x1004, Mode.Flat)).toBeUndefined();
});

it('revives a block when its bytes come back, in any frame', () => {
  const { code, memory, block } = cacheWithBlock(0x1004);
  memory.fill(0, 0x4000, 0);
  memory.write(0x3004, block.bytes);
  expect(code.find(0x3004, Mode.Flat)).toBe(block);
  expect(code.holdsCode(0x3000)).toBe(true);
});

const SEVERAL_BLOCKS = `jmp a; a: jmp b; b: jmp c; c: jmp d; d: mov al, 1; ret`;

/** Runs a page of code, wipes it, and has it come back in another frame as `change` leaves it. */
function comeBack(change: (machine, code: { bytes; labels }) => void, then = 'nop') {
  const machine = load(`call 0x20000; out 0x80, al; call 0x30000; ${then}`);
  const { cpu } = machine;
  const code = assemble(SEVERAL_BLOCKS, 0x30000);
  cpu.memory.write(0x20000, code.bytes);
  const write = () => {
    cpu.memory.fill(0x20000, 0x1000, 0);
    cpu.memory.write(0x30000, code.bytes);
    change(machine, code);
  };
  cpu.ports = { read: () => 0, write };
  return machine.run();
}

it('does not revive a page in which one byte of code differs', () => {
  expect(comeBack(({ cpu }, { labels }) => cpu.memory.writeU8(labels.d + 1, 7)).eax).toEqual(7);
});

it('sees a write to a block that came back with its page', () => {
  expect(
    comeBack(
      () => {},
      `mov byte [0x30000+${assemble(SEVERAL_BLOCKS, 0).labels.d + 1}], 7; call 0x30000`,
    ).eax,
  ).toEqual(7);
});

it('reports a hook in a page that comes back', () => {
  let calls = 0;
  comeBack(({ cpu }, { labels }) => void cpu.onInstruction(labels.c, () => calls++));
  expect(calls).toEqual(1);
});

it('runs more code than it holds', () => {
  const machine = load(`call 0x20000; call 0x20000`).write(0x20000 + 120_000, 0xc3);
  machine.cpu.memory.fill(0x20000, 120_000, 0x40);
  expect(machine.run().eax).toEqual(240_000);
});

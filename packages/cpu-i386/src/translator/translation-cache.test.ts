import { afterEach, expect, it, vi } from 'vitest';
import { assemble } from '../testing/assembler.js';
import { createCpu, EAGER } from '../testing/create-cpu.js';
import { CODE, load, PAGE_DIRECTORY, PAGE_TABLE } from '../testing/machine.js';
import * as regions from './region.js';
import type { Tuning } from './tuning.js';

const TUNING: Tuning = {
  hotRuns: 5,
  waitingRuns: 5,
  wideningWork: Infinity,
  wideningEntries: 1e9,
  gatheringSlices: Infinity,
  gatheringModules: 1,
  resumesAtOnce: false,
};
const PROGRAM = 0x100000;
const TOO_LARGE_TO_TAKE_IN = 'inc edx; '.repeat(110);

function start(source: string, tuning = TUNING) {
  const counts = { translated: 0, returns: 0 };
  const onRun = (done) => ((counts.translated += done), counts.returns++);
  const cpu = createCpu(undefined, { ...tuning, onRun });
  const machine = load(`${source}; hlt`, { paging: true });
  cpu.restore(machine.cpu.snapshot());
  return { cpu, counts };
}

/** Loads a loop that adds `step` 100 times at PROGRAM, in the given frame, and runs it. */
function runIn(cpu, frame: number, step: number) {
  const source = `xor eax, eax; mov ecx, 100; top: call f; loop top; hlt; f: add eax, ${step}; ret`;
  cpu.memory.write(frame, assemble(source, PROGRAM).bytes);
  cpu.memory.writeU32(PAGE_TABLE + 4 * (PROGRAM >> 12), frame | 7);
  Object.assign(cpu, { cr3: PAGE_DIRECTORY, eip: PROGRAM }).run(1e6);
  return cpu.eax;
}

afterEach(() => vi.restoreAllMocks());

it('uses a translation again when its program comes back in another frame', () => {
  const { cpu, counts } = start('nop');
  for (let i = 0; i < 20; i++) runIn(cpu, 0x40000, 3);
  const compile = vi.spyOn(WebAssembly, 'Module');
  cpu.memory.fill(0x40000, 0x1000, 0);
  counts.translated = 0;
  expect(runIn(cpu, 0x50000, 3)).toEqual(300);
  expect(counts.translated).toBeGreaterThan(380);
  expect(compile).not.toHaveBeenCalled();
});

it('tells apart programs that differ only after their first block', () => {
  const { cpu } = start('nop');
  for (let i = 0; i < 60; i++) {
    const step = 1 + (i % 6);
    expect(runIn(cpu, 0x40000 + 0x1000 * (i % 4), step)).toEqual(100 * step);
  }
});

it('stays in translated code while it stores beside that code, and still sees a store to it', () => {
  const { cpu, counts } = start(`
    mov ebx, after; mov ecx, 5000
    top: inc byte [ebx]; patched: mov al, 1; loop top
    cmp ebx, after; jne done
    mov ebx, patched+1; mov ecx, 6; jmp top
    done: hlt
    db 0, 0
    after: db 0
  `);
  cpu.run(1e6);
  expect(cpu.eax).toEqual(7);
  expect(counts.returns).toBeLessThan(100);
  expect(counts.translated).toBeGreaterThan(14_000);
});

it('stops sharing a check that keeps crossing a page', () => {
  const { cpu, counts } = start(`
    mov ebx, 0x21000; mov ecx, 5000
    top: inc dword [ebx-4]; inc dword [ebx]; loop top
  `);
  cpu.run(1e6);
  expect([cpu.memory.readU32(0x20ffc), cpu.memory.readU32(0x21000)]).toEqual([5000, 5000]);
  expect(counts.returns).toBeLessThan(100);
});

it('translates more code than it holds', () => {
  const { cpu, counts } = start(`call 0x20000; call 0x20000`, EAGER);
  cpu.memory.fill(0x20000, 100_000, 0x40);
  cpu.memory.writeU8(0x20000 + 100_000, 0xc3);
  cpu.eip = CODE;
  cpu.run(1e6);
  expect(cpu.eax).toEqual(200_000);
  expect(counts.translated).toBeGreaterThan(190_000);
});

it('translates a long chain of branches', () => {
  const { cpu, counts } = start('jmp 0x20000', { ...TUNING, wideningWork: 1 });
  const [jnzOverNop, incEax, jmpEbx] = [[0x75, 1, 0x90], 0x40, [0xff, 0xe3]];
  cpu.memory.write(
    0x20000,
    Uint8Array.from([incEax, ...Array(999).fill(jnzOverNop), jmpEbx].flat()),
  );
  cpu.ebx = 0x20000;
  cpu.run(1);
  for (let lap = 0; lap < 50; lap++) cpu.run(1001);
  expect(cpu.eax).toEqual(50);
  expect(counts.translated).toBeGreaterThan(30_000);
});

it('stays in translated code across port I/O and string instructions', () => {
  const { cpu, counts } = start(`
    mov ebx, 2000
    top: in al, 0x60; out 0x61, al; mov edi, 0x21000; mov ecx, 8; rep stosb
    dec ebx; jne top
  `);
  const written: number[] = [];
  cpu.ports = { read: () => cpu.ebx, write: (_port, _size, value) => void written.push(value) };
  cpu.run(1e6);
  expect(written).toEqual(Array.from({ length: 2000 }, (_, i) => (2000 - i) & 0xff));
  expect(counts.returns).toBeLessThan(100);
});

it('sees a port handler change the code after its instruction', () => {
  const source = `mov ecx, 500; top: out 0x80, al; patched: add ebx, 1; loop top`;
  const { cpu } = start(source);
  const { patched } = load(source).labels;
  const write = () => void (cpu.ecx === 100 && cpu.memory.writeU8(patched + 2, 0));
  cpu.ports = { read: () => 0, write };
  cpu.run(1e6);
  expect(cpu.ebx).toEqual(400);
});

it('widens a function that is entered often, along the way that its branches go', () => {
  const source = `
    mov ecx, 3000; top: call outer; loop top; hlt
    outer: call inner; call inner; ret
    inner: ${TOO_LARGE_TO_TAKE_IN} inc eax; test eax, 1023; je rare; ret
    rare: inc ebx; ret`;
  const { cpu } = start(source, { ...TUNING, wideningEntries: 500 });
  const add = vi.spyOn(regions, 'formRegion');
  cpu.run(1e6);
  const { outer, inner, rare } = load(source).labels;
  const wide = add.mock.results.map(({ value }) => value).filter(({ reach }) => reach === 1);
  const eips = wide.at(-1).nodes.map(({ eip }) => eip);
  expect([cpu.eax, cpu.ebx]).toEqual([6000, 5]);
  expect(eips).toContain(outer);
  expect(eips.filter((eip) => eip === inner)).toHaveLength(2);
  expect(eips).not.toContain(rare);
});

it('takes a small callee into a local region, and leaves out a large one', () => {
  const source = `
    mov ecx, 300; top: call small; call large; loop top; hlt
    small: call leaf; test eax, eax; js never; ret
    leaf: inc eax; ret
    never: ${TOO_LARGE_TO_TAKE_IN} ret
    large: ${TOO_LARGE_TO_TAKE_IN} ret`;
  const { cpu } = start(source);
  const form = vi.spyOn(regions, 'formRegion');
  cpu.run(1e6);
  const { top, small, leaf } = load(source).labels;
  const { nodes, instructions } = form.mock.results.find(({ value }) =>
    value.nodes.some(({ eip }) => eip === top),
  ).value;
  expect(nodes.map(({ eip }) => eip)).toEqual(expect.arrayContaining([small, leaf]));
  expect(instructions).toBeLessThan(20);
  expect([cpu.eax, cpu.edx]).toEqual([300, 33_000]);
});

it('credits a new target to the indirect jump that went there', () => {
  const source = `
    mov esi, first; mov edi, second; mov ecx, 400
    top: xchg esi, edi; dec ecx; je done; cmp ecx, 100; jne go; mov esi, third
    go: jmp esi
    first: out 0x80, al; jmp top
    second: out 0x81, al; jmp top
    third: jmp top
    done: nop`;
  const { cpu } = start(source, { ...TUNING, wideningEntries: 20 });
  const form = vi.spyOn(regions, 'formRegion');
  cpu.run(1e6);
  const blocks = form.mock.results.flatMap(({ value }) => value.nodes.map(({ block }) => block));
  const credited = blocks.filter(({ profile }) => profile.targets);
  expect(new Set(credited.map(({ endsIndirectly }) => endsIndirectly))).toEqual(new Set([true]));
});

import { expect, it } from 'vitest';
import { load, PAGE_DIRECTORY, PAGE_TABLE } from '../testing/machine.js';

const PAGE = 0x20000;
const PTE = PAGE_TABLE + 4 * (PAGE >> 12);
const OTHER_TABLE = 0x40000;
const SWITCH = 'mov eax, cr3; mov cr3, eax';

/** A supervisor's page holds 1 and has outlived two switches. Another frame holds 7. */
function afterTwoSwitches(source: string) {
  const machine = load(
    `mov dword [${PAGE}], 1; mov eax, [${PTE}]; mov [${PTE}], eax; ${SWITCH}; ${SWITCH}
     ${source}; ${SWITCH}; mov eax, [${PAGE}]`,
    { paging: true },
  );
  // The table's own page stays too, with leave to write that the review must take away.
  return machine
    .map(PAGE, PAGE | 3)
    .map(PAGE_TABLE, PAGE_TABLE | 3)
    .write(0x30000, 7);
}

it.each([
  ['a store', `mov dword [${PTE}], 0x30063`],
  ['a block store', `mov edi, ${PTE}; mov eax, 0x30063; mov ecx, 8; rep stosd`],
])('sees %s to the table of a page that has stayed', (_, source) => {
  expect(afterTwoSwitches(source).run().eax).toEqual(7);
});

it("sees the host's write to that table", () => {
  const machine = afterTwoSwitches('out 0x80, al');
  machine.cpu.ports = { read: () => 0, write: () => machine.cpu.memory.writeU32(PTE, 0x30063) };
  expect(machine.run().eax).toEqual(7);
});

it('sees the directory name another table', () => {
  const machine = afterTwoSwitches(`mov dword [${PAGE_DIRECTORY}], ${OTHER_TABLE | 0x27}`);
  const { memory } = machine.cpu;
  memory.write(OTHER_TABLE, memory.read(PAGE_TABLE, 0x1000));
  memory.writeU32(OTHER_TABLE + PTE - PAGE_TABLE, 0x30063);
  expect(machine.run().eax).toEqual(7);
});

it('looks again at a page that was filled through another table in between', () => {
  const machine = afterTwoSwitches(`
    mov ebx, [${PAGE_DIRECTORY}]; mov dword [${PAGE_DIRECTORY}], ${OTHER_TABLE | 0x27}
    invlpg [${PAGE}]; mov ecx, [${PAGE}]; mov [${PAGE_DIRECTORY}], ebx`);
  const { memory } = machine.cpu;
  memory.write(OTHER_TABLE, memory.read(PAGE_TABLE, 0x1000));
  memory.writeU32(OTHER_TABLE + PTE - PAGE_TABLE, 0x30063);
  expect(machine.run()).toMatchObject({ ecx: 7, eax: 1 });
});

it('sees a store to a table whose frame holds code too', () => {
  const routine = PAGE_TABLE + 0xf00;
  // The first loop teaches the translator that this store lies beside code.
  const machine = load(
    `call ${routine}; mov ecx, 200; warm: call remap; loop warm
     mov ecx, 200; top: add ebx, [${PAGE}]; ${SWITCH}; call remap; ${SWITCH}; loop top; jmp done
     remap: xor dword [${PTE}], 0x10000; ret
     done: nop`,
    { paging: true },
  );
  for (let page = 0; page <= PAGE; page += 0x1000) machine.map(page, page | 0x63);
  expect(machine.write(routine, 0xc3).write(PAGE, 1).write(0x30000, 7).run().ebx).toEqual(800);
});

it('keeps the same entries whether or not it remembers its last review', () => {
  const [remembering, forgetting] = [0, 1].map(() => {
    const switches = `${SWITCH}; mov ebx, [${PAGE}]; ${SWITCH}; mov [${PAGE}], ebx; ${SWITCH}`;
    const source = `${switches}; and dword [${PTE}], -65; ${switches}; invlpg [${PAGE}]; ${SWITCH}`;
    return afterTwoSwitches(source).cpu;
  });
  for (let kind = 'budget'; kind === 'budget';) {
    forgetting.restore(forgetting.snapshot());
    forgetting.run(3);
    kind = remembering.run(3).kind;
    expect(Buffer.compare(remembering.snapshot(), forgetting.snapshot())).toEqual(0);
  }
});

import { afterEach, expect, it, vi } from 'vitest';
import { createCpu, EAGER } from '../../testing/create-cpu.js';
import { load, registers } from '../../testing/machine.js';
import { Random } from '../../testing/random.js';
import { Translator } from '../translator.js';

/** Pages of data, of which the third is read-only and the fourth is not mapped. */
const DATA = 0x20000;

function machineFor(source: string, random: Random) {
  const machine = load(`${source}; done: inc ebp; jmp done; vector_14: jmp done`, {
    mode: 'user',
    paging: true,
  });
  machine.cpu.memory.write(DATA, Uint8Array.from(random.bytes(0x4000)));
  machine.map(DATA, (DATA + 0x1000) | 7).map(DATA + 0x1000, DATA | 7);
  return machine.map(DATA + 0x2000, (DATA + 0x2000) | 5).map(DATA + 0x3000, 0).cpu;
}

afterEach(() => vi.restoreAllMocks());

it.each(['movsb', 'movsw', 'movsd', 'stosb', 'stosw', 'stosd'])(
  'does rep %s as the interpreter does',
  (mnemonic) => {
    const random = new Random(mnemonic.charCodeAt(0) * mnemonic.charCodeAt(4));
    const model = machineFor(`add ebx, edx; rep ${mnemonic}; adc ebx, edi`, random);
    const snapshot = model.snapshot();
    const cpus = [createCpu(undefined, false), createCpu(undefined, EAGER)];
    for (const cpu of cpus) cpu.restore(snapshot);
    const near = (address) => address + random.below(24) - 12;
    const pointer = () => near(DATA + random.pick([16, 0x800, 0xff0, 0x1000, 0x1800, 0x1ff0]));

    for (let round = 0; round < 400; round++) {
      const faults = round === 399;
      const start = {
        eip: model.eip,
        eflags: random.below(8) ? 0x202 : 0x602,
        eax: random.pick([0, 0xcccccccc, 0x1234abab, 0x12ababab, 0xab00abab, random.operand()]),
        ecx: random.pick([0, 1, 2, 3, 4]),
        edx: random.operand(),
        esi: pointer(),
        edi: faults ? DATA + 0x2010 : pointer(),
      };
      if (start.eflags === 0x202 && Math.max(start.esi, start.edi) < DATA + 0x1000) {
        start.ecx = random.pick([start.ecx, 7, 100, 1000, 0xc0000001]);
      }
      if (Math.max(start.esi, start.edi) > DATA + 0x1fe0) start.ecx = faults ? 1 : start.ecx & 1;
      const budget = random.pick([45, 60, 150, 1050]);
      const [expected, actual] = cpus.map((cpu) => {
        Object.assign(cpu, start).run(budget);
        const data = Buffer.from(cpu.memory.read(DATA, 0x4000)).toString('base64');
        return [cpu.instructionCount, registers(cpu), data];
      });
      expect(actual, `round ${round}`).toEqual(expected);
    }
    expect(Buffer.compare(cpus[0].snapshot(), cpus[1].snapshot())).toEqual(0);
  },
);

it('counts each item, and seldom needs the interpreter', () => {
  const source = `
    mov ebx, 10000
    top: mov edi, ${DATA}; mov ecx, 20; rep stosd
    mov esi, ${DATA}; mov ecx, 30; rep movsw; dec ebx; jne top; hlt`;
  const cpu = createCpu(undefined, EAGER);
  cpu.restore(load(source, { paging: true }).cpu.snapshot());
  const callOut = vi.spyOn(Translator.prototype, 'callOut');
  const before = cpu.instructionCount;
  cpu.eax = 0xcccccccc;
  cpu.run(1e6);
  expect(cpu.instructionCount - before).toEqual(2 + 10_000 * (6 + 20 + 30));
  expect([...cpu.memory.read(DATA, 141)]).toEqual([...Array(140).fill(0xcc), 0]);
  expect(callOut.mock.calls.length).toBeLessThan(100);
});

it('sees a copy onto code that has been translated', () => {
  const source = `
    mov ebx, 100
    top: mov [${DATA}], bl; mov esi, ${DATA}; mov edi, patched+1; mov ecx, 1; rep movsb
    patched: mov al, 0; add edx, eax; dec ebx; jne top; hlt`;
  const cpu = createCpu(undefined, EAGER);
  cpu.restore(load(source, { paging: true }).cpu.snapshot());
  Object.assign(cpu, { eax: 0, edx: 0 }).run(1e6);
  expect(cpu.edx).toEqual(5050);
});

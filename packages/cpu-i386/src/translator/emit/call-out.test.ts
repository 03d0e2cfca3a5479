import { describe, expect, it } from 'vitest';
import type { Cpu } from '../../index.js';
import { assemble } from '../../testing/assembler.js';
import { createCpu, EAGER } from '../../testing/create-cpu.js';
import { CODE, load, PAGE_DIRECTORY, PAGE_TABLE, registers } from '../../testing/machine.js';

const FAR = 0x20000;
const [OTHER_DIRECTORY, OTHER_TABLE, OTHER_CODE] = [0x40000, 0x41000, 0x42000];
/** A supervisor's page, accessed and dirty, which outlives a load of CR3. */
const STAYS = 0x63;

describe('after a load of CR3, translated code runs what is mapped now', () => {
  const SWITCH = `xor edx, ${PAGE_DIRECTORY ^ OTHER_DIRECTORY}; mov cr3, edx`;

  /** The code at FAR is the same in both address spaces. At CODE, `f` adds 1 in one and 16 in the other. */
  function sumIn(jit, far: (f: number) => string) {
    const near = (step) => `
      mov edx, cr3; mov ebx, 100
      again: mov ecx, 4; call ${FAR}; dec ebx; jne again; hlt
      f: add eax, ${step}; ret`;
    const machine = load(near(1), { paging: true });
    const { memory } = machine.cpu;
    memory.write(FAR, assemble(far(machine.labels.f), FAR).bytes);
    memory.write(OTHER_CODE, assemble(near(16), CODE).bytes);
    for (let page = 0; page <= FAR; page += 0x1000) machine.map(page, page | STAYS);
    memory.write(OTHER_TABLE, memory.read(PAGE_TABLE, 0x1000));
    machine.write(OTHER_TABLE + 4 * (CODE >> 12), OTHER_CODE | STAYS);
    machine.write(OTHER_DIRECTORY, OTHER_TABLE | STAYS);

    const cpu = createCpu(undefined, jit);
    cpu.restore(machine.cpu.snapshot());
    expect(cpu.run(1e6).kind).toEqual('halted');
    return cpu.eax;
  }

  it.each([
    ['round a loop', (f) => `top: call ${f}; ${SWITCH}; loop top; ret`],
    [
      'round a loop with two ways in',
      (f) => `
        test ebx, 1; je b
        a: call ${f}; ${SWITCH}; dec ecx; je done
        b: call ${f}; ${SWITCH}; dec ecx; jne a
        done: ret`,
    ],
  ])('%s', (_, far) => {
    expect([sumIn(false, far), sumIn(EAGER, far)]).toEqual([3400, 3400]);
  });
});

describe('a port handler under translated code', () => {
  const SOURCE = `
    mov ecx, 200
    top: add ebx, [0x120000]; out 0x80, al
    next: adc esi, ebx; mov [0x120000], ecx; sti; nop; dec ecx; jne top; hlt
    vector_1: vector_32: add edi, [esp]; and dword [esp+8], -257; iretd
  `.replace('vector_1: ', 'vector_1:\n');

  function trace(jit, act: (cpu: Cpu, labels, note) => unknown) {
    const { cpu: model, labels } = load(SOURCE, { paging: true });
    const cpu = createCpu(undefined, jit);
    cpu.restore(model.snapshot());
    const seen: unknown[] = [];
    const note = (what) => void seen.push([what, cpu.instructionCount, registers(cpu)]);
    cpu.ports = { read: () => 0, write: () => void (cpu.ecx === 50 && act(cpu, labels, note)) };
    for (let i = 0; i < 2; i++) {
      try {
        note(cpu.run(2000));
      } catch (error) {
        note(String(error));
      }
    }
    return { seen, snapshot: Buffer.from(cpu.snapshot()).toString('base64') };
  }

  it.each<[string, Parameters<typeof trace>[1]]>([
    ['may throw', (cpu) => cpu.run(1)],
    ['may stop the run', (cpu) => cpu.requestStop()],
    ['may reset the CPU', (cpu) => cpu.reset()],
    ['may close A20', (cpu) => (cpu.a20 = false)],
    ['may set TF', (cpu) => (cpu.flags.trap = true)],
    ['may set CF', (cpu) => (cpu.flags.carry = true)],
    ['may interrupt', (cpu) => cpu.interrupt(32)],
    ['may hook the next instruction', (cpu, { next }, note) => cpu.onInstruction(next, note)],
    ['may set a breakpoint behind it', (cpu, { top }) => cpu.addBreakpoint(top)],
    ['may watch memory', (cpu, _, note) => cpu.onMemory({ address: 0x120000 }, note)],
    ['may map a device', (cpu) => cpu.mapMemory(0x120000, 4, { read: () => 7 })],
  ])('%s', (_, act) => {
    const expected = trace(false, act);
    expect(expected).not.toEqual(trace(false, () => {}));
    expect(trace(EAGER, act)).toEqual(expected);
  });
});

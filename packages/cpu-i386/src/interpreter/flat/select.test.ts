import { expect, it } from 'vitest';
import { decode } from '../../decoder/decoder.js';
import * as arithmetic from './arithmetic.js';
import * as branch from './branch.js';
import * as compare from './compare.js';
import * as move from './move.js';
import * as ports from './ports.js';
import { flatHandler } from './select.js';
import * as shift from './shift.js';
import * as stack from './stack.js';

const HANDLERS = [arithmetic, branch, compare, move, ports, shift, stack]
  .flatMap((family) => Object.values(family))
  .filter((handler) => handler !== stack.push32 && handler !== stack.pop32);
import { Seg } from '../../state/architecture.js';
import { CODE, DATA, dwords, load, registers } from '../../testing/machine.js';
import { Random } from '../../testing/random.js';

it('agrees with the generic path on random instructions', () => {
  const random = new Random(3);
  const flat = load('').cpu;
  const generic = load('').cpu;
  // A null ES takes this one out of flat mode.
  generic.setSegment('es', { selector: 0, base: 0, limit: 0, attributes: 0 });
  const covered = new Set();
  const lastWrite = new Map();
  for (const cpu of [flat, generic]) {
    cpu.ports = { read: (port) => port * 0x0101_0107, write: (...all) => lastWrite.set(cpu, all) };
  }
  const outcome = (cpu) => ({
    ...registers(cpu),
    segments: [],
    data: dwords(cpu, DATA - 8, 8),
    written: lastWrite.get(cpu),
  });
  for (let tested = 0; tested < 12_000;) {
    const bytes = Uint8Array.of(...random.pick([[], [], [0x0f], [0x66]]), ...random.bytes(10));
    const instruction = decode(bytes, 0, bytes.length, 4);
    const handler = instruction && flatHandler(instruction);
    if (!handler || instruction.segmentOverride === Seg.Es) continue;
    covered.add(handler);
    const values = Object.fromEntries(
      ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'].map((name) => [
        name,
        random.below(2) ? DATA : random.operand(),
      ]),
    );
    const eflags = random.below(0x1000) & 0x8d5;
    const data = random.bytes(16);
    for (const cpu of [flat, generic]) {
      cpu.memory.write(CODE, bytes);
      cpu.memory.write(DATA, data);
      Object.assign(cpu, values, { eip: CODE, eflags }).step();
    }
    expect(outcome(flat), `${bytes}`).toEqual(outcome(generic));
    tested++;
  }
  expect(HANDLERS.filter((handler) => !covered.has(handler))).toEqual([]);
});

import { expect, it } from 'vitest';
import type { Cpu } from '../index.js';
import { createCpu, EAGER } from '../testing/create-cpu.js';
import { CODE, load, type Machine, PAGE_TABLE, registers } from '../testing/machine.js';
import { HOLE, OTHER_DIRECTORY, RandomProgram, TIMER } from '../testing/random-program.js';
import { Random } from '../testing/random.js';
import type { Tuning } from './tuning.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);

function copyOf(model: Cpu, jit: false | Tuning) {
  const cpu = createCpu(model.memory.size, jit);
  cpu.restore(model.snapshot());
  cpu.interruptController = { acknowledge: () => ((cpu.intr = false), TIMER) };
  // A handler sees the state as it is, and may change it.
  const read = () => ((cpu.ebx ^= cpu.eflags), cpu.eip + cpu.instructionCount);
  cpu.ports = { read, write: (_port, _size, value) => (cpu.intr ||= value % 8 === 0) };
  return cpu;
}

/** Gives most pages to the supervisor, so that they outlive a switch, and copies the address space. */
function addAddressSpace(machine: Machine, random: Random) {
  const { memory } = machine.cpu;
  const [table, code, codeBytes] = [OTHER_DIRECTORY + 0x1000, OTHER_DIRECTORY + 0x2000, 0x8000];
  const rights = () => (random.below(16) ? 0x63 : random.pick([3, 7, 0x23]));
  for (let page = 0; page < OTHER_DIRECTORY; page += 0x1000) {
    if (page !== HOLE) machine.map(page, page | rights());
  }
  machine.write(OTHER_DIRECTORY, table | 7);
  memory.write(table, memory.read(PAGE_TABLE, 0x1000));
  // Some pages of code have a twin there, which differs a little.
  memory.write(code, memory.read(CODE, codeBytes));
  for (const [name, address] of Object.entries(machine.labels)) {
    if (name.startsWith('twin')) memory.writeU8(code + address - CODE - 1, 2);
  }
  for (let offset = 0; offset < codeBytes; offset += 0x1000) {
    if (random.below(2)) machine.write(table + 4 * ((CODE + offset) >> 12), (code + offset) | 0x63);
  }
}

/** Returns the share of the instructions that translated code did. */
function compareTiers(seed: number) {
  const random = new Random(seed);
  const user = random.below(3) === 0;
  const source = new RandomProgram(random, user).source();
  const machine = load(source, { mode: user ? 'user' : 'kernel', paging: true }).map(HOLE, 0);
  if (!user) addAddressSpace(machine, random);
  const model = machine.cpu;
  model.eflags = 0x202;

  let translated = 0;
  const tuning = {
    ...random.pick([EAGER, { hotRuns: 3, waitingRuns: 4, resumesAtOnce: false }]),
    wideningWork: random.pick([1, 300, 3000]),
    wideningEntries: random.pick([1, 10, 100]),
    gatheringSlices: random.pick([1, 3, 30]),
    gatheringModules: 1,
    onRun: (instructions) => (translated += instructions),
  };
  const [slow, fast] = [copyOf(model, false), copyOf(model, tuning)];
  for (let round = 0; round < 100; round++) {
    const budget = random.below(random.pick([60, 300, 3000]));
    const interrupt = random.below(3) === 0;
    const [expected, actual] = [slow, fast].map((cpu) => {
      cpu.intr ||= interrupt;
      return JSON.stringify([cpu.run(budget), cpu.instructionCount, registers(cpu)]);
    });
    expect(actual, `seed ${seed}, round ${round}`).toEqual(expected);
  }
  // A snapshot has all of RAM and the TLB.
  expect(Buffer.compare(fast.snapshot(), slow.snapshot()), `seed ${seed}`).toEqual(0);
  return translated / fast.instructionCount;
}

it('runs random programs exactly as the interpreter does', { timeout: 10_000 * RUNS }, () => {
  let share = 0;
  for (let run = 0; run < RUNS; run++) share += compareTiers(FIRST_SEED + run) / RUNS;
  expect(share).toBeGreaterThan(0.6);
});

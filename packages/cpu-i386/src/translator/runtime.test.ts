import { afterEach, describe, expect, it, vi } from 'vitest';
import { assemble } from '../testing/assembler.js';
import { createCpu, EAGER } from '../testing/create-cpu.js';
import { CODE, load } from '../testing/machine.js';
import { Runtime } from './runtime.js';

const OTHER = 0x20000;

function summing(changes = {}) {
  const counts = { translated: 0 };
  const tuning = { ...EAGER, ...changes, onRun: (done) => (counts.translated += done) };
  const cpu = createCpu(undefined, tuning);
  cpu.restore(load(`xor eax, eax; mov ecx, 1000; top: add eax, ecx; loop top; hlt`).cpu.snapshot());
  const sum = (budget = 1e6, entry = CODE) => {
    cpu.eip = entry;
    while (cpu.run(budget).kind === 'budget');
    return cpu.eax;
  };
  return { sum, counts, cpu, tuning };
}

/** Makes synchronous compilation throw, after so many modules. */
function refuseModules(error: Error, allowed: number) {
  const { Module } = WebAssembly;
  vi.spyOn(WebAssembly, 'Module').mockImplementation(function (bytes) {
    if (allowed-- > 0) return new Module(bytes);
    throw error;
  });
}

afterEach(() => vi.restoreAllMocks());

it('interprets where WebAssembly may not be compiled', () => {
  const { sum, counts } = summing();
  refuseModules(new WebAssembly.CompileError('Refused by the content security policy.'), 0);
  expect([sum(), counts.translated]).toEqual([500_500, 0]);
});

it('compiles in the background where the main thread may not', async () => {
  const { sum, counts } = summing();
  refuseModules(new RangeError('Too large for the main thread.'), 1);
  expect([sum(), counts.translated]).toEqual([500_500, 0]);
  await vi.waitFor(() => expect(sum() === 500_500 && counts.translated > 1900).toBe(true), 60_000);
});

describe('gathering the translations into one module', () => {
  const SOON = {
    gatheringSlices: 3,
    gatheringModules: 1,
    wideningWork: Infinity,
    wideningEntries: 1e9,
  };

  it('keeps them running, and waits eight times as long for the next', () => {
    const { sum, counts } = summing({ ...SOON, gatheringModules: 0 });
    const replace = vi.spyOn(Runtime.prototype, 'replaceHub');
    // Each sum has 10 slices, so it is due in the first, the third and the twenty-second.
    const hubs = Array.from({ length: 4 }, () => {
      expect(sum(200)).toEqual(500_500);
      return replace.mock.calls.filter(([functions]) => functions.length > 0).length;
    });
    expect(hubs).toEqual([1, 1, 2, 2]);
    expect(counts.translated).toBeGreaterThan(6000);
  });

  it('waits again after a gathering that was long overdue', () => {
    const { sum, tuning } = summing({ ...SOON, gatheringModules: Infinity });
    for (let i = 0; i < 30; i++) sum(200);
    tuning.gatheringModules = 0;
    const replace = vi.spyOn(Runtime.prototype, 'replaceHub');
    sum(200);
    expect(replace).toHaveBeenCalledOnce();
  });

  it('is not done for a few modules', () => {
    const { sum } = summing({ ...SOON, gatheringModules: 16 });
    sum();
    const replace = vi.spyOn(Runtime.prototype, 'replaceHub');
    expect(sum(200)).toEqual(500_500);
    expect(replace).not.toHaveBeenCalled();
  });

  it('is left out where the main thread may not compile so much', () => {
    const { sum, counts } = summing(SOON);
    sum();
    refuseModules(new RangeError('Too large for the main thread.'), 0);
    const replace = vi.spyOn(Runtime.prototype, 'replaceHub');
    counts.translated = 0;
    expect(sum(200)).toEqual(500_500);
    expect(replace).toHaveBeenCalledOnce();
    expect(counts.translated).toBeGreaterThan(1500);
  });

  it('installs nothing that was compiled for the hub before', () => {
    const { sum, cpu } = summing(SOON);
    sum();
    const late: (() => void)[] = [];
    const { compile } = Runtime.prototype;
    vi.spyOn(Runtime.prototype, 'compile').mockImplementation(function (functions, done) {
      compile.call(this, functions, (compiled) => late.push(() => done(compiled)));
    });
    // A new way into the same loop, whose module is still to come at the gathering.
    cpu.memory.write(OTHER, assemble(`xor eax, eax; mov ecx, 1000; jmp ${CODE + 7}`, OTHER).bytes);
    expect(sum(200, OTHER)).toEqual(500_500);
    const install = vi.spyOn(Runtime.prototype, 'install');
    expect(late).not.toEqual([]);
    for (const finish of late) finish();
    expect(install).not.toHaveBeenCalled();
  });
});

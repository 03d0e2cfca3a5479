// Watching every push would slow a run many times over, so it takes two passes. The first hooks
// only the instructions that make large frames, and looks for marks near the bottom of each stack.
// A second is needed only if it finds some, and watches the stores of just those threads.
import type { FindingOf, Stack } from '../findings.js';
import type { Observation } from '../observe/observation.js';
import type { Thread } from '../observe/threads.js';
import type { KernelSymbols } from '../symbols/kernel-symbols.js';
import { PAGE_SIZE, pageOf } from '../symbols/program.js';
import type { Docket } from './docket.js';

type Overflow = FindingOf<'stack-overflow'>;

/** More than any frame that is made without a 32-bit `sub`, so a growing stack marks it. */
const GUARD_BYTES = 256;
/** `pusha` stores this far below ESP. */
const PUSH_REACH = 32;
const REGISTERS = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'] as const;

/**
 * `watched` are the ordinals of the threads to watch closely. The function that it returns gives
 * those that should be, in another pass; call it while the machine is in its last state.
 * One large frame may leap over `struct thread` and do no harm, so it goes to `onLargeFrame`.
 */
export function judgeStackOverflow(
  seen: Observation,
  docket: Docket,
  watched: ReadonlySet<number>,
  onLargeFrame: (overflow: Overflow, thread: Thread) => void,
): () => Set<number> {
  const { probe, threads } = seen;
  const { cpu, kernel } = probe;
  const suspects = new Set<number>();
  if (!kernel.thread) return () => suspects;
  const threadSize = kernel.thread.size;

  function overflow(thread: Thread, esp: number, growth: number): Overflow {
    const frames = probe.unwind(probe.sample());
    const own = frames.findIndex(({ size }) => size !== undefined);
    const stack = frames.map((it, at) =>
      at === own ? { ...it, size: (it.size ?? 0) + growth } : it,
    );
    return {
      kind: 'stack-overflow',
      ...seen.actor(),
      used: thread.page + PAGE_SIZE - esp,
      available: PAGE_SIZE - threadSize,
      threadSize,
      stack,
      largestLocal: largestLocal(kernel, stack),
    };
  }

  for (const { address, amount } of stackGrowths(kernel)) {
    probe.onInstruction(address, () => {
      const thread = threads.current;
      if (thread?.page !== pageOf(cpu.esp - 1)) return;
      const growth = typeof amount === 'number' ? amount : cpu[amount] | 0;
      const room = cpu.esp - growth - (thread.page + threadSize);
      if (room < 0) onLargeFrame(overflow(thread, cpu.esp - growth, growth), thread);
      else if (room < GUARD_BYTES) suspects.add(thread.ordinal);
    });
  }

  const removers = new Map<Thread, () => void>();
  threads.born.on((thread) => {
    if (!watched.has(thread.ordinal)) return;
    const limit = thread.page + threadSize;
    const remove = probe.onMemory({ address: thread.page, length: threadSize }, ({ address }) => {
      const { esp } = cpu;
      if (threads.current !== thread || cpu.cpl !== 0 || pageOf(esp) !== thread.page) return;
      const isPush = address >= limit - 4 && address >= esp - PUSH_REACH;
      if (esp < limit || isPush) docket.conclude(overflow(thread, Math.min(esp, limit - 4), 0));
    });
    removers.set(thread, remove);
  });

  /** A thread's page starts as zeros. */
  function lookForMarks({ page, ordinal }: Thread): void {
    const guard = cpu.linear.read(page + threadSize, Math.min(GUARD_BYTES, PAGE_SIZE - threadSize));
    if (guard?.some((byte) => byte !== 0)) suspects.add(ordinal);
  }
  threads.switched.on((from) => {
    if (from.state !== 'dead') return;
    lookForMarks(from);
    removers.get(from)?.();
  });
  return () => {
    threads.living.forEach(lookForMarks);
    return suspects;
  };
}

interface Growth {
  readonly address: number;
  readonly amount: number | (typeof REGISTERS)[number];
}

/** Each `sub $imm32, %esp` and `sub %reg, %esp`. A match inside an instruction is never executed. */
function stackGrowths({ code }: KernelSymbols): Growth[] {
  const found: Growth[] = [];
  for (const { address, bytes } of code) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at + 6 <= bytes.length; at++) {
      const modrm = bytes[at + 1];
      if (bytes[at] === 0x81 && modrm === 0xec) {
        found.push({ address: address + at, amount: view.getInt32(at + 2, true) });
      } else if (bytes[at] === 0x29 && (modrm & 0xc7) === 0xc4) {
        found.push({ address: address + at, amount: REGISTERS[(modrm >> 3) & 7] });
      }
    }
  }
  return found;
}

function largestLocal({ program }: KernelSymbols, stack: Stack): Overflow['largestLocal'] {
  let largest: Overflow['largestLocal'];
  for (const address of new Set(stack.map((frame) => frame.address))) {
    const owner = program.info.functionAt(address);
    for (const { name, type, declared, inlinedFrom } of owner?.locals ?? []) {
      const { size = 0 } = type;
      if (size <= (largest?.size ?? 0)) continue;
      const { file, line } = declared ?? {};
      largest = { name, size, at: { address, function: inlinedFrom ?? owner?.name, file, line } };
    }
  }
  return largest;
}

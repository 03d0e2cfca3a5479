import type { Allocation } from '../observe/allocations.js';
import { pagesOf } from '../observe/graves.js';
import type { Observation } from '../observe/observation.js';
import { PAGE_SIZE, pageOf, PHYS_BASE } from '../symbols/program.js';

/** Present, and for user mode. The kernel's own tables map every page, which keeps none in use. */
const USER_PTE = 0b101;

/**
 * The allocations that the kernel could still find, from its variables and its threads. Any word
 * that looks like a pointer into one, or like a page table's entry for it, is taken for one. A
 * pointer just past a block is not: it is the next block's, or the free list's.
 */
export function reachable({ probe, threads, allocations }: Observation): Set<Allocation> {
  const { cpu, kernel } = probe;
  const byPage = new Map<number, Allocation[]>();
  for (const allocation of allocations.live.values()) {
    for (const page of pagesOf(allocation)) {
      const others = byPage.get(page);
      if (others) others.push(allocation);
      else byPage.set(page, [allocation]);
    }
  }

  const reached = new Set<Allocation>();
  function follow(pointer: number): void {
    const target = byPage
      .get(pageOf(pointer))
      ?.find(({ address, size }) => pointer >= address && pointer < address + size);
    if (target) reached.add(target);
  }
  function scan(address: number, size: number, mayBePageTable = false): void {
    const bytes = size > 0 && size <= cpu.memory.size ? cpu.linear.read(address, size) : undefined;
    if (!bytes) return;
    const view = new DataView(bytes.buffer);
    for (let at = -address & 3; at + 4 <= size; at += 4) {
      const word = view.getUint32(at, true);
      if (word >= PHYS_BASE) follow(word);
      else if (mayBePageTable && (word & USER_PTE) === USER_PTE) follow(PHYS_BASE + pageOf(word));
    }
  }

  for (const { address, size, allocated, writable } of kernel.program.info.sections) {
    if (allocated && writable) scan(address, size);
  }
  [cpu.eax, cpu.ebx, cpu.ecx, cpu.edx, cpu.esi, cpu.edi, cpu.ebp].forEach(follow);
  for (const thread of threads.living) {
    const { esp } = thread === threads.current ? cpu : (thread.suspended ?? { esp: thread.page });
    const bottom = pageOf(esp) === thread.page ? esp : thread.page;
    scan(thread.page, kernel.thread?.size ?? PAGE_SIZE);
    scan(bottom, thread.page + PAGE_SIZE - bottom);
  }
  // A set's iterator also visits what is added meanwhile.
  for (const { address, size, kind, holds } of reached) {
    if (!holds || holds.state === 'dead') scan(address, size, kind === 'pages');
  }
  return reached;
}

import type { MemoryAccess } from '@pintos/cpu-i386';
import type { Freed } from '../findings.js';
import type { Allocation } from '../observe/allocations.js';
import { pagesOf } from '../observe/graves.js';
import type { Observation } from '../observe/observation.js';
import { memberPath } from '../symbols/kernel-symbols.js';
import { PAGE_SIZE } from '../symbols/program.js';
import type { Docket } from './docket.js';

/** The first thread and the idle one. Until there is a third the kernel is only booting. */
const BOOT_THREADS = 2;

/** Finds the first use after free, and a double free. */
export function judgeFreedMemory(seen: Observation, docket: Docket): void {
  const { probe, threads, allocations } = seen;
  const watches = new Map<number, () => void>();
  let found = false;

  function describe({ kind, size, sample, freed, freedEarlier, holds }: Allocation): Freed {
    return {
      kind,
      size,
      allocated: allocations.callerStack(sample),
      freed: freed ? allocations.callerStack(freed.sample) : [],
      freedBy: freed?.by?.name,
      freedEarlier: freedEarlier && allocations.callerStack(freedEarlier),
      ofThread: holds?.name,
    };
  }

  function unwatch(page: number): void {
    watches.get(page)?.();
    watches.delete(page);
  }

  function check(page: number, { address, access }: MemoryAccess): void {
    const grave = allocations.graveAt(address);
    if (!grave || !allocations.reliable) return;
    if (allocations.inAllocator) {
      // It is about to be given out again, and there is no need to hear it being zeroed.
      if (grave.kind === 'pages') unwatch(page);
      return;
    }
    found = true;
    [...watches.keys()].forEach(unwatch);
    const offset = address - grave.address;
    const layout = grave.holds && probe.kernel.thread;
    docket.add({
      kind: 'use-after-free',
      ...seen.actor(),
      write: access === 'write',
      offset,
      member: (layout && memberPath(layout.type, offset).slice(1)) || undefined,
      stack: probe.unwind(probe.sample()),
      memory: describe(grave),
    });
  }

  allocations.freed.on((allocation) => {
    if (found || threads.all.length <= BOOT_THREADS) return;
    for (const page of pagesOf(allocation)) {
      if (watches.has(page)) continue;
      const watch = { address: page, length: PAGE_SIZE, access: 'any' } as const;
      watches.set(
        page,
        probe.onMemory(watch, (access) => check(page, access)),
      );
    }
  });
  allocations.pageReused.on(unwatch);

  allocations.freedAgain.on((allocation) => {
    if (!allocations.reliable) return;
    docket.conclude({
      kind: 'double-free',
      ...seen.actor(),
      stack: allocations.callerStack(probe.sample()),
      memory: describe(allocation),
    });
  });
}

import type { Probe } from './probe.js';

const POOLS = ['kernel', 'user'] as const;
const CHANGERS = ['palloc_init', 'palloc_get_multiple', 'palloc_free_multiple'];
/** Of a pool that fills the 4 GB address space. More than this is a damaged bitmap. */
const MAX_PAGES = 1 << 20;

/**
 * Tells of each change in a pool's free pages, counted in the allocator's own bitmap. Returns false
 * if the kernel's allocator is not laid out as Pintos' is.
 */
export function watchFreePages(
  probe: Probe,
  onChange: (pool: (typeof POOLS)[number], free: number) => void,
): boolean {
  const { info } = probe.kernel.program;
  const bitmap = info.types('struct bitmap').find(({ members }) => members.length > 0);
  const [count, bits] = ['bit_cnt', 'bits'].map((name) => bitmap?.member(name)?.offset);
  const pools = POOLS.flatMap((name) => {
    const variable = info.variables(`${name}_pool`).at(0);
    const member = variable?.type.member('used_map');
    return variable && member ? [{ name, map: variable.address + member.offset, free: -1 }] : [];
  });
  if (count === undefined || bits === undefined || pools.length === 0) return false;

  const recount = (): void => {
    for (const pool of pools) {
      const map = probe.word(pool.map);
      const pages = map ? probe.word(map + count) : undefined;
      if (!map || pages === undefined || pages > MAX_PAGES) continue;
      const used = probe.cpu.linear.read(probe.word(map + bits) ?? 0, Math.ceil(pages / 8));
      const free = used ? pages - countBits(used, pages) : pool.free;
      if (free !== pool.free) onChange(pool.name, (pool.free = free));
    }
  };
  return CHANGERS.filter((name) => probe.onCall(name, () => recount)).length > 0;
}

function countBits(bytes: Uint8Array, limit: number): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    const mask = (1 << Math.min(8, limit - 8 * at)) - 1;
    for (let rest = bytes[at] & mask; rest !== 0; rest &= rest - 1) count++;
  }
  return count;
}

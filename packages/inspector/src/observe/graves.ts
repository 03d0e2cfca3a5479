import { PAGE_SIZE, pageOf } from '../symbols/program.js';

interface Extent {
  readonly address: number;
  readonly size: number;
}

interface GravePage<T> {
  readonly byAddress: Map<number, T>;
  /** Nonzero for each byte of a grave. Most accesses are to a live neighbour, and end here. */
  readonly isFreed: Uint8Array;
}

/** What is free and has not been given out again. */
export class Graves<T extends Extent> {
  private readonly pages = new Map<number, GravePage<T>>();

  add(grave: T): void {
    for (const page of pagesOf(grave)) {
      const record = this.pages.get(page) ?? {
        byAddress: new Map<number, T>(),
        isFreed: new Uint8Array(PAGE_SIZE),
      };
      this.pages.set(page, record);
      record.byAddress.set(grave.address, grave);
      mark(record, page, grave, 1);
    }
  }

  startingAt(address: number): T | undefined {
    return this.pages.get(pageOf(address))?.byAddress.get(address);
  }

  containing(address: number): T | undefined {
    const page = pageOf(address);
    const record = this.pages.get(page);
    if (!record?.isFreed[address - page]) return undefined;
    for (const grave of record.byAddress.values()) {
      if (address >= grave.address && address < grave.address + grave.size) return grave;
    }
    return undefined;
  }

  /** Forgets, in the page where it starts, the grave that starts here. */
  reuseBlock(address: number): void {
    const page = pageOf(address);
    const record = this.pages.get(page);
    const grave = record?.byAddress.get(address);
    if (!record || !grave) return;
    record.byAddress.delete(address);
    mark(record, page, grave, 0);
  }

  /** Returns whether the page had held any. */
  reusePage(page: number): boolean {
    return this.pages.delete(page);
  }
}

function mark<T>({ isFreed }: GravePage<T>, page: number, extent: Extent, value: number): void {
  const start = extent.address - page;
  isFreed.fill(value, Math.max(start, 0), start + extent.size);
}

/** The pages that a range touches. */
export function pagesOf({ address, size }: Extent): number[] {
  const pages: number[] = [];
  const end = Math.min(address + size, 2 ** 32);
  for (let page = pageOf(address); page < end; page += PAGE_SIZE) pages.push(page);
  return pages;
}

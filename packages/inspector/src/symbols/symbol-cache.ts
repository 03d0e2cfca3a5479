import { KernelSymbols } from './kernel-symbols.js';

/** The latest kernel's symbols. Files are compared by contents, since a worker gets fresh copies. */
export class SymbolCache {
  private last: { image: Uint8Array; object?: Uint8Array; symbols: KernelSymbols } | undefined;

  of(image: Uint8Array, object: Uint8Array | undefined): KernelSymbols {
    const { last } = this;
    if (last && sameBytes(last.image, image) && sameBytes(last.object, object)) return last.symbols;
    this.last = { image, object, symbols: new KernelSymbols(image, object) };
    return this.last.symbols;
  }
}

function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (a === b || !a || !b || a.length !== b.length) return a === b;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

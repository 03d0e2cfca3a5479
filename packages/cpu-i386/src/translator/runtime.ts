// A CPU's WebAssembly modules: one hub, which has the table of translations, and those that import
// its functions.
//
// Only the hub imports the table. V8 copies a table into every instance that imports it, and never
// frees such an instance while the table lives.

import type { Access } from '../state/layout.js';
import { hubFunctions, Shared, SHARED_NAMES } from './hub.js';
import { Lookup, SLOTS } from './lookup.js';
import { type EncodedFunction, encodeModule } from './wasm/encode.js';

const SHARED = SHARED_NAMES.map((name) => ({ name, parameters: 1 }));

export class Runtime {
  /** Returns an exit's code, or `NOT_TRANSLATED`. */
  enter!: () => number;
  readonly lookup: Lookup;
  private table!: WebAssembly.Table;
  private imports!: WebAssembly.Imports;

  /**
   * `interpret` is `Shared.Interpret`. Throws where WebAssembly may not be compiled, or has no
   * tail calls.
   */
  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly interpret: (index: number) => number,
  ) {
    this.lookup = new Lookup(memory);
    this.replaceHub([]);
  }

  /**
   * Makes a hub that also holds `functions`, and returns them in order. Its table is empty, and no
   * function that was asked for earlier may go into it. If this throws, nothing has changed.
   */
  replaceHub(functions: readonly EncodedFunction[]): unknown[] {
    const { memory, interpret } = this;
    const table = new WebAssembly.Table({ element: 'anyfunc', initial: SLOTS, maximum: SLOTS });
    const imported = { table: true, functions: SHARED.slice(0, Shared.Jump) };
    const module = new WebAssembly.Module(
      encodeModule(imported, [...hubFunctions(), ...functions]),
    );
    const { exports } = new WebAssembly.Instance(module, { host: { memory, table, interpret } });
    table.set(0, exports.miss);
    this.table = table;
    this.enter = exports.enter as () => number;
    const shared = Object.fromEntries(SHARED_NAMES.map((name) => [name, exports[name]]));
    this.imports = { host: { ...shared, memory, interpret } };
    return functions.map(({ name }) => exports[name]);
  }

  /**
   * Compiles functions as one module, and gives them to `done` in order. That happens later on a
   * browser's main thread, if it refuses to compile so much at once.
   */
  compile(functions: readonly EncodedFunction[], done: (compiled: unknown[]) => void): void {
    const bytes = encodeModule({ table: false, functions: SHARED }, functions);
    const finish = ({ exports }: WebAssembly.Instance): void =>
      done(functions.map(({ name }) => exports[name]));
    try {
      finish(new WebAssembly.Instance(new WebAssembly.Module(bytes), this.imports));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      WebAssembly.instantiate(bytes, this.imports).then(
        ({ instance }) => finish(instance),
        () => {}, // the code stays interpreted
      );
    }
  }

  install(slot: number, compiled: unknown): void {
    this.table.set(slot, compiled);
  }

  uninstall(eip: number, access: Access, slot: number): void {
    this.lookup.unlink(eip, access, slot);
    this.table.set(slot, null);
  }
}

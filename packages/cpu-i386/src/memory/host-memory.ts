import type { PhysicalMemory } from '../api.js';
import { asBytes } from '../bytes-argument.js';
import type { Core } from '../state/core.js';
import { Region } from '../state/layout.js';

export class HostMemory implements PhysicalMemory {
  readonly size: number;
  readonly #core: Core;

  constructor(core: Core) {
    this.size = core.ramSize;
    this.#core = core;
  }

  read(address: number, length: number): Uint8Array {
    return this.view(address, length).slice();
  }

  view(address: number, length: number): Uint8Array {
    const offset = this.#locate(address, length);
    return this.#core.bytes.subarray(offset, offset + length);
  }

  write(address: number, bytes: Uint8Array): void {
    this.#core.bytes.set(asBytes(bytes), this.#locateForWrite(address, bytes.length));
  }

  fill(address: number, length: number, value: number): void {
    const offset = this.#locateForWrite(address, length);
    this.#core.bytes.fill(value, offset, offset + length);
  }

  readU8(address: number): number {
    return this.#core.view.getUint8(this.#locate(address, 1));
  }

  readU16(address: number): number {
    return this.#core.view.getUint16(this.#locate(address, 2), true);
  }

  readU32(address: number): number {
    return this.#core.view.getUint32(this.#locate(address, 4), true);
  }

  writeU8(address: number, value: number): void {
    this.#core.view.setUint8(this.#locateForWrite(address, 1), value);
  }

  writeU16(address: number, value: number): void {
    this.#core.view.setUint16(this.#locateForWrite(address, 2), value, true);
  }

  writeU32(address: number, value: number): void {
    this.#core.view.setUint32(this.#locateForWrite(address, 4), value, true);
  }

  #locate(address: number, length: number): number {
    if (address >>> 0 !== address || length >>> 0 !== length || address + length > this.size) {
      if (typeof address !== 'number')
        throw new TypeError(`An address is a number, not ${typeof address}.`);
      throw new RangeError(
        `${length} bytes at 0x${address.toString(16)} are not within the ${this.size} bytes of RAM.`,
      );
    }
    return Region.Ram + address;
  }

  #locateForWrite(address: number, length: number): number {
    const offset = this.#locate(address, length);
    this.#core.prepareWrite(address, length);
    return offset;
  }
}

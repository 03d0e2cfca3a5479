// RAM, as the runs of 256-byte chunks that are not all zero.

import type { Core } from '../state/core.js';
import { Region } from '../state/layout.js';
import type { BodyReader, Part } from './envelope.js';
import { damaged } from './snapshot-error.js';

const CHUNK_BYTES = 256;

interface Run {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export function saveRam(core: Core): Part[] {
  const words = ramWords(core);
  const parts: Part[] = [];
  for (let start = 0; start < core.ramSize; start += CHUNK_BYTES) {
    if (isZero(words, start)) continue;
    let end = start + CHUNK_BYTES;
    while (end < core.ramSize && !isZero(words, end)) end += CHUNK_BYTES;
    parts.push([start, end - start], core.bytes.subarray(Region.Ram + start, Region.Ram + end));
    start = end;
  }
  return [[parts.length / 2], ...parts];
}

/** The result writes only the chunks that differ, so decoded code and untouched pages survive. */
export function readRam(body: BodyReader, core: Core): () => void {
  let previousEnd = 0;
  const runs = body.list('runs of RAM', core.ramSize / CHUNK_BYTES, (): Run => {
    const address = body.word();
    const length = body.word();
    if (
      address < previousEnd ||
      address + length > core.ramSize ||
      (address | length) % CHUNK_BYTES
    )
      throw damaged('a run of RAM is out of place');
    previousEnd = address + length;
    return { address, bytes: body.bytes(length) };
  });

  return () => {
    const words = ramWords(core);
    let cleared = 0;
    for (const run of runs) {
      clear(core, words, cleared, run.address);
      copy(core, run);
      cleared = run.address + run.bytes.length;
    }
    clear(core, words, cleared, core.ramSize);
  };
}

function ramWords({ bytes, ramSize }: Core): Int32Array {
  return new Int32Array(bytes.buffer, Region.Ram, ramSize / 4);
}

function isZero(words: Int32Array, address: number): boolean {
  const end = (address + CHUNK_BYTES) >> 2;
  for (let i = address >> 2; i < end; i += 4) {
    if ((words[i] | words[i + 1] | words[i + 2] | words[i + 3]) !== 0) return false;
  }
  return true;
}

function clear(core: Core, words: Int32Array, start: number, end: number): void {
  for (let address = start; address < end; address += CHUNK_BYTES) {
    if (isZero(words, address)) continue;
    core.prepareWrite(address, CHUNK_BYTES);
    core.bytes.fill(0, Region.Ram + address, Region.Ram + address + CHUNK_BYTES);
  }
}

function copy(core: Core, { address, bytes }: Run): void {
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const target = Region.Ram + address;
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const end = start + CHUNK_BYTES;
    let at = start;
    while (at < end && source.getInt32(at, true) === core.view.getInt32(target + at, true)) at += 4;
    if (at === end) continue;
    core.prepareWrite(address + at, end - at);
    core.bytes.set(bytes.subarray(at, end), target + at);
  }
}

// The POSIX archive format in which files travel on the scratch partition. The kernel reads and
// writes it a sector at a time through a blocking disk, which rules out the stream libraries.

import { SECTOR_SIZE } from '@pintos/devices';
import { fromCString, toBytes } from './byte-string.js';

const FIELD = {
  name: [0, 100],
  mode: [100, 108],
  uid: [108, 116],
  gid: [116, 124],
  size: [124, 136],
  mtime: [136, 148],
  checksum: [148, 156],
  type: [156, 157],
  magic: [257, 263],
  version: [263, 265],
  owner: [265, 297],
  group: [297, 329],
} as const;
type Field = keyof typeof FIELD;

export const USTAR_NAME_MAX = 99;
/** Two sectors of zeros end an archive. */
export const USTAR_END_SECTORS = 2;

const REGULAR = '0';
const DIRECTORY = '5';
/** Every Pintos tool stamps files with 2006-01-01 08:00 UTC, so archives do not vary. */
const FIXED_MTIME = 1_136_102_400;

export type UstarHeader =
  | { readonly kind: 'file' | 'directory'; readonly name: string; readonly size: number }
  | { readonly kind: 'end' }
  | { readonly kind: 'damaged'; readonly reason: string };

export function sectorsFor(bytes: number): number {
  return Math.ceil(bytes / SECTOR_SIZE);
}

/** One file of an archive: its header, and its data padded to whole sectors. */
export function writeUstarMember(name: string, data: Uint8Array): Uint8Array {
  const member = new Uint8Array((1 + sectorsFor(data.length)) * SECTOR_SIZE);
  member.set(writeUstarHeader(name, data.length));
  member.set(data, SECTOR_SIZE);
  return member;
}

export function writeUstarHeader(name: string, size: number): Uint8Array {
  const header = new Uint8Array(SECTOR_SIZE);
  const setText = (field: Field, text: string): void => header.set(toBytes(text), FIELD[field][0]);
  const setOctal = (field: Field, value: number): void => {
    const [start, end] = FIELD[field];
    setText(field, value.toString(8).padStart(end - start - 1, '0'));
  };
  setText('name', name);
  setOctal('mode', 0o644);
  setOctal('uid', 0);
  setOctal('gid', 0);
  setOctal('size', size);
  setOctal('mtime', FIXED_MTIME);
  setText('type', REGULAR);
  setText('magic', 'ustar');
  setText('version', '00');
  setText('owner', 'root');
  setText('group', 'root');
  setOctal('checksum', checksumOf(header));
  return header;
}

export function readUstarHeader(header: Uint8Array): UstarHeader {
  if (header.every((byte) => byte === 0)) return { kind: 'end' };
  const text = (field: Field): string => fromCString(header.subarray(...FIELD[field]));
  const octal = (field: Field): number | undefined =>
    /^ *[0-7]+ *$/.test(text(field)) ? parseInt(text(field), 8) : undefined;

  if (text('magic') !== 'ustar' || text('version') !== '00') return damaged('not a ustar archive');
  if (octal('checksum') !== checksumOf(header)) return damaged('wrong checksum');
  const size = octal('size');
  if (size === undefined) return damaged('unreadable size');
  const name = text('name').replace(/^(\.{0,2}\/)+/, '');
  if (text('type') === DIRECTORY) return { kind: 'directory', name, size: 0 };
  if (text('type') !== REGULAR && text('type') !== '') return damaged('not a regular file');
  return { kind: 'file', name, size };
}

function damaged(reason: string): UstarHeader {
  return { kind: 'damaged', reason };
}

/** The sum of the header's bytes, with the checksum's own counted as spaces. */
function checksumOf(header: Uint8Array): number {
  const [start, end] = FIELD.checksum;
  let sum = 0;
  for (let i = 0; i < SECTOR_SIZE; i++) sum += i >= start && i < end ? 0x20 : header[i];
  return sum;
}

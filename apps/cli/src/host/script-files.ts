import { Disk, type DiskImage, SECTOR_SIZE } from '@pintos/devices';
import { LIMITS, type ScriptFiles } from '@pintos/kernel';
import { closeSync, openSync, readSync } from 'node:fs';
import { HostError } from '../errors.js';
import { readHostFile, statIfPresent, statRegularFile } from './host-file.js';
import { hostError } from './system-error.js';

const BLOCK_BYTES = 1 << 18;

/** The files of the current folder, as the course's tools see them. */
export const HOST_FILES: ScriptFiles = {
  readFile: (path) =>
    statIfPresent(path) && (readHostFile(path, LIMITS.fileBytes) ?? tooLarge(path, 'file')),
  readDisk: (path) => statIfPresent(path) && readSparse(path),
};

/** Blocks of zeros take no memory. */
function readSparse(path: string): DiskImage {
  const size = Number(statRegularFile(path).size);
  if (size > LIMITS.diskBytes) tooLarge(path, 'disk');
  const disk = Disk.blank(Math.ceil(size / SECTOR_SIZE));
  const [block, zeros] = [Buffer.alloc(BLOCK_BYTES), Buffer.alloc(BLOCK_BYTES)];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let at = 0; at < size; at += BLOCK_BYTES) {
      const bytes = block.subarray(0, Math.min(BLOCK_BYTES, size - at));
      readFully(descriptor, bytes, at);
      if (!bytes.equals(zeros.subarray(0, bytes.length))) disk.write(at / SECTOR_SIZE, bytes);
    }
  } catch (error) {
    throw hostError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return disk.toImage();
}

function readFully(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (count === 0) throw new Error('it shrank while it was being read');
    done += count;
  }
}

function tooLarge(path: string, kind: 'file' | 'disk'): never {
  const limit = LIMITS[`${kind}Bytes`] >> 20;
  throw new HostError(`${path}: too large: the limit for a ${kind} is ${limit} MB`);
}

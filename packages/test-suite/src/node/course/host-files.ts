import { closeSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { writeFileSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { CheckError } from '../../course/check-error.js';
import { sourceText } from '../../course/source-text.js';

/** Of a checker, a makefile or a result. */
export const MAX_TEXT_BYTES = 16 << 20;

/** Follows links. Undefined if nothing that we may look at has that name. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** At most `length` bytes of a regular file, in a buffer of their own. Undefined if there is none. */
export function readStart(path: string, length: number): Uint8Array | undefined {
  const stats = statOf(path);
  // A pipe or a device may block when it is opened, or never end.
  if (!stats?.isFile()) return undefined;
  return attempt(`cannot read ${showPath(path)}`, () => {
    const bytes = new Uint8Array(Math.min(stats.size, length));
    const descriptor = openSync(path, 'r');
    try {
      return bytes.subarray(0, readSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
  });
}

/** A whole regular file, or undefined if there is none. One over the limit is refused unread. */
export function readWhole(path: string, maxBytes: number): Uint8Array | undefined {
  if ((statOf(path)?.size ?? 0) <= maxBytes) return readStart(path, maxBytes);
  throw new CheckError(`${showPath(path)} is larger than the limit of ${maxBytes >> 20} MB`);
}

export function readText(path: string): string | undefined {
  const bytes = readWhole(path, MAX_TEXT_BYTES);
  return bytes && sourceText(bytes);
}

/** Whole or not at all: make would take half an output for an up-to-date one. */
export function replaceFile(path: string, data: Uint8Array | string): void {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}`);
  attempt(`cannot write ${showPath(path)}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(partial, data);
      // Renaming over a file makes ext4 wait for the disk.
      rmSync(path, { force: true });
      renameSync(partial, path);
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    }
  });
}

export function removeFile(path: string): void {
  attempt(`cannot remove ${showPath(path)}`, () => rmSync(path, { force: true }));
}

/** Turns the host's refusal into a `CheckError` such as `cannot write x: permission denied`. */
export function attempt<T>(subject: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    throw new CheckError(`${subject}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`, {
      cause,
    });
  }
}

/** Relative if it is below the current folder, and otherwise in full. */
export function showPath(path: string): string {
  const below = relative('', path);
  return below === '' || below.startsWith('..') || isAbsolute(below) ? path : below;
}

/** A path as the user could type it into a shell. */
export function typedPath(path: string): string {
  const shown = relative('', path) === '' ? '.' : showPath(path);
  return /^[\p{L}\d_./:\\-]+$/u.test(shown) ? shown : `'${shown.replaceAll("'", `'\\''`)}'`;
}

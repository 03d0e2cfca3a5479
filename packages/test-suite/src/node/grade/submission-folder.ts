// A submission as data. Only regular files inside it are opened, and only for reading.
import { courseKernel, SetupError, type RunSpec } from '@pintos/kernel';
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { CheckError } from '../../course/check-error.js';
import { attempt } from '../course/host-files.js';
import { LOADER_BYTES } from '../course/kernel-folder.js';

export interface SubmittedBuild {
  readonly kernel: RunSpec['kernel'];
  /** The contents of `kernel.o`, if they were asked for and can be had. */
  readonly symbols?: Uint8Array;
}

/** A loader reads 512 kB. The rest is room for the symbols that some trees leave in the file. */
const MAX_KERNEL_BYTES = 16 << 20;
const MAX_SYMBOLS_BYTES = 64 << 20;
const MAX_TOP_ENTRIES = 1000;

/** Where a tree's projects may be, from the folder that was handed in. */
export const TREE_ROOTS: readonly string[] = ['', 'src/', 'pintos/', 'pintos/src/'];

/** Windows has neither of the last two flags, nor the pipes that would block. */
const OPEN_FLAGS =
  fs.constants.O_RDONLY | (fs.constants.O_NOFOLLOW ?? 0) | (fs.constants.O_NONBLOCK ?? 0);

/**
 * The kernel in a checkout, the folder above one, its `src`, a project's folder or a `build`. Throws
 * `CheckError`, whose message has only paths within the submission.
 */
export function readSubmission(
  directory: string,
  project: string,
  withSymbols: boolean,
): SubmittedBuild {
  const folder = new SubmissionFolder(directory, project);
  const build = findBuild(folder, project);
  const image = folder.read(`${build}kernel.bin`, MAX_KERNEL_BYTES);
  const loader = folder.read(`${build}loader.bin`, Infinity, LOADER_BYTES);
  try {
    const kernel = courseKernel(loader, image);
    return { kernel, symbols: withSymbols ? readSymbols(folder, `${build}kernel.o`) : undefined };
  } catch (error) {
    throw error instanceof SetupError ? new CheckError(error.message, { cause: error }) : error;
  }
}

/** A link out, such as one to the course's `pintos` script, matters only if no place has a kernel. */
function findBuild(folder: SubmissionFolder, project: string): string {
  let refusal: CheckError | undefined;
  function has(path: string): boolean {
    try {
      return folder.has(path);
    } catch (error) {
      if (!(error instanceof CheckError)) throw error;
      refusal ??= error;
      return false;
    }
  }
  const hasKernel = (build: string): boolean => has(`${build}kernel.bin`);
  const projects = TREE_ROOTS.map((root) => `${root}${toBytes(project)}`);
  const builds = projects.map((path) => `${path}/build/`);
  const usual = [...builds, 'build/', ''].find(hasKernel);
  if (usual !== undefined) return usual;

  // An archive often unpacks into a top folder. Beside a tree that is not built, it is a side copy.
  const tops = projects.some(has) ? [] : folder.subfolders(MAX_TOP_ENTRIES);
  const [first, ...others] = tops.flatMap(
    (top) => builds.map((build) => `${top}/${build}`).find(hasKernel) ?? [],
  );
  if (others.length > 0) {
    const both = toText(`${first} and ${others[0]}`);
    throw new CheckError(`it has several kernels for ${project}, as in ${both}`);
  }
  if (first !== undefined) return first;
  throw refusal ?? new CheckError(`it has no built kernel.bin for ${project}`);
}

/** Without them an explanation is poorer, and the score is the same. */
export function readOwnSymbols(build: string): Uint8Array | undefined {
  return readSymbols(new SubmissionFolder(build), 'kernel.o');
}

function readSymbols(folder: SubmissionFolder, path: string): Uint8Array | undefined {
  try {
    return folder.read(path, MAX_SYMBOLS_BYTES);
  } catch (error) {
    if (error instanceof CheckError) return undefined;
    throw error;
  }
}

/** All paths in here have one character a byte, since a name from an archive need not be UTF-8. */
class SubmissionFolder {
  private readonly root: string;

  constructor(directory: string, project?: string) {
    if (directory === '') throw new CheckError('its name is empty');
    const named = bytePath(resolve(directory));
    const root = attempt('its folder cannot be read', () => realPath(named));
    if (root === undefined) throw new CheckError('there is no such folder');
    if (!fs.statSync(hostPath(root)).isDirectory()) throw new CheckError('it is not a folder');
    this.root = root;

    // In `alice/src/userprog`, the student made the last two as well.
    let top = named;
    for (const name of project === undefined ? [] : ['build', project, 'src', 'pintos']) {
      if (basename(top) === name) top = dirname(top);
    }
    if (!isWithin(realPath(top) ?? top, root)) {
      throw new CheckError('its folder is a link that leads out of the submission');
    }
  }

  has(path: string): boolean {
    return this.locate(path) !== undefined;
  }

  /** The names of its own folders, sorted and without links. Throws if it has over `maxEntries`. */
  subfolders(maxEntries: number): string[] {
    const subject = 'its folder cannot be read';
    const listing = attempt(subject, () =>
      fs.opendirSync(hostPath(this.root), { encoding: 'latin1' }),
    );
    try {
      const names: string[] = [];
      for (let count = 0; count <= maxEntries; count++) {
        const entry = attempt(subject, () => listing.readSync());
        if (!entry) return names.sort();
        if (entry.isDirectory()) names.push(entry.name);
      }
      throw new CheckError(
        `it has no kernel in the usual places, and over ${maxEntries} entries to search`,
      );
    } finally {
      listing.closeSync();
    }
  }

  /** The first `length` bytes of a regular file that has at most `maxBytes`. */
  read(path: string, maxBytes: number, length = maxBytes): Uint8Array {
    const shown = toText(path);
    const real = this.locate(path);
    if (real === undefined) throw new CheckError(`it has no ${shown}`);
    const subject = `${shown} cannot be read`;
    // Merely opening a device may have an effect.
    const seen = attempt(subject, () => fs.lstatSync(hostPath(real)));
    if (!seen.isFile()) throw new CheckError(`${shown} is not a regular file`);
    if (seen.size > maxBytes) {
      throw new CheckError(`${shown} is larger than the limit of ${maxBytes >> 20} MB`);
    }
    const descriptor = attempt(subject, () => fs.openSync(hostPath(real), OPEN_FLAGS));
    try {
      const opened = fs.fstatSync(descriptor);
      if (!opened.isFile() || opened.ino !== seen.ino || this.locate(path) !== real) {
        throw new CheckError(`${shown} changed while it was being read`);
      }
      const bytes = new Uint8Array(Math.min(seen.size, length));
      return bytes.subarray(
        0,
        attempt(subject, () => fs.readSync(descriptor, bytes)),
      );
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Step by step, so that nothing beyond a link out is looked at. */
  private locate(path: string): string | undefined {
    const parts = path.split('/');
    let place = this.root;
    for (const [at, part] of parts.entries()) {
      const shown = toText(parts.slice(0, at + 1).join('/'));
      const next = join(place, part);
      const real = attempt(`${shown} cannot be read`, () => realPath(next));
      if (real === undefined) return undefined;
      if (!isWithin(this.root, real)) {
        throw new CheckError(`${shown} is a link that leads out of the submission`);
      }
      place = real;
    }
    return place;
  }
}

function toBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function toText(bytes: string): string {
  return hostPath(bytes).toString();
}

function hostPath(bytes: string): Buffer {
  return Buffer.from(bytes, 'latin1');
}

/** Node has put U+FFFD for an argument's bytes that are not UTF-8. The folder's listing has them. */
function bytePath(path: string): string {
  if (!path.includes('\ufffd')) return toBytes(path);
  const parent = bytePath(dirname(path));
  const names = attempt('its folder cannot be read', () =>
    fs.readdirSync(hostPath(parent), 'latin1'),
  );
  const matches = names.filter((name) => toText(name) === basename(path));
  if (matches.length > 1) {
    throw new CheckError("its name is not UTF-8, and reads the same as another's; rename it");
  }
  return join(parent, matches.at(0) ?? toBytes(basename(path)));
}

/** Undefined if there is nothing at the end of the path. */
function realPath(path: string): string | undefined {
  try {
    return fs.realpathSync.native(hostPath(path), 'latin1');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

function isWithin(folder: string, path: string): boolean {
  const below = relative(folder, path);
  return below.split(sep)[0] !== '..' && !isAbsolute(below);
}

import { SECTOR_SIZE } from '@pintos/devices';
import type { FileChange } from '@pintos/kernel';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { endBySignal } from './end-by-signal.js';
import { statIfPresent } from './host-file.js';
import { hostError } from './system-error.js';

const DEFERRED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

type Write = Exclude<FileChange, { kind: 'remove' }>;

/**
 * Writes every new file beside its target, and only then renames them all. So a full disk changes
 * nothing, and a signal takes effect only when all is done.
 */
export async function applyChanges(changes: readonly FileChange[]): Promise<void> {
  if (changes.length === 0) return;
  let received: NodeJS.Signals | undefined;
  const defer = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of DEFERRED_SIGNALS) process.on(signal, defer);
  try {
    applyAll(changes);
  } finally {
    // The second turn of the event loop is sure to follow a poll for signals.
    await setImmediate();
    await setImmediate();
    for (const signal of DEFERRED_SIGNALS) process.off(signal, defer);
    if (received) endBySignal(received);
  }
}

function applyAll(changes: readonly FileChange[]): void {
  const temporaries: string[] = [];
  try {
    const commits = changes.map((change) => naming(change, () => prepare(change, temporaries)));
    commits.forEach((commit, index) => naming(changes[index], commit));
  } finally {
    for (const path of temporaries) fs.rmSync(path, { force: true });
  }
}

/** Does all that is likely to fail, and returns the last step. */
function prepare(change: FileChange, temporaries: string[]): () => void {
  const { path } = change;
  const old = statIfPresent(path);
  if (change.kind === 'remove') return () => old?.isFile() && fs.rmSync(path, { force: true });
  if (change.kind === 'file' && old) {
    // A device such as /dev/null must not be replaced. A directory is refused by the write.
    if (!old.isFile()) return () => fs.writeFileSync(path, change.data);
    if (Number(old.size) === change.data.length && fs.readFileSync(path).equals(change.data))
      return () => {};
  }
  if (old) fs.accessSync(path, fs.constants.W_OK);

  const target = followLinks(path);
  const temporary = join(dirname(target), `.pintos-${crypto.randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx');
  temporaries.push(temporary);
  try {
    if (old) fs.fchmodSync(descriptor, Number(old.mode) & 0o777);
    if (old && process.getuid?.() === 0)
      fs.fchownSync(descriptor, Number(old.uid), Number(old.gid));
    writeContents(descriptor, change);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return () => fs.renameSync(temporary, target);
}

/** What a disk's image leaves out stays a hole in the file. */
function writeContents(descriptor: number, change: Write): void {
  if (change.kind === 'file') return fs.writeFileSync(descriptor, change.data);
  const size = change.image.sectors * SECTOR_SIZE;
  fs.ftruncateSync(descriptor, size);
  for (const [index, chunk] of change.image.chunks) {
    const start = index * chunk.length;
    const length = Math.min(chunk.length, size - start);
    for (let done = 0; done < length;) {
      done += fs.writeSync(descriptor, chunk, done, length - done, start + done);
    }
  }
}

/** Where a write to `path` would land, even if nothing is there yet. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

function naming<T>({ path }: FileChange, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw hostError(`cannot write ${path}`, error);
  }
}

import { fstatSync, lstatSync, mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';

/** A socket's path has 103 bytes on macOS, where TMPDIR alone takes 49. Its name is a process id. */
const MAX_FOLDER_BYTES = 95;
const OWNER_ONLY = 0o700;

/** Whether a run would go just the same in another process: that of a test under make. */
export function canRunElsewhere(words: readonly string[]): boolean {
  const { MAKELEVEL, PINTOS_RESIDENT, PINTOS_DEBUG } = process.env;
  if (!MAKELEVEL || PINTOS_RESIDENT === '0' || PINTOS_DEBUG || process.platform === 'win32')
    return false;
  // Such paths mean something else there.
  if (words.some((word) => /\/(dev|proc)\//.test(word))) return false;
  const input = fstatSync(0);
  const inputIsNull = input.isCharacterDevice() && input.rdev === statSync('/dev/null').rdev;
  return inputIsNull && !isatty(1) && !isatty(2);
}

/**
 * The folder where idle residents have their sockets; nothing if its path would be too long. There is
 * one for each working directory, umask and build of `program`, so a resident serves only those.
 */
export function meetingPlace(program: string): string | undefined {
  const [here, build] = [statSync('.'), statSync(program)];
  const user = process.getuid?.();
  const key = [user, process.umask(), here.dev, here.ino, build.ino, Math.floor(build.mtimeMs)];
  const folder = join(tmpdir(), `pintos-${key.map((part) => part?.toString(36)).join('-')}`);
  return Buffer.byteLength(folder) > MAX_FOLDER_BYTES ? undefined : folder;
}

/** Makes the folder if need be. False if it is not this user's alone. */
export function claim(folder: string): boolean {
  mkdirSync(folder, { recursive: true, mode: OWNER_ONLY });
  const found = lstatSync(folder);
  return (
    found.isDirectory() && found.uid === process.getuid?.() && (found.mode & 0o777) === OWNER_ONLY
  );
}

import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** The same for all the paths that lead to one name in one folder, whether or not it exists yet. */
export function fileIdentity(path: string): string {
  try {
    return existsSync(path)
      ? realpathSync.native(path)
      : join(realpathSync.native(dirname(path)), basename(path));
  } catch {
    // Whoever opens it will say what is wrong with it.
    return resolve(path);
  }
}

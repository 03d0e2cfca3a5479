import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * A path inside this package, whether this module runs from `dist` or from `src/node`. A bundle
 * that includes it needs copies of `bin/` and `c/` in its own folder.
 */
export function packagePath(...parts: readonly string[]): string {
  const here = dirname(fileURLToPath(import.meta.url));
  const root = [here, dirname(here)].find((folder) => existsSync(join(folder, 'c', 'program.ld')));
  return join(root ?? dirname(dirname(here)), ...parts);
}

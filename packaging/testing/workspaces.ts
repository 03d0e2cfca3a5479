import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

export function readJson(...parts: string[]) {
  return JSON.parse(readFileSync(join(...parts), 'utf8'));
}

/** Every package that is published. */
export const WORKSPACES = ['packages', 'apps'].flatMap((parent) =>
  readdirSync(join(ROOT, parent)).map((name) => {
    const folder = join(ROOT, parent, name);
    const manifest = readJson(folder, 'package.json');
    return { name: manifest.name as string, folder, manifest };
  }),
);

/** Each name that a program can import, with its declarations. */
export const ENTRY_POINTS = WORKSPACES.flatMap(({ name, folder, manifest }) =>
  Object.keys(manifest.exports)
    .filter((path) => path !== './package.json')
    .map((path) => ({
      specifier: name + path.slice(1),
      folder,
      types: join(folder, manifest.exports[path].import.types),
    })),
);

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The innermost package folder in one of esbuild's paths, which have `/` on every system. */
const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/** The licence of each installed package that one of a bundle's `inputs` belongs to. */
export function licenceNotices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => PACKAGE_FOLDER.exec(input) ?? []));
  return [...folders].map(noticeOf).sort().join('\n\n');
}

function noticeOf(folder: string): string {
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const { name, version } = JSON.parse(read('package.json')) as Record<string, string>;
  const licence = readdirSync(folder).find((file) => /^(licen[cs]e|copying)/i.test(file));
  if (licence === undefined) throw new Error(`${name} has no licence file, so cannot be bundled`);
  return `== ${name} ${version} ==\n\n${read(licence).trim()}\n`;
}

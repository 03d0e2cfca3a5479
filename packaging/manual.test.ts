import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, WORKSPACES } from './testing/workspaces.js';

const DOCS = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = [
  join(ROOT, 'README.md'),
  ...DOCS.map((name) => join(ROOT, 'docs', name)),
  ...WORKSPACES.map(({ folder }) => join(folder, 'README.md')),
];

const proseOf = (page: string) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

/** As GitHub names them. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it('has no link to a file or a heading that is not there', () => {
  const broken = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${relative(ROOT, page)}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('lists every page in the README', () => {
  const readme = proseOf(PAGES[0]);
  expect(DOCS.filter((name) => !readme.includes(`(docs/${name})`))).toEqual([]);
});

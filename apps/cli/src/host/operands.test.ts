import { mkdirSync } from 'node:fs';
import { sep } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../testing/pintos.js';
import { expandOperands } from './operands.js';

it.each([
  ['*', ['a.json', 'ab.json', 'b.txt', 'x', 'y']],
  ['*/', ['x/', 'y/']],
  ['*/src', ['x/src']],
  ['*/*/*', ['x/src/a', 'y/lib/b']],
  ['*/absent', ['*/absent']],
  ['*.json', ['a.json', 'ab.json']],
  ['a*b*n', ['ab.json']],
  ['b.txt*txt', ['b.txt*txt']],
  ['absent/*', ['absent/*']],
  ['plain', ['plain']],
])('expands %s as a Unix shell would', (pattern, names) => {
  const files = { 'b.txt': '', 'ab.json': '', 'a.json': '', '.hidden': '' };
  const folder = folderWith(files).replaceAll(sep, '/');
  for (const path of ['x/src/a', 'y/lib/b']) mkdirSync(`${folder}/${path}`, { recursive: true });
  expect(expandOperands([`${folder}/${pattern}`])).toEqual(names.map((it) => `${folder}/${it}`));
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectRefusal, folderWith, pintos } from '../testing/pintos.js';

const TEXT = 'pass tests/userprog/exit\nAll 1 tests passed.\n';

it('prints nothing but the report that was asked for', async () => {
  expect(await pintos(['check', '-t', 'exit', '--reporter', 'tap'])).toMatchObject({
    code: 0,
    stdout: 'TAP version 13\nok 1 - tests/userprog/exit\n1..1\n',
  });
});

it.each([
  ['out.xml', '<testcase classname="tests.userprog" name="exit"/>'],
  ['out.log', TEXT],
])('saves %s in the format that its name suggests, and prints the text', async (name, part) => {
  const cwd = folderWith({ [name]: 'old' });
  const outcome = await pintos(['check', '-t', 'exit', '--output', name], { cwd });
  expect(outcome).toMatchObject({ code: 0, stdout: TEXT });
  expect(readFileSync(join(cwd, name), 'utf8')).toContain(part);
  expect(readdirSync(cwd)).toEqual([name]);
});

it('leaves an old report alone when the check is refused', async () => {
  const cwd = folderWith({ 'out.json': 'old' });
  expectRefusal(await pintos(['check', '-t', 'no', '--output', 'out.json'], { cwd }), 2, 'no test');
  expect(readdirSync(cwd)).toEqual(['out.json']);
  expect(readFileSync(join(cwd, 'out.json'), 'utf8')).toBe('old');
});

it.each([
  ['absent/out.xml', 'cannot write absent/out.xml: no such file or directory'],
  ['.', 'cannot write .: it names a folder'],
])('refuses the output %s before any test runs', async (output, words) => {
  expectRefusal(await pintos(['check', '--output', output]), 2, words);
});

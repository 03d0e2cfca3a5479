import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, expectRefusal, folderWith, pintos, startPintos } from '../testing/pintos.js';

// Boot sectors, in real mode.
const HALTS = [0xfa, 0xf4];
/** inc ax; jmp back */
const SPINS = [0x40, 0xeb, 0xfd];
/** mov dx, 0x3f8; mov al, '='; again: out dx, al; jmp again */
const PRINTS = [0xba, 0xf8, 0x03, 0xb0, 0x3d, 0xee, 0xeb, 0xfd];

function classOf(loaders) {
  const cwd = folderWith();
  for (const [name, code] of Object.entries(loaders)) submit(cwd, name, code);
  return { cwd, env: { XDG_CACHE_HOME: join(cwd, 'cache') } };
}

function submit(cwd, name, code) {
  mkdirSync(join(cwd, name), { recursive: true });
  writeFileSync(join(cwd, name, 'loader.bin'), Buffer.concat([Buffer.from(code)], 512));
  writeFileSync(join(cwd, name, 'kernel.bin'), 'extract\0');
}

const GRADE = ['grade', '--tests', 'builtin', '-t', 'exit'];

it('grades the built-in kernel outside any tree, and exits 0 whatever the score', async () => {
  expect(await pintos(['grade', '-t', 'args-*'])).toEqual({
    code: 0,
    stdout: expect.stringMatching(/5 of 5 tests passed.\n.*\nTOTAL TESTING SCORE: 5.7%\n$/),
    stderr: 'Grading the built-in kernel with the built-in tests.\n',
  });
});

it('gives the reason for each broken submission, and goes on', async () => {
  const place = classOf({ '=prints': PRINTS, halts: HALTS });
  const { code, stdout } = await pintos(
    [...GRADE, '=prints', 'gone', 'halts', '--reporter', 'csv'],
    place,
  );
  expect(code).toBe(0);
  expect(stdout.split('\r\n').slice(1)).toEqual([
    expect.stringMatching(/^"'=prints",0.0,.*printed too much/),
    expect.stringMatching(/^gone,0.0,.*no such folder/),
    expect.stringMatching(/^halts,0.0,.*printed nothing/),
    '',
  ]);
  expect(readdirSync(join(place.cwd, 'cache/pintos'))).toEqual([]);
});

it('resumes after SIGKILL and a torn record, with the same report', async () => {
  const place = classOf({ a: HALTS, b: HALTS, c: SPINS });
  const at = (name) => join(place.cwd, name);
  const args = [...GRADE, 'a', 'b', 'c', '--output', 'out.json'];
  const { child, printed, outcome } = startPintos(args, place);
  await eventually(() => printed.stdout).toMatch(/ b\n/);
  child.kill('SIGKILL');
  await outcome;
  expect(readdirSync(place.cwd).sort()).toEqual(['a', 'b', 'c', 'out.json.resume']);

  truncateSync(at('out.json.resume'), readFileSync(at('out.json.resume')).length - 20);
  submit(place.cwd, 'c', HALTS);
  expect((await pintos(args, place)).stderr).toContain('Resumed: 1 had been graded already.');
  expect(existsSync(at('out.json.resume'))).toBe(false);
  const fresh = await pintos([...GRADE, 'a', 'b', 'c', '--reporter', 'json'], place);
  expect(readFileSync(at('out.json'), 'latin1')).toBe(fresh.stdout);
});

it.each([
  ['a class', ['a', 'gone', 'b']],
  ["one submission's tests", ['a']],
])('merges the shards of %s into the bytes of one run', async (_, names) => {
  const place = classOf({ a: HALTS, b: HALTS });
  const args = [...GRADE, '-t', 'args-*', ...names];
  const whole = await pintos([...args, '--reporter', 'json'], place);
  for (const index of [1, 2])
    await pintos([...args, '--shard', `${index}/2`, '--output', `${index}.json`], place);
  expect(await pintos(['merge', '*.json', '--reporter', 'json'], place)).toEqual({
    ...whole,
    stderr: '',
  });
  expectRefusal(await pintos(['merge', '2.json'], place), 2, 'shard 1/2 is missing');
});

it.each([
  ['grade a b', '--tests, or allow it with --trust'],
  ['grade --tests builtin a b --reporter gradescope', 'holds one submission'],
  ['grade --shard 0/2', 'I from 1 to N'],
  ['grade -t hlat', '(did you mean halt?)'],
  ['grade --output absent/a.csv', 'cannot write absent/a.csv'],
  ['merge absent.json', 'absent.json: no such file'],
])('refuses %s', async (args, words) => {
  expectRefusal(await pintos(args.split(' ')), 2, words);
});

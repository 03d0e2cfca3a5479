import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { HALTS, within } from '../../testing/boot-loaders.js';
import { folderWith, has } from '../../testing/course-tree.js';
import { readSubmission } from './submission-folder.js';

const BUILD = 'src/userprog/build';
const FILES = { ...HALTS, 'kernel.o': 'symbols' };
const read = (folder) => readSubmission(folder, 'userprog', true);

/** Alice's submission, beside a solution that is not hers. */
function classFolder() {
  const root = folderWith({
    ...within(`alice/${BUILD}`, FILES),
    ...within(`alice2/${BUILD}`, FILES),
  });
  const at = (path) => join(root, 'alice', path);
  function linkOut(path) {
    rmSync(at(path), { recursive: true });
    symlinkSync(join(root, 'alice2', path), at(path));
  }
  return { root, at, linkOut };
}

it.each(['', 'src', 'src/userprog', BUILD])('finds the kernel from alice/%s', (path) => {
  expect(read(classFolder().at(path))).toMatchObject({
    kernel: { image: HALTS['kernel.bin'] },
    symbols: new TextEncoder().encode('symbols'),
  });
});

it.each(['', 'src'])("does not take another project's kernel from alice/%s", (path) => {
  expect(() => readSubmission(classFolder().at(path), 'vm', false)).toThrow(
    'no built kernel.bin for vm',
  );
});

it("finds the kernel below an archive's top folder", () => {
  const root = folderWith({ ...within(`équipe-main/${BUILD}`, FILES), '__MACOSX/._src': '' });
  expect(read(root).kernel).toMatchObject({ image: HALTS['kernel.bin'] });
});

it('does not take a side copy for a tree that is not built', () => {
  const root = folderWith({ ...within(`backup/${BUILD}`, FILES), 'src/userprog/Makefile': '' });
  expect(() => read(root)).toThrow('no built kernel.bin for userprog');
});

it("finds a top folder beside a link to the course's script", () => {
  const root = folderWith(within(`top/${BUILD}`, FILES));
  symlinkSync(classFolder().root, join(root, 'pintos'));
  expect(read(root).kernel.kind).toBe('course');
});

it('finds a top folder whose name is not UTF-8', (ctx) => {
  ctx.skip(process.platform !== 'linux', 'needs a file system that takes any bytes in a name');
  const root = folderWith(within(`top/${BUILD}`, FILES));
  const named = Buffer.concat([Buffer.from(`${root}/m`), Buffer.of(0xfc)]);
  renameSync(join(root, 'top'), named);
  expect(read(root).kernel.kind).toBe('course');
  renameSync(named, join(root, 'équipe'));
  rmSync(join(root, 'équipe', BUILD, 'loader.bin'));
  expect(() => read(root)).toThrow(`it has no équipe/${BUILD}/loader.bin`);
});

it('does not choose between two top folders', () => {
  expect(() => read(classFolder().root)).toThrow(
    `several kernels for userprog, as in alice/${BUILD}/ and alice2/${BUILD}/`,
  );
});

it('follows no link out at or below a top folder', () => {
  const { root, at } = classFolder();
  rmSync(at('src'), { recursive: true });
  symlinkSync(join(root, 'alice2'), at('linked'));
  expect(() => read(at(''))).toThrow('no built kernel.bin');
  mkdirSync(at('top'));
  symlinkSync(join(root, 'alice2/src'), at('top/src'));
  expect(() => read(at(''))).toThrow('top/src is a link that leads out');
});

it('searches at most 1,000 entries for a top folder', () => {
  const root = folderWith(within(`top/${BUILD}`, FILES));
  for (let count = 1; count < 1000; count++) mkdirSync(join(root, `${count}`));
  expect(read(root).kernel.kind).toBe('course');
  mkdirSync(join(root, 'one more'));
  expect(() => read(root)).toThrow('over 1000 entries');
});

it.each(['src', 'src/userprog', BUILD, `${BUILD}/kernel.bin`, `${BUILD}/loader.bin`])(
  'does not follow a link out at %s, however much of the path is named',
  (path) => {
    const { at, linkOut } = classFolder();
    linkOut(path);
    expect(() => read(at(''))).toThrow(`${path} is a link that leads out`);
    for (const named of ['src', 'src/userprog', BUILD]) {
      expect(() => read(at(named))).toThrow('is a link that leads out');
    }
  },
);

it('passes over a link out that is not on the way to the kernel', () => {
  const { root, at } = classFolder();
  symlinkSync(join(root, 'alice2'), at(`${BUILD}/pintos`));
  expect(read(at(BUILD)).kernel.kind).toBe('course');
});

it('goes without symbols past their limit', () => {
  const { at } = classFolder();
  truncateSync(at(`${BUILD}/kernel.o`), (64 << 20) + 1);
  expect(read(at(''))).toMatchObject({ kernel: { kind: 'course' }, symbols: undefined });
});

it('goes without symbols that lie outside', () => {
  const { at, linkOut } = classFolder();
  linkOut(`${BUILD}/kernel.o`);
  expect(read(at('')).symbols).toBeUndefined();
});

it("follows a link within, and the grader's own link to the submission", () => {
  const { root, at } = classFolder();
  renameSync(at(BUILD), at('out'));
  symlinkSync('../../out', at(BUILD));
  symlinkSync('alice', join(root, 'latest'));
  expect(read(join(root, 'latest')).kernel.kind).toBe('course');
});

it.each([
  ['a folder', (path) => mkdirSync(path), 'is not a regular file'],
  ['a link to itself', (path) => symlinkSync('kernel.bin', path), 'too many symbolic links'],
  ['a link to nothing', (path) => symlinkSync('gone', path), 'no built kernel.bin'],
  ['a link to a device', (path) => symlinkSync('/dev/zero', path), 'leads out'],
])('refuses a kernel that is %s', (_, make, words) => {
  const { at } = classFolder();
  rmSync(at(`${BUILD}/kernel.bin`));
  make(at(`${BUILD}/kernel.bin`));
  expect(() => read(at(''))).toThrow(words);
});

it('does not wait for a pipe', (ctx) => {
  ctx.skip(!has('mkfifo'), 'needs mkfifo');
  const { at } = classFolder();
  rmSync(at(`${BUILD}/loader.bin`));
  execFileSync('mkfifo', [at(`${BUILD}/loader.bin`)]);
  expect(() => read(at(''))).toThrow(`${BUILD}/loader.bin is not a regular file`);
});

it('takes a padded loader, but not a huge or empty kernel', () => {
  const { at } = classFolder();
  truncateSync(at(`${BUILD}/loader.bin`), 128 << 20);
  expect(read(at('')).kernel.kind).toBe('course');
  truncateSync(at(`${BUILD}/kernel.bin`), (16 << 20) + 1);
  expect(() => read(at(''))).toThrow('larger than the limit of 16 MB');
  truncateSync(at(`${BUILD}/kernel.bin`), 0);
  expect(() => read(at(''))).toThrow('kernel.bin is empty');
});

it('finds a folder whose name is not UTF-8', (ctx) => {
  ctx.skip(process.platform !== 'linux', 'needs a file system that takes any bytes in a name');
  const { root, at } = classFolder();
  const named = (byte) => Buffer.concat([Buffer.from(`${root}/m`), Buffer.of(byte)]);
  renameSync(at(''), named(0xfc));
  expect(read(named(0xfc).toString()).kernel.kind).toBe('course');
  mkdirSync(named(0xf6));
  expect(() => read(named(0xfc).toString())).toThrow('rename it');
  for (const byte of [0xfc, 0xf6]) rmSync(named(byte), { recursive: true });
});

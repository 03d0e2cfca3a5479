import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { canBuildMini, copyMini } from '../../fixtures/testing/build-mini-pintos.js';
import { outputOf, type Project } from './outside.js';

const HELLO = '#include <stdio.h>\nint main(void) { printf("hello %d\\n", 42); return 0; }\n';

/** Tries each part of the command that finds a file of its own. `installed` skips or installs. */
export function itWorksWhenInstalled(installed: (ctx: TestContext) => Project): void {
  function withCompiler(ctx: TestContext) {
    const { folder, sh } = installed(ctx);
    ctx.skip(!canBuildMini(), 'needs make and a gcc that takes -m32');
    const PATH = [join(folder, 'node_modules/.bin'), process.env.PATH].join(delimiter);
    return { folder, sh: (command: string, more = {}) => sh(command, { PATH, ...more }) };
  }

  it('passes the 76 tests with no compiler', (ctx) => {
    const { sh } = installed(ctx);
    expect(sh('command -v cc || command -v gcc || command -v clang').stdout).toBe('');
    expect(outputOf(sh('npx pintos check'))).toMatch(/\nAll 76 tests passed\.\n$/);
  });

  it('stresses, grades and writes a report', (ctx) => {
    const { folder, sh } = installed(ctx);
    const pintos = (line: string) => outputOf(sh(`node_modules/.bin/pintos ${line}`));
    expect(pintos('stress -t exec-once --runs 2')).toContain('pass tests/userprog/exec-once');
    expect(JSON.parse(pintos('grade -t exit --reporter json')).format).toBe('pintos-grade');
    pintos('check -t exec-once --report run.html');
    expect(readFileSync(join(folder, 'run.html'), 'utf8')).toMatch(/<script.*child-simple/s);
  });

  it('makes a disk', (ctx) => {
    const { folder, sh } = installed(ctx);
    outputOf(sh('node_modules/.bin/pintos-mkdisk filesys.dsk --filesys-size=1'));
    expect(existsSync(join(folder, 'filesys.dsk'))).toBe(true);
  });

  it('compiles and runs a program', (ctx) => {
    const { folder, sh } = withCompiler(ctx);
    writeFileSync(join(folder, 'hello.c'), HELLO);
    expect(outputOf(sh('pintos cc hello.c -o hello && pintos exec hello'))).toContain('hello 42');
  });

  it("stands in for the course's script under make, and explains a panic", async (ctx) => {
    const { folder, sh } = withCompiler(ctx);
    copyMini(join(folder, 'tree'), 'threads');
    // A socket's path is short.
    const TMPDIR = mkdtempSync(join(tmpdir(), 'pintos-'));
    onTestFinished(() => rmSync(TMPDIR, { recursive: true, force: true }));
    const command = 'cd tree/threads && pintos --bochs -k -- run "on-request crash"';
    expect(sh(command, { MAKELEVEL: '1', TMPDIR })).toMatchObject({
      stdout: expect.stringContaining('Kernel PANIC'),
      stderr: expect.stringMatching(/on-request\.c:\d+/),
    });
    // The folder and socket of a resident, which waits for the next run.
    await expect
      .poll(() => readdirSync(TMPDIR, { recursive: true }), { timeout: 60_000 })
      .toHaveLength(2);
  });

  it('carries the licences of what it bundles', (ctx) => {
    const root = join(installed(ctx).folder, 'node_modules/pintos');
    const paths = readdirSync(root, { recursive: true, encoding: 'utf8' });
    const notices = paths.find((path) => path.endsWith('LICENSES.txt'))!;
    expect(readFileSync(join(root, notices), 'utf8')).toMatch(/== commander .*Copyright/s);
  });
}

// What `changeset publish` would upload.

import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, beforeEach, describe, expect, it, type TestContext } from 'vitest';
import { itWorksWhenInstalled } from './testing/installed-command.js';
import { outputOf, outside } from './testing/outside.js';
import { ENTRY_POINTS, readJson, ROOT, WORKSPACES } from './testing/workspaces.js';

const machine = outside();
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
/** With no help from Node's types, and with the package's declarations checked too. */
const STRICT = { strict: true, module: 'nodenext', target: 'es2022', types: [] };

let packed;
const tarballOf = (name: string) => packed.find((tarball) => tarball.name === name);
const pathOf = (name: string) => join(machine.root, tarballOf(name).filename);

beforeAll(() => {
  if (machine.obstacle) return;
  const pack = 'npm pack --workspaces --json --pack-destination "$TO"';
  packed = Object.values(JSON.parse(outputOf(machine.shell(ROOT)(pack, { TO: machine.root }))));
});
beforeEach((ctx) => ctx.skip(machine.obstacle !== undefined, machine.obstacle));

describe.each(WORKSPACES)('$name', ({ name, folder, manifest }) => {
  it('is clean under publint', async () => {
    const tarball = new Uint8Array(readFileSync(pathOf(name))).buffer;
    const { messages } = await publint({ pack: { tarball }, strict: true });
    expect(messages.map((message) => formatMessage(message, manifest))).toEqual([]);
  });

  // The command has nothing to import.
  if (!manifest.bin) {
    it('has the right types however it is imported', async () => {
      const analysis = await checkPackage(createPackageFromTarballData(readFileSync(pathOf(name))));
      expect(analysis).toMatchObject({ types: { kind: 'included' }, problems: [] });
    });
  }

  it('is public, with the licence and a README, and without tests', () => {
    expect(manifest).toMatchObject({
      license: 'MIT',
      engines: { node: '>=20' },
      publishConfig: { access: 'public' },
    });
    const paths = tarballOf(name).files.map(({ path }) => path);
    expect(paths).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
    expect(paths.filter((path) => /^src\/|\.test\./.test(path))).toEqual([]);
    expect(readFileSync(join(folder, 'LICENSE'))).toEqual(readFileSync(join(ROOT, 'LICENSE')));
  });
});

describe('all, installed', () => {
  const project = machine.project('all');
  const obstacle = machine.registryObstacle();
  beforeAll(() => void (obstacle ?? outputOf(project.sh('npm install ../*.tgz'))));

  function installed(ctx: TestContext) {
    ctx.skip(obstacle !== undefined, obstacle);
    return project;
  }

  itWorksWhenInstalled(installed);

  it('export the same names to import and to require', (ctx) => {
    const { folder, sh } = installed(ctx);
    const source = `(async () => {
      for (const name of ${JSON.stringify(ENTRY_POINTS.map(({ specifier }) => specifier))})
        require('assert').deepEqual(Object.keys(require(name)).sort(), Object.keys(await import(name)));
    })();`;
    writeFileSync(join(folder, 'load.cjs'), source);
    expect(outputOf(sh('node load.cjs'))).toBe('');
  });

  it('find their files in a folder whose name is not a plain URL', (ctx) => {
    const { folder, sh } = installed(ctx);
    const odd = join(machine.root, 'C# 100%');
    cpSync(folder, odd, { recursive: true, verbatimSymlinks: true });
    const script = "require('@pintos/test-suite/node').readBundledFile('echo')";
    const command = `cd "$ODD" && node -e "${script}" && node_modules/.bin/pintos check -t exit`;
    expect(outputOf(sh(command, { ODD: odd }))).toContain('pass tests/userprog/exit');
  });

  it("have declarations that need only each other's", (ctx) => {
    const { folder, sh } = installed(ctx);
    const source = ENTRY_POINTS.map(({ specifier }, n) => `export * as e${n} from '${specifier}';`);
    writeFileSync(join(folder, 'all.ts'), source.join('\n'));
    const compilerOptions = { ...STRICT, noEmit: true, skipDefaultLibCheck: true };
    const config = JSON.stringify({ compilerOptions, files: ['all.ts'] });
    writeFileSync(join(folder, 'tsconfig.json'), config);
    expect(outputOf(sh('node "$TSC"', { TSC }))).toBe('');
  });
});

it("type-checks and runs the READMEs' examples in a project that has only the CPU", () => {
  const examples = ['README.md', 'packages/cpu-i386/README.md'].map((path) => {
    const blocks = readFileSync(join(ROOT, path), 'utf8').matchAll(/```[jt]s\n(.*?)```/gs);
    return [...blocks].map(([, code]) => code).join('');
  });
  const { folder, sh } = machine.project('embedder', {
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT, skipDefaultLibCheck: true } }),
    ...Object.fromEntries(examples.map((code, n) => [`example${n}.ts`, code])),
  });
  outputOf(sh('npm install --offline "$CPU"', { CPU: pathOf('@pintos/cpu-i386') }));
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    '@pintos',
  ]);
  outputOf(sh('node "$TSC"', { TSC }));
  for (const [n, code] of examples.entries()) {
    const promised = [...code.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => line);
    expect(promised).not.toEqual([]);
    expect(outputOf(sh(`node example${n}.js`))).toBe(`${promised.join('\n')}\n`);
  }
});

it('names no registry in the lock file', () => {
  const { packages } = readJson(ROOT, 'package-lock.json');
  expect(Object.values(packages).filter(({ resolved }) => /:\/\//.test(resolved))).toEqual([]);
});

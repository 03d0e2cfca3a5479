import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, expect } from 'vitest';

/** All that an install may use. There is no compiler among them. */
const TOOLS = ['node', 'npm', 'npx', 'sh', 'git', 'basename', 'sed', 'uname'];

/** What `npm test` and vitest tell their children about this repository. */
const OURS = /^(npm_(package|lifecycle|command|config_(local_)?prefix)|INIT_CWD|NODE_PATH|CC$)/;

export function which(program: string): string | undefined {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, program));
  return paths.find((path) => existsSync(path));
}

/** The standard output of a command that must have succeeded. */
export function outputOf({ status, stdout, stderr, error }: SpawnSyncReturns<string>): string {
  expect(status, `${error ?? ''}${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A user's machine: a folder outside the checkout, removed after the file's tests. */
export function outside() {
  const root = mkdtempSync(join(tmpdir(), 'pintos user é'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const tools = join(root, 'tools');
  mkdirSync(tools);
  const obstacle = process.platform === 'win32' ? 'needs a POSIX shell' : undefined;
  for (const name of obstacle ? [] : TOOLS) {
    const path = which(name);
    if (path) symlinkSync(path, join(tools, name));
  }
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
    PATH: tools,
    NODE_EXTRA_CA_CERTS: process.env.REGISTRY_CA_CERTS,
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_prefer_offline: 'true',
    // A command that the install left out must fail, and not be fetched.
    npm_config_yes: 'false',
  };

  const shell =
    (cwd: string) =>
    (command: string, more: Record<string, string> = {}) =>
      spawnSync('/bin/sh', ['-c', command], {
        cwd,
        env: { ...env, ...more },
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'pipe'],
        timeout: 600_000,
      });

  return {
    root,
    /** Why no command can be run here, if that is so. */
    obstacle,
    /** The same for a command that installs other people's packages. */
    registryObstacle(): string | undefined {
      const ask = 'npm view tinypool name --prefer-online --fetch-retries=0 --fetch-timeout=20000';
      return obstacle ?? (shell(root)(ask).status === 0 ? undefined : 'needs the npm registry');
    },
    shell,
    /** A new npm project with these files. */
    project(name: string, files: Record<string, string> = {}) {
      const folder = join(root, name);
      mkdirSync(folder);
      const all = { 'package.json': '{ "private": true, "type": "module" }', ...files };
      for (const [path, text] of Object.entries(all)) writeFileSync(join(folder, path), text);
      return { folder, sh: shell(folder) };
    },
  };
}

export type Project = ReturnType<ReturnType<typeof outside>['project']>;

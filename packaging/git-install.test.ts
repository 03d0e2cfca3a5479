// From a git URL npm builds the repository in a clone, and installs only the root package.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it, type TestContext } from 'vitest';
import { itWorksWhenInstalled } from './testing/installed-command.js';
import { outputOf, outside, which } from './testing/outside.js';
import { readJson, ROOT } from './testing/workspaces.js';

const machine = outside();
const project = machine.project('user');
const inGit = which('git') && existsSync(join(ROOT, '.git'));
const obstacle = inGit ? machine.registryObstacle() : 'needs git, and a clone';

/** The working tree as a repository, so that what is not yet committed is tested too. */
function commitWorkingTree(): string {
  const copy = join(machine.root, 'repository');
  const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of execFileSync('git', list, { cwd: ROOT, encoding: 'utf8' }).split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(copy, path));
  }
  const git = 'git -c user.name=test -c user.email= -c commit.gpgSign=false';
  outputOf(machine.shell(copy)(`git init -q && git add -A && ${git} commit -qnm test`));
  return copy;
}

beforeAll(() => {
  if (obstacle) return;
  const URL = `git+${pathToFileURL(commitWorkingTree())}`;
  // A package whose inputs the checkout has already built is taken from there.
  const TURBO_CACHE_DIR = join(ROOT, '.turbo/cache');
  outputOf(project.sh('npm install "$URL"', { URL, TURBO_CACHE_DIR }));
}, 600_000);

function installed(ctx: TestContext) {
  ctx.skip(obstacle !== undefined, obstacle);
  return project;
}

itWorksWhenInstalled(installed);

it('installs no workspace and no build tool', (ctx) => {
  const names = readdirSync(join(installed(ctx).folder, 'node_modules'));
  expect(names.filter((name) => !name.startsWith('.'))).toEqual(['pintos', 'tinypool']);
});

it("gives the root the command's own dependencies and names", () => {
  const [root, cli] = [readJson(ROOT, 'package.json'), readJson(ROOT, 'apps/cli/package.json')];
  expect(root.dependencies).toEqual(cli.dependencies);
  expect(Object.keys(root.bin)).toEqual(Object.keys(cli.bin));
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { eventually, folderWith } from '../testing/pintos.js';
import { READS_THEN_SPINS, SPINS } from '../testing/programs.js';
import { onTerminal } from '../testing/terminal.js';

it('lets the guest echo and edit each key, and ends the input at Ctrl-D', async (ctx) => {
  const { type, screen } = onTerminal(ctx, 'pintos exec shell');
  await eventually(screen).toMatch(/pintos>$/);
  type('echo hix', 'BSpace');
  await eventually(screen).toMatch(/pintos> echo hi$/);
  type('Enter');
  await eventually(screen).toMatch(/pintos> echo hi\nhi\necho: exit\(0\)\npintos>$/);
  type('C-d');
  await eventually(screen).toContain('[0 restored]');
});

it('gives each line that cat echoes a line of the screen', async (ctx) => {
  const { type, screen } = onTerminal(ctx, 'pintos exec shell');
  await eventually(screen).toMatch(/pintos>$/);
  type('cat', 'Enter', 'one', 'Enter', 'two', 'Enter', '.');
  await eventually(screen).toMatch(/pintos> cat\none\ntwo\n\.$/);
});

it('exits 130 at Ctrl-C while the guest waits', async (ctx) => {
  const { type, screen } = onTerminal(ctx, 'pintos exec shell');
  await eventually(screen).toMatch(/pintos>$/);
  type('C-c');
  await eventually(screen).toContain('[130 restored]');
});

it.for([
  ['that has never read', SPINS, []],
  ['that has read', READS_THEN_SPINS, ['x']],
  ['whose input has ended', READS_THEN_SPINS, ['C-d']],
])('exits 130 at Ctrl-C during a busy program %s', async ([, busy, keys], ctx) => {
  const command = 'pintos exec --verbose --trace busy';
  const { type, screen } = onTerminal(ctx, command, folderWith({ busy }));
  await eventually(screen).toContain('Executing');
  for (const key of keys) {
    type(key);
    await eventually(screen).toMatch(/read.* = \d/);
  }
  type('C-c');
  await eventually(screen).toContain('[130 restored]');
});

it.for([
  ['SIGHUP', 129],
  ['SIGTERM', 143],
])('restores the terminal after %s', async ([signal, code], ctx) => {
  const cwd = folderWith();
  const command = `sh -c 'echo $$ > pid; exec "$CLI_NODE" "$CLI_SCRIPT" exec shell'`;
  const { screen } = onTerminal(ctx, command, cwd);
  await eventually(screen).toMatch(/pintos>$/);
  process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), signal);
  await eventually(screen).toContain(`[${code} restored]`);
});

// npm runs this after an install in a clone, and before it packs the repository for a git URL.
// It also does so each time that `npx pintos` is typed in a clone, when it is already built.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const { npm_command: command, npm_config_global: isGlobal } = process.env;

function run(line) {
  const env = { ...process.env, npm_config_global: 'false' };
  const { status } = spawnSync(line, { shell: true, stdio: 'inherit', env });
  if (status !== 0) process.exit(status ?? 1);
}

// For `npm install --global`, npm does not give its clone of a git URL the build tools.
if (isGlobal === 'true' && !existsSync('node_modules')) {
  if (process.env.npm_config_install_links !== 'true') {
    console.error('Add --install-links, or npm will install a link to a clone that it deletes.');
    process.exit(1);
  }
  run('npm ci --include=dev --ignore-scripts');
}
if (command !== 'exec' || !existsSync('apps/cli/dist/main.cjs')) run('npm run build');

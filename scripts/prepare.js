// npm runs this after an install in a clone, and before it packs the repository for a git URL.
// It also does so each time that `npx pintos` is typed in a clone, when it is already built.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (process.env.npm_command !== 'exec' || !existsSync('apps/cli/dist/main.cjs')) {
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
}

// dist/ needs nothing but this package's `dependencies`, so the repository's root can ship it too.
// Every other import is bundled.

import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options } from 'tsup';
import { licenceNotices } from './scripts/licence-notices.js';

const SHARED = { target: 'node20', removeNodeProtocol: false } satisfies Options;

const WORKERS = readdirSync('src/workers').filter((name) => /(^|-)worker\.ts$/.test(name));

/** The entry for each of main.ts's dynamic imports. */
const DEFERRED: Readonly<Record<string, string>> = {
  './program.js': 'program',
  './drop-in/pintos.js': 'drop-in',
};

/** For the bundled CommonJS packages, which require Node's own modules. */
const REQUIRE = `import { createRequire as __createRequire } from 'node:module';
const require = (name) => __createRequire(import.meta.url)(name);`;

const main: Options = {
  ...SHARED,
  entry: { main: 'src/main.ts' },
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
  esbuildPlugins: [
    {
      name: 'deferred entries',
      setup(build): void {
        build.onResolve({ filter: /^\./ }, ({ kind, path }) => {
          if (kind !== 'dynamic-import') return undefined;
          if (!(path in DEFERRED)) throw new Error(`${path} needs a place in DEFERRED`);
          return { path: `./${DEFERRED[path]}.js`, external: true };
        });
      },
    },
  ],
};

/** Dynamic imports become chunks, so a command loads only what it needs. */
const rest: Options = {
  ...SHARED,
  entry: {
    program: 'src/program.ts',
    'drop-in': 'src/drop-in/pintos.ts',
    mkdisk: 'src/mkdisk.ts',
    resident: 'src/resident/main.ts',
    ...Object.fromEntries(WORKERS.map((name) => [basename(name, '.ts'), `src/workers/${name}`])),
  },
  format: 'esm',
  clean: ['!main.cjs'],
  banner: { js: REQUIRE },
  esbuildOptions(options): void {
    // About the libraries' imports of their own empty chunks.
    options.logOverride = { 'ignored-bare-import': 'silent' };
  },
  esbuildPlugins: [
    {
      name: 'files beside the bundle',
      setup(build): void {
        build.onEnd(({ metafile }) => {
          if (!metafile) return;
          for (const folder of ['bin', 'c'])
            cpSync(`../../packages/test-suite/${folder}`, `dist/${folder}`, { recursive: true });
          writeFileSync('dist/LICENSES.txt', licenceNotices(Object.keys(metafile.inputs)));
        });
      },
    },
  ],
};

export default [main, rest];

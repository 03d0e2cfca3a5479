import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options } from 'tsup';
import { licenceNotices } from './scripts/licence-notices.js';

const WORKERS = readdirSync('src/workers').filter((name) => /(^|-)worker\.ts$/.test(name));

/** For the bundled CommonJS packages, which require Node's own modules. */
const REQUIRE = `import { createRequire as __createRequire } from 'node:module';
const require = (name) => __createRequire(import.meta.url)(name);`;

// dist/ needs nothing but this package's `dependencies`, so the repository's root can ship it too.
// Every other import is bundled. Dynamic imports become chunks, so a command loads only what it needs.
export default {
  entry: {
    main: 'src/main.ts',
    mkdisk: 'src/mkdisk.ts',
    resident: 'src/resident/main.ts',
    ...Object.fromEntries(WORKERS.map((name) => [basename(name, '.ts'), `src/workers/${name}`])),
  },
  format: 'esm',
  target: 'node20',
  clean: true,
  removeNodeProtocol: false,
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
} satisfies Options;

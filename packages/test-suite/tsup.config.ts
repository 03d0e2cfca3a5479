import type { Options } from 'tsup';
import { library } from '../../tsup.base.js';

export default {
  ...library({ index: 'src/index.ts', node: 'src/node/index.ts' }),
  // The package finds `bin/` and `c/` by `import.meta.url`.
  esbuildOptions(options, { format }): void {
    if (format !== 'cjs') return;
    options.inject = ['scripts/import-meta-url.js'];
    options.define = { ...options.define, 'import.meta.url': 'importMetaUrl' };
  },
} satisfies Options;

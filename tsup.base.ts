import type { Options } from 'tsup';

/** The build that every library shares: ESM and CommonJS, with declarations. */
export function library(entry: Record<string, string>): Options {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    // `npm run typecheck` checks all packages at once.
    dts: { compilerOptions: { noCheck: true } },
    clean: true,
    removeNodeProtocol: false,
  };
}

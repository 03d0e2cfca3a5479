import { defineConfig } from 'vitest/config';
import { skipReasons } from './scripts/skip-reasons.js';
import { SlowestFirst } from './scripts/slowest-first.js';

// Node reads these certificates at each start, and the tests start it hundreds of times. Only
// packaging/ uses the network, and it puts them back.
if (process.env.NODE_EXTRA_CA_CERTS) {
  process.env.REGISTRY_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_EXTRA_CA_CERTS;
}

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    reporters: ['default', skipReasons],
    // No test measures time, so these only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    sequence: { sequencer: SlowestFirst },
    // Vitest's module wrapper would slow the emulator several times over.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});

import type { Options } from 'tsup';

// Dynamic imports become chunks of their own, so a command loads only what it needs.
export default {
  entry: {
    main: 'src/main.ts',
    mkdisk: 'src/mkdisk.ts',
    resident: 'src/resident/main.ts',
    worker: 'src/workers/worker.ts',
    'grade-worker': 'src/workers/grade-worker.ts',
    'stress-worker': 'src/workers/stress-worker.ts',
    'timeline-worker': 'src/workers/timeline-worker.ts',
  },
  format: 'esm',
  target: 'node20',
  clean: true,
  removeNodeProtocol: false,
} satisfies Options;

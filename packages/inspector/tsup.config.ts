import type { Options } from 'tsup';
import { library } from '../../tsup.base.js';
import { bundleViewer } from './scripts/bundle-viewer.js';

export default {
  ...library({
    index: 'src/index.ts',
    stress: 'src/stress/index.ts',
    timeline: 'src/timeline/index.ts',
  }),
  // A `Timeline`'s layout stays out of the declarations, so that it can change.
  dts: { compilerOptions: { noCheck: true, stripInternal: true } },
  // As a string, since an object would go into a chunk that every entry point loads.
  define: { VIEWER_JSON: JSON.stringify(JSON.stringify(bundleViewer())) },
} satisfies Options;

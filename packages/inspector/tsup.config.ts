import { library } from '../../tsup.base.js';

export default library({
  index: 'src/index.ts',
  stress: 'src/stress/index.ts',
  timeline: 'src/timeline/index.ts',
});

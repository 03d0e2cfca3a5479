// Make starts this once for each test. So it is built as one small CommonJS file, which Node starts
// sooner than an ES module, and each dynamic import below is an entry of the build.

import { OWN_WORDS } from './command-names.js';
import { runAndExit } from './entry-point.js';
import { runInResident } from './resident/client.js';

void runAndExit(async (args) => {
  if (args.length > 0 && !OWN_WORDS.includes(args[0])) {
    return (await runInResident(args)) ?? (await import('./drop-in/pintos.js')).runPintos(args);
  }
  return (await import('./program.js')).runProgram(args.length > 0 ? args : ['--help']);
});

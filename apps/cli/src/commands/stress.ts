import { EXIT } from '../errors.js';
import type { Subcommand } from './subcommand.js';

export const stress: Subcommand = {
  name: 'stress',
  errorExitCode: EXIT.usage,
  define: () => undefined,
  run: () => Promise.reject(new Error('not built yet')),
};

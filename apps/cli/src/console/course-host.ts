import { CLOCK_RATES, type RunSpec } from '@pintos/kernel';
import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';

import type { InputPort } from './console-input.js';
import { type ConsoleHost, STANDARD_STREAMS } from './live-console.js';
import { Pacer } from './pacer.js';
import { PipeInput } from './pipe-input.js';
import { StreamInput } from './stream-input.js';
import { TerminalInput } from './terminal-input.js';

const STDIN = 0;
/** How fast idle time passes while a pipe is open: its writer can answer, and a deadlock soon times out. */
const OPEN_PIPE_SPEED = 20;

/** The standard streams for a course kernel, whose timer ticks on while it waits for input. */
export function courseHost({ spec, realTime }: { spec: RunSpec; realTime: boolean }): ConsoleHost {
  const source = kindOfInput();
  const speed = realTime ? 1 : { terminal: 1, pipe: OPEN_PIPE_SPEED, file: Infinity }[source];
  const pacer = new Pacer(
    spec.clockRate ?? CLOCK_RATES.qemu,
    realTime ? 'seconds' : 'idleSeconds',
    speed,
  );
  return {
    ...STANDARD_STREAMS,
    pacer,
    connectInput(run, onInterrupt) {
      const port: InputPort = {
        sendInput: (bytes) => run.sendInput(bytes),
        endInput() {
          if (!realTime) pacer.speed = Infinity;
          run.endInput();
        },
      };
      if (source === 'terminal') return new TerminalInput(process.stdin, port, onInterrupt, false);
      const stream = new StreamInput(() => process.stdin, port);
      return source === 'pipe' ? new PipeInput(stream) : stream;
    },
  };
}

function kindOfInput(): 'terminal' | 'pipe' | 'file' {
  if (isatty(STDIN)) return 'terminal';
  const stats = fstatSync(STDIN);
  return stats.isFile() || stats.isCharacterDevice() ? 'file' : 'pipe';
}

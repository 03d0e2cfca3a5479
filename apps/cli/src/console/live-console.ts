import type { Run, RunResult } from '@pintos/kernel';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { CliError, EXIT } from '../errors.js';
import { writeTo } from '../host/streams.js';
import type { ConsoleInput, InputPort } from './console-input.js';
import { EnterEcho } from './enter-echo.js';
import { OutputQueue, type Write } from './output-queue.js';
import type { Pacer } from './pacer.js';
import { StreamInput } from './stream-input.js';
import { TerminalInput } from './terminal-input.js';

const [STDIN, STDOUT] = [0, 1];
const SLICE_CYCLES = 1_000_000;
/** How long the guest may run before output is written and keys are read. It cannot tell. */
const TURN_MILLISECONDS = 10;

/** How a turn ends. A number is the milliseconds by which the guest is ahead of the host. */
type Turn = RunResult | 'running' | 'waiting' | number;

/** The host's side of a console. */
export interface ConsoleHost {
  readonly write: Write;
  connectInput(port: InputPort, onInterrupt: () => void): ConsoleInput;
  /** Without one the guest runs as fast as it can. */
  readonly pacer?: Pacer;
  /** Whether both input and output are a terminal's. */
  readonly isTerminal?: boolean;
}

export const STANDARD_STREAMS: ConsoleHost = {
  write: writeTo,
  isTerminal: isatty(STDIN) && isatty(STDOUT),
  connectInput: (port, onInterrupt) =>
    isatty(STDIN)
      ? new TerminalInput(process.stdin, port, onInterrupt)
      : new StreamInput(() => process.stdin, port),
};

/** Joins a run's console to the standard streams. A slow reader slows the guest down. */
export class LiveConsole {
  private readonly output: OutputQueue;
  private readonly echo = new EnterEcho();
  private interrupted = false;
  private abandon: (() => void) | undefined;

  constructor(private readonly host: ConsoleHost = STANDARD_STREAMS) {
    this.output = new OutputQueue(host.write);
  }

  /** Queues the guest's bytes for standard output. */
  print(bytes: Uint8Array): void {
    this.output.add('stdout', this.echo.shown(bytes));
  }

  /** Queues a line of ours for standard error. */
  notice(line: string): void {
    this.output.add('stderr', Buffer.from(`${line}\n`));
  }

  /** Does what Ctrl-C does. */
  readonly interrupt = (): void => {
    this.interrupted = true;
    this.abandon?.();
  };

  /** Runs the guest to its end, or to Ctrl-C. However it ends, the terminal is restored. */
  async drive(run: Run): Promise<RunResult> {
    let input: ConsoleInput | undefined;
    try {
      // Ctrl-C rejects at once, even while the loop waits for a reader that takes nothing.
      return await new Promise<RunResult>((resolve, reject) => {
        this.abandon = () => reject(new CliError('', EXIT.interrupted));
        input = this.host.connectInput(this.portOf(run), this.interrupt);
        this.loop(run, input).then((result) => result && resolve(result), reject);
      });
    } finally {
      input?.close();
    }
  }

  private portOf(run: Run): InputPort {
    if (!this.host.isTerminal) return run;
    return {
      sendInput: (keys) => {
        this.echo.typed(keys);
        run.sendInput(keys);
      },
      endInput: () => run.endInput(),
    };
  }

  private async loop(run: Run, input: ConsoleInput): Promise<RunResult | undefined> {
    while (!this.interrupted) {
      let turn: Turn;
      try {
        turn = takeTurn(run, input, this.host.pacer);
      } finally {
        await this.output.flush();
      }
      if (turn === 'running') await setImmediate();
      else if (turn === 'waiting') await input.wait();
      else if (typeof turn === 'number') await setTimeout(turn);
      else return turn;
    }
    return undefined;
  }
}

function takeTurn(run: Run, input: ConsoleInput, pacer: Pacer | undefined): Turn {
  const deadline = performance.now() + TURN_MILLISECONDS;
  do {
    const step = run.advance(Math.min(SLICE_CYCLES, pacer?.sliceCycles ?? Infinity));
    if (step.kind === 'ended') return step.result;
    if (step.kind === 'wants-input' && !input.canRunOn(step.idle)) return 'waiting';
    const lead = pacer?.lead(run.time) ?? 0;
    if (lead >= TURN_MILLISECONDS) return lead;
  } while (performance.now() < deadline);
  return 'running';
}

import type { Inspector } from '@pintos/inspector';
import {
  CLOCK_RATES,
  type Run,
  type RunOptions,
  type RunResult,
  type RunSpec,
  type Simulator,
  type StampedInput,
} from '@pintos/kernel';
import { readSymbols } from '../host/kernel-symbols.js';
import { writeTo } from '../host/streams.js';
import { showsFailure } from './signs-of-failure.js';

/** A failure shows at the end of the console, so no more of it is kept. */
const TAIL_BYTES = 64 << 10;
const FAILED_ENDS: readonly string[] = ['timeout', 'reboot-loop', 'stopped'];

/** A resident explains many runs of one kernel. */
const inspectors = new WeakMap<Simulator, Inspector>();

/** Records a live run's input, so that if the run fails it can be replayed and explained. */
export class PostMortem {
  private readonly input: StampedInput[] = [];
  private tail = Buffer.alloc(0);
  private pieces: Uint8Array[] = [];
  private pieceBytes = 0;
  private sawKill = false;

  /** `kernel.o` is looked for in `folder` and its build/. `killsTold` is as for `explainRun`. */
  constructor(
    private readonly simulator: Simulator,
    private readonly spec: RunSpec,
    private readonly folder: string,
    private readonly options: { readonly killsTold?: boolean } = {},
  ) {}

  /** The options to start the run with. */
  listening(options: RunOptions): RunOptions {
    return {
      ...options,
      onOutput: (bytes) => {
        this.keep(bytes);
        options.onOutput?.(bytes);
      },
      onEvent: (event) => {
        this.sawKill ||= event.type === 'exit' && event.killedFor !== undefined;
        options.onEvent?.(event);
      },
    };
  }

  /** The run to drive in place of `run`. */
  recording(run: Run): Run {
    const rate = this.spec.clockRate ?? CLOCK_RATES.qemu;
    return {
      advance: (cycles) => run.advance(cycles),
      endInput: () => run.endInput(),
      sendInput: (bytes) => {
        this.input.push({ at: Math.round(run.time.seconds * rate), bytes: Uint8Array.from(bytes) });
        run.sendInput(bytes);
      },
      get time() {
        return run.time;
      },
    };
  }

  /** Writes to standard error why the run failed, if it shows that it did or `failed` says so. Returns those lines. */
  async explain(result: RunResult, failed = false): Promise<string[]> {
    const { simulator, spec } = this;
    const console = this.settle();
    const isCourse = spec.kernel.kind === 'course';
    const shows = isCourse
      ? failed || showsFailure(console.toString('latin1'), result.counters.instructions)
      : this.sawKill;
    if (!shows && !FAILED_ENDS.includes(result.end.kind)) return [];
    const request = {
      spec: { ...spec, input: [...(spec.input ?? []), ...this.input] },
      result: { ...result, console },
      symbols: isCourse ? readSymbols(this.folder) : undefined,
    };
    // A replay that goes wrong must not cost the run its disks or its exit status.
    const lines = await import('@pintos/inspector')
      .then(({ explainRun, Inspector }) => {
        const inspector = inspectors.get(simulator) ?? new Inspector(simulator);
        inspectors.set(simulator, inspector);
        return explainRun(request, { ...this.options, inspector });
      })
      .catch((error: unknown) => [`pintos: the run could not be examined: ${String(error)}`]);
    if (lines.length > 0) await writeTo('stderr', `${lines.join('\n')}\n`);
    return lines;
  }

  private keep(bytes: Uint8Array): void {
    this.pieces.push(Uint8Array.from(bytes.subarray(-TAIL_BYTES)));
    this.pieceBytes += bytes.length;
    if (this.pieceBytes > TAIL_BYTES) this.settle();
  }

  private settle(): Buffer {
    this.tail = Buffer.concat([this.tail, ...this.pieces]).subarray(-TAIL_BYTES);
    [this.pieces, this.pieceBytes] = [[], 0];
    return this.tail;
  }
}

import type { Pc } from '@pintos/devices';
import { type RunResult, type RunSpec, Simulator } from '@pintos/kernel';
import type { Finding } from './findings.js';
import { BuiltinInquest } from './judge/builtin-inquest.js';
import { CourseInquest } from './judge/course-inquest.js';
import { hasHung, type Inquest } from './judge/inquest.js';
import { SymbolCache } from './symbols/symbol-cache.js';
import { UserPrograms } from './symbols/user-programs.js';

/** A run that has happened. Plain data, so it can be sent to a worker. */
export interface InspectRequest {
  /** With the input that the run was given. */
  readonly spec: RunSpec;
  /** The end of the console is enough. */
  readonly result: Pick<RunResult, 'console' | 'end' | 'counters'>;
  /** The contents of `kernel.o`. */
  readonly symbols?: Uint8Array;
  /** Looks only for stack overflows, leaks and the use of freed memory. */
  readonly passed?: boolean;
}

/** Prime, so that glimpses between slices do not keep in step with a loop. */
const SLICE_CYCLES = 999_983;
/** The end of a run that hangs is followed an instruction at a time, to see a whole lap. */
const DENSE_CYCLES = 4000;
/** A run that is left unfinished costs the simulator its CPU, and all that was translated for it. */
const WORTH_FINISHING_INSTRUCTIONS = 100_000_000;

/** Replays runs with hooks on. Keep one: it reads a kernel's debug information only once. */
export class Inspector {
  private readonly symbols = new SymbolCache();

  constructor(private readonly simulator: Simulator = new Simulator()) {}

  /** What went wrong, in the order in which it did. Throws only what running the spec would. */
  inspect(request: InspectRequest): readonly Finding[] {
    const { spec, result, passed = false } = request;
    const programs = new UserPrograms(spec.put ?? []);
    if (spec.kernel.kind === 'builtin') {
      if (passed) return [];
      return (
        this.replay(request, (pc) => new BuiltinInquest(pc, programs, result.end))?.findings ?? []
      );
    }

    const kernel = this.symbols.of(spec.kernel.image, request.symbols);
    const console = new TextDecoder('latin1').decode(result.console);
    const facts = { kernel, programs, outcome: result, console, passed };
    const pass = (watchedStacks: ReadonlySet<number>): CourseInquest | undefined =>
      this.replay(request, (pc) => new CourseInquest(pc, { ...facts, watchedStacks }));
    let inquest = pass(new Set());
    if (inquest?.suspects.size) inquest = pass(inquest.suspects);
    const findings = inquest?.findings ?? [];
    return kernel.lack ? [...findings, { kind: 'no-symbols', why: kernel.lack }] : findings;
  }

  /** Undefined if the replay did not end as the run did, as when a debugger changed the run. */
  private replay<T extends Inquest>(
    { spec, result }: InspectRequest,
    open: (pc: Pc) => T,
  ): T | undefined {
    let inquest: T | undefined;
    let clock = { now: 0 };
    const run = this.simulator.start(spec, {
      onOutput: () => undefined,
      onEvent: (event) => inquest?.onEvent?.(event),
      onMachine(pc) {
        clock = pc.clock;
        const opened = (inquest = open(pc));
        return () => opened.finish();
      },
    });
    run.endInput();
    const { instructions, idleCycles } = result.counters;
    const hangs = hasHung(result.end);
    while (!(instructions > WORTH_FINISHING_INSTRUCTIONS && inquest?.concluded)) {
      const left = instructions + idleCycles - clock.now;
      const dense = hangs && left >= 0 && left <= DENSE_CYCLES;
      const slice = hangs && left > 0 ? Math.min(SLICE_CYCLES, left - DENSE_CYCLES) : SLICE_CYCLES;
      const progress = run.advance(dense ? 1 : slice);
      if (progress.kind === 'ended') {
        return progress.result.end.kind === result.end.kind ? inquest : undefined;
      }
      if (hangs) inquest?.glimpse(dense);
    }
    return inquest;
  }
}

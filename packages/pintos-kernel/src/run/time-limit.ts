import type { Clock } from '@pintos/devices';
import { CLOCK_RATES } from './limits.js';
import type { RunResult, RunSpec } from './spec.js';

/** Not the clock's rate, so that a limit allows the same work under any clock. */
const INSTRUCTIONS_PER_SECOND = 100_000_000;

/** What a finished run used of its time limit, in seconds. The limit is on their sum. */
export function timeUsed(
  spec: RunSpec,
  { counters }: Pick<RunResult, 'counters'>,
): { busy: number; idle: number } {
  return {
    busy: counters.instructions / INSTRUCTIONS_PER_SECOND,
    idle: counters.idleCycles / (spec.clockRate ?? CLOCK_RATES.qemu),
  };
}

/** A limit on instructions and idle time together. It never reads the host's clock. */
export class TimeLimit {
  /** Seconds that are allowed besides `seconds`. */
  private excused = 0;

  constructor(
    private readonly clock: Clock,
    readonly seconds = Infinity,
  ) {}

  excuse(seconds: number): void {
    this.excused += seconds;
  }

  get allowed(): number {
    return this.seconds + this.excused;
  }

  get used(): number {
    const { now, idleCycles, rate } = this.clock;
    return (now - idleCycles) / INSTRUCTIONS_PER_SECOND + idleCycles / rate;
  }

  get reached(): boolean {
    return this.clock.now >= Math.min(this.endIfBusy, this.endIfIdle);
  }

  /** The cycle at which it is reached if the guest keeps working. */
  get endIfBusy(): number {
    const { idleCycles, rate } = this.clock;
    return idleCycles + Math.ceil((this.allowed - idleCycles / rate) * INSTRUCTIONS_PER_SECOND);
  }

  /** The cycle at which it is reached if the guest idles from now on. */
  get endIfIdle(): number {
    const { now, idleCycles, rate } = this.clock;
    const busy = now - idleCycles;
    return busy + Math.ceil((this.allowed - busy / INSTRUCTIONS_PER_SECOND) * rate);
  }
}

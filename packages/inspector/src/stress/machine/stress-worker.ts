import { type RunResult, type RunSpec, Simulator } from '@pintos/kernel';
import { Probe } from '../../observe/probe.js';
import { SymbolCache } from '../../symbols/symbol-cache.js';
import { UserPrograms } from '../../symbols/user-programs.js';
import type { Aim, Episode, Milestones, Survey } from '../plan.js';
import { BuiltinCast } from './cast.js';
import { directBuiltin } from './direct-builtin.js';
import { CourseDirector } from './direct-course.js';
import type { Holds } from './holds.js';
import { surveyBuiltin, surveyCourse } from './survey.js';

interface Subject {
  readonly spec: RunSpec;
  readonly symbols: Uint8Array | undefined;
}

export interface Tasks {
  /** Runs the spec as it is. */
  run: { task: Subject; reply: RunResult };
  /** The same, and finds its milestones, if the kernel begins a test. */
  baseline: { task: Subject; reply: { result: RunResult; milestones: Milestones | undefined } };
  survey: { task: Subject & { start: number; base: readonly Aim[] }; reply: Survey };
  /** Runs it with preemptions. The spec with `ticks` in its schedule gives the same result. */
  perform: {
    task: Subject & { aims: readonly Aim[]; described: boolean };
    reply: { result: RunResult; ticks: number[]; episodes: Episode[] };
  };
}

type Task = { [Kind in keyof Tasks]: { kind: Kind } & Tasks[Kind]['task'] }[keyof Tasks];

/** Plain data, so it can be sent to another thread. Only a worker of the same release can read it. */
export interface StressTask {
  readonly kind: string;
}

/** Fewer instructions than lie between the end of timer calibration and the end of the boot. */
const BOOT_SLICE_CYCLES = 2000;

/** Does the runs that `stressTests` asks for. Keep one for each thread. */
export class StressWorker {
  private readonly symbols = new SymbolCache();

  constructor(private readonly simulator: Simulator = new Simulator()) {}

  /** The reply is plain data too. */
  work(task: StressTask): unknown {
    return this.dispatch(task as Task);
  }

  private dispatch(task: Task): unknown {
    const { spec } = task;
    switch (task.kind) {
      case 'run':
        return this.simulator.run(spec);
      case 'baseline':
        return this.baseline(spec);
      case 'survey':
        if (spec.kernel.kind === 'builtin') return surveyBuiltin(this.simulator, spec, task.start);
        return surveyCourse(
          this.simulator,
          spec,
          task.start,
          this.symbols.of(spec.kernel.image, task.symbols),
          task.base,
        );
      case 'perform':
        return this.perform(task);
    }
  }

  private baseline(spec: RunSpec): Tasks['baseline']['reply'] {
    const result = this.simulator.run(spec);
    const console = new TextDecoder('latin1').decode(result.console);
    const begins = console.indexOf("Executing '");
    if (begins < 0) return { result, milestones: undefined };
    const boots = console.lastIndexOf('Boot complete', begins);
    let printed = 0;
    let clock = { now: 0 };
    const run = this.simulator.start(spec, {
      onOutput: (bytes) => (printed += bytes.length),
      onMachine: (pc) => void (clock = pc.clock),
    });
    run.endInput();
    const [booted, start] = [boots < 0 ? begins : boots, begins].map((offset) => {
      let cycle = clock.now;
      while (printed <= offset) {
        cycle = clock.now;
        run.advance(BOOT_SLICE_CYCLES);
      }
      return cycle;
    });
    // An unfinished run costs the simulator its translations, but a hang costs more to sit out again.
    if (result.end.kind !== 'timeout') while (run.advance(Infinity).kind !== 'ended');
    return { result, milestones: { booted, start } };
  }

  private perform({
    spec,
    symbols,
    aims,
    described,
  }: Tasks['perform']['task']): Tasks['perform']['reply'] {
    const { kernel } = spec;
    const cast = kernel.kind === 'builtin' ? new BuiltinCast() : undefined;
    let holds: Holds | undefined;
    const result = this.simulator.run(spec, {
      onEvent: cast && ((event) => cast.onEvent(event)),
      onMachine: (pc) => {
        if (kernel.kind === 'builtin') return void (holds = cast && directBuiltin(pc, cast, aims));
        const probe = new Probe(pc, this.symbols.of(kernel.image, symbols));
        const director = new CourseDirector(pc, probe, new UserPrograms(spec.put ?? []), aims);
        holds = director.holds;
        return () => director.finish();
      },
    });
    return { result, ticks: holds?.ticks ?? [], episodes: holds?.episodes(aims, described) ?? [] };
  }
}

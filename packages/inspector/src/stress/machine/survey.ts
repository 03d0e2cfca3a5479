import type { Pc } from '@pintos/devices';
import type { Run, RunSpec, Simulator } from '@pintos/kernel';
import { Probe } from '../../observe/probe.js';
import type { KernelSymbols } from '../../symbols/kernel-symbols.js';
import { UserPrograms } from '../../symbols/user-programs.js';
import type { Aim, Survey } from '../plan.js';
import { BuiltinCast } from './cast.js';
import { CourseDirector } from './direct-course.js';
import { CourseSurveyor } from './survey-course.js';
import { Targets } from './targets.js';

/** Following every instruction is some hundred times slower than running it. */
const SURVEYED_INSTRUCTIONS = 8_000_000;
const SLICE_CYCLES = 500_000;
/** What shows a test the passing of ticks. */
const CLOCK_READERS = /^(timer_(ticks|elapsed|[mun]?sleep)|thread_get_(load_avg|recent_cpu))$/;

/** Every kind of event that a thread of the built-in kernel causes is a target. */
export function surveyBuiltin(simulator: Simulator, spec: RunSpec, start: number): Survey {
  const cast = new BuiltinCast();
  const targets = new Targets();
  const visits = new Map<string, number>();
  let now = 0;
  cast.acted.on(({ ordinal: thread }, place) => {
    if (now < start) return;
    const key = `${thread} ${place}`;
    const earlier = visits.get(key) ?? 0;
    visits.set(key, earlier + 1);
    targets.add('sync', { place, depth: 0, thread, earlier, contended: cast.rivals.length > 0 });
  });
  simulator.run(spec, {
    onOutput: () => undefined,
    onEvent(event) {
      now = event.at;
      cast.onEvent(event);
    },
  });
  return { base: [], regime: 'programs', targets: targets.all, windows: [], until: Infinity };
}

/** Looks for targets from the cycle `start` on, and sees what kind of test this is. */
export function surveyCourse(
  simulator: Simulator,
  spec: RunSpec,
  start: number,
  kernel: KernelSymbols,
  base: readonly Aim[],
): Survey {
  const seen = {
    userMode: false,
    clock: kernel.lack !== undefined || spec.args.includes('-mlfqs'),
  };
  let machine: { pc: Pc; surveyor: CourseSurveyor } | undefined;
  let stop: (() => void) | undefined;
  const run = simulator.start(spec, {
    onOutput: () => undefined,
    onMachine(pc) {
      const probe = new Probe(pc, kernel);
      machine = { pc, surveyor: new CourseSurveyor(probe) };
      const director = new CourseDirector(pc, probe, new UserPrograms([]), base);
      probe.onInterrupt(() => (seen.userMode ||= pc.cpu.cpl === 3));
      if (!seen.clock) watchClockReads(probe, () => (seen.clock = true));
      return () => {
        stop?.();
        director.finish();
      };
    },
  });
  if (!machine) throw new TypeError('A run has a machine');
  const { pc, surveyor } = machine;
  const { clock } = pc;
  run.endInput();
  while (clock.now < start && advances(run, start - clock.now));

  let blind: string | undefined;
  if (surveyor.seesThreads) {
    stop = surveyor.start();
    const end = clock.now - clock.idleCycles + SURVEYED_INSTRUCTIONS;
    while (clock.now - clock.idleCycles < end && advances(run, SLICE_CYCLES));
    stop();
  } else blind = kernel.lack ?? "kernel.o lacks Pintos' usual thread functions";
  const until = clock.now;
  // A run that is left unfinished would cost the simulator all that it has translated.
  while (advances(run, Infinity));
  const regime = seen.userMode ? 'programs' : seen.clock ? 'timed' : 'in-kernel';
  return {
    base,
    regime,
    targets: surveyor.targets.all,
    windows: surveyor.windows.all,
    until,
    blind,
  };
}

function advances(run: Run, cycles: number): boolean {
  return run.advance(cycles).kind !== 'ended';
}

/** Reports a call from a test's own source. A kernel's drivers and scheduler read the clock too. */
function watchClockReads(probe: Probe, onRead: () => void): void {
  const { program } = probe.kernel;
  const callers = new Set<number>();
  const readers = program.info.symbols().filter(({ name }) => CLOCK_READERS.test(name));
  if (readers.length === 0) onRead();
  for (const { address } of readers) {
    probe.onInstruction(address, () => {
      const caller = probe.word(probe.cpu.esp) ?? 0;
      if (callers.size === callers.add(caller).size) return;
      const file = program.framesAt(caller - 1).at(-1)?.file;
      if (file === undefined || /(^|\/)tests\//.test(file)) onRead();
    });
  }
}

import {
  type PintosPlan,
  planPintos,
  type RunResult,
  type RunSpec,
  SetupError,
  Simulator,
} from '@pintos/kernel';
import { nearCommand } from '../command-names.js';
import { courseHost } from '../console/course-host.js';
import { LiveConsole } from '../console/live-console.js';
import { PostMortem } from '../console/post-mortem.js';
import { CliError, EXIT } from '../errors.js';
import { scriptGdbPort } from '../gdb/gdb-port.js';
import { applyChanges } from '../host/apply-changes.js';
import { HOST_FILES } from '../host/script-files.js';
import { writeTo } from '../host/streams.js';
import { tuneEngine } from '../workers/engine-flags.js';
import { tell, withScriptExitCode } from './script-io.js';
import { SCRIPT_USAGE } from './usage.js';

/** What a stock kernel can be told to do. */
const ACTIONS = ['run', 'ls', 'cat', 'rm', 'extract', 'append'];

tuneEngine();

/** A resident does many runs, and each reuses what the earlier ones prepared. */
const translating = new Simulator();

/** The course's `pintos` script. Whatever the guest does it succeeds, or make would stop. */
export async function runPintos(words: readonly string[]): Promise<number> {
  const plan = withScriptExitCode(() => planOrSuggest(words));
  if (plan.help) await writeTo('stdout', `${SCRIPT_USAGE}\n`);
  await tell(plan.notices);
  const { changes, notices } = plan.finish(plan.spec && (await boot(plan.spec, plan)));
  await applyChanges(changes);
  await tell(notices);
  return EXIT.success;
}

/** A mistyped command of ours arrives here, as the kernel's first argument. */
function planOrSuggest(words: readonly string[]): PintosPlan {
  const [first] = words;
  const command = nearCommand(first);
  const advice = command ? `did you mean ${command}?` : 'see pintos --help';
  const hint = `${JSON.stringify(first)} is no command, and is taken for the kernel's (${advice})`;
  try {
    const plan = planPintos(words, HOST_FILES);
    return command ? { ...plan, notices: [hint, ...plan.notices] } : plan;
  } catch (error) {
    const isOdd = command !== undefined || !(first.startsWith('-') || ACTIONS.includes(first));
    if (isOdd && error instanceof SetupError) throw new SetupError(`${hint}: ${error.message}`);
    throw error;
  }
}

async function boot(planned: RunSpec, { realTime, gdb, jit }: PintosPlan): Promise<RunResult> {
  const spec = realTime ? { ...planned, startTime: Date.now() } : planned;
  const host = courseHost({ spec, realTime });
  if (gdb) {
    const { GdbSession } = await import('../gdb/gdb-session.js');
    const session = new GdbSession(scriptGdbPort(gdb.port), host);
    return session.run(spec, { onOutput: (bytes) => session.console.print(bytes) });
  }
  const console = new LiveConsole(host);
  const simulator = jit ? translating : new Simulator({ jit });
  const postMortem = new PostMortem(simulator, spec, '.');
  const options = postMortem.listening({ onOutput: (bytes) => console.print(bytes) });
  const run = postMortem.recording(simulator.start(spec, options));
  try {
    const result = await console.drive(run);
    await postMortem.explain(result);
    return result;
  } catch (error) {
    const interrupted = error instanceof CliError && error.exitCode === EXIT.interrupted;
    if (!interrupted || !spec.disks?.length) throw error;
    throw new CliError(
      'interrupted, so the disks stay as they were; -q ends a run and saves them',
      EXIT.interrupted,
    );
  }
}

import {
  ExecMonitor,
  type ExecOutcome,
  execSpec,
  LIMITS,
  type RunOptions,
  type RunResult,
  type RunSpec,
  Simulator,
} from '@pintos/kernel';
import { courseHost } from '../console/course-host.js';
import { LiveConsole } from '../console/live-console.js';
import { PostMortem } from '../console/post-mortem.js';
import { CliError, EXIT, HostError } from '../errors.js';
import { type GdbOptions, gdbPortOf } from '../gdb/gdb-options.js';
import { gatherFiles } from '../host/guest-files.js';
import { readSymbols } from '../host/kernel-symbols.js';
import { TimelineFiles } from './timeline-files.js';
import type { TimelineOptions } from './timeline-options.js';

export interface ExecOptions extends GdbOptions, TimelineOptions {
  readonly kernel?: string;
  readonly put?: readonly string[];
  readonly memory?: number;
  readonly timeout?: number;
  readonly trace?: boolean;
  readonly verbose?: boolean;
  readonly jit: boolean;
}

/** Returns the exit code. */
export async function runExec(
  [programName, ...args]: readonly string[],
  options: ExecOptions,
): Promise<number> {
  const { kernel: folder = 'builtin', put = [], memory, timeout, trace, verbose, jit } = options;
  const port = gdbPortOf(options);
  const isCourse = folder !== 'builtin';
  if (trace && isCourse && port !== undefined)
    throw new HostError('--trace with --gdb needs the built-in kernel');
  const timelineFiles = TimelineFiles.of(options, [programName, ...put]);
  const kernel = isCourse
    ? await (await import('@pintos/test-suite/node')).readBuiltKernel(folder)
    : undefined;
  const { program, files } = await gatherFiles(programName, put, LIMITS.execDiskBytes);
  const spec = execSpec({ kernel, program, args, files, memoryMb: memory, timeLimit: timeout });
  const host = kernel && courseHost({ spec, realTime: false });
  const gdb =
    port === undefined
      ? undefined
      : new (await import('../gdb/gdb-session.js')).GdbSession(port, host);
  const console = gdb?.console ?? new LiveConsole(host);
  const monitor = new ExecMonitor(
    {
      output: (bytes) => console.print(bytes),
      notice: (line) => console.notice(line),
      trace,
      verbose,
    },
    spec,
  );
  // A replay would not have the debugger's writes, so nothing is explained.
  if (gdb) return exitCodeOf(monitor.outcome(await gdb.run(spec, monitor.options)), timeout);

  const symbols = isCourse && (trace || timelineFiles) ? readSymbols(folder) : undefined;
  const simulator = new Simulator({ jit });
  const postMortem = new PostMortem(simulator, spec, folder, { killsTold: !kernel });
  const heard = postMortem.listening(monitor.options);
  const listeners = trace && isCourse ? await traced(spec, symbols, heard) : heard;
  const drive = (listeners: RunOptions): Promise<RunResult> =>
    console.drive(postMortem.recording(simulator.start(spec, listeners)));
  const explain = (result: RunResult): Promise<string[]> => {
    const outcome = monitor.outcome(result);
    return postMortem.explain(result, outcome.kind === 'exited' && outcome.status === -1);
  };
  if (!timelineFiles) {
    const result = await drive(listeners);
    await explain(result);
    return exitCodeOf(monitor.outcome(result), timeout);
  }

  // The run is recorded as it happens, so one that Ctrl-C ends has its timeline too.
  const recorder = new (await import('@pintos/inspector/timeline')).Recorder({ spec, symbols });
  const save = (remark: string, lines: readonly string[] = []): Promise<void> =>
    timelineFiles.write({
      title: 'pintos exec',
      description: isCourse ? `The kernel in ${folder}` : 'The built-in kernel',
      entries: [
        {
          name: [program.name, ...args].join(' '),
          explanations: lines.length > 0 ? [{ lines }] : [],
          remarks: [remark],
          timelines: [recorder.timeline()],
        },
      ],
    });
  process.once('SIGINT', console.interrupt);
  const result = await drive(recorder.listening(listeners))
    .finally(() => process.off('SIGINT', console.interrupt))
    .catch(async (error: unknown) => {
      await save('The run was interrupted.');
      throw error;
    });
  const outcome = monitor.outcome(result);
  await save(inWords(outcome), await explain(result));
  return exitCodeOf(outcome, timeout);
}

async function traced(
  spec: RunSpec,
  symbols: Uint8Array | undefined,
  options: RunOptions,
): Promise<RunOptions> {
  const { tracing } = await import('@pintos/inspector/timeline');
  const listeners = tracing({ spec, symbols }, options);
  if (typeof listeners === 'string') throw new HostError(`cannot trace this kernel: ${listeners}`);
  return listeners;
}

function inWords(outcome: ExecOutcome): string {
  switch (outcome.kind) {
    case 'exited':
      return `It exited with ${outcome.status}.`;
    case 'halted':
      return 'It halted the machine.';
    case 'timeout':
      return 'It was stopped at the time limit.';
    case 'failed':
      return `It failed: ${outcome.message}`;
  }
}

function exitCodeOf(outcome: ExecOutcome, timeout: number | undefined): number {
  switch (outcome.kind) {
    case 'exited':
      return outcome.status & 0xff;
    case 'halted':
      return EXIT.success;
    case 'timeout':
      throw new CliError(`stopped at the time limit of ${timeout} s`, EXIT.execTimeout);
    case 'failed':
      throw new CliError(outcome.message, EXIT.execError);
  }
}

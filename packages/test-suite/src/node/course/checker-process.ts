import { spawn, type ChildProcess } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { consoleLines } from '../../checker/console-lines.js';
import { isFile } from './host-files.js';

export interface CheckerLimits {
  /** Of the host's time. The slowest of a course's checkers takes under one. */
  readonly seconds: number;
  readonly printedBytes: number;
}

export interface CheckerExit {
  /** Why its verdict, if it wrote one, does not count; follows "The checker". */
  readonly fault?: string;
  /** The fault may not recur: it came of the host's clock, its resources or a signal. */
  readonly byHost?: true;
  /** The start of its standard error. */
  readonly complaints: readonly string[];
}

const LIMITS: CheckerLimits = { seconds: 120, printedBytes: 256 << 20 };
const KEPT_BYTES = 4096;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

export function isOnPath(program: string): boolean {
  const names = HAS_PROCESS_GROUPS ? [program] : [program, `${program}.exe`];
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.some((folder) => names.some((name) => isFile(join(folder, name))));
}

/** Runs checkers that are programs, and sees to it that they and their children end. */
export class CheckerProcesses {
  private readonly running = new Set<ChildProcess>();

  constructor(private readonly limits = LIMITS) {}

  run(words: readonly string[], cwd: string, env: NodeJS.ProcessEnv): Promise<CheckerExit> {
    const [program, ...args] = words;
    const child = spawn(program, args, {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: HAS_PROCESS_GROUPS,
    });
    this.running.add(child);

    const { seconds, printedBytes } = this.limits;
    let exit: Pick<CheckerExit, 'fault' | 'byHost'> | undefined;
    const stop = (fault: string, byHost?: true): void => {
      exit ??= { fault, byHost };
      killGroup(child);
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const timer = setTimeout(() => stop(`did not end in ${seconds} seconds`, true), seconds * 1000);

    let printed = 0;
    let complaints = Buffer.alloc(0);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk: Buffer) => {
        if ((printed += chunk.length) > printedBytes) stop('printed without end');
        if (stream !== child.stderr || complaints.length >= KEPT_BYTES) return;
        complaints = Buffer.concat([complaints, chunk]).subarray(0, KEPT_BYTES);
      });
    }

    child.on(
      'error',
      (error) => (exit ??= { fault: `could not be started (${error.message})`, byHost: true }),
    );
    // A child that it left behind would hold the pipes open.
    child.on('exit', () => killGroup(child));
    return new Promise((resolve) => {
      child.on('close', (status, signal) => {
        clearTimeout(timer);
        this.running.delete(child);
        if (signal) exit ??= { fault: `died of ${signal}`, byHost: true };
        if (status !== 0) exit ??= { fault: `stopped with status ${status}` };
        resolve({ ...exit, complaints: consoleLines(complaints) });
      });
    });
  }

  close(): void {
    this.running.forEach(killGroup);
  }
}

function killGroup(child: ChildProcess): void {
  try {
    if (child.pid === undefined) return;
    if (HAS_PROCESS_GROUPS) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch {
    // All of the group have ended.
  }
}

import type { GradeScope } from '@pintos/test-suite';
import { createHash } from 'node:crypto';
import { accessSync, constants, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { writeTo } from './streams.js';

/**
 * Where a class keeps its resume record: beside the report, or else in the user's cache, under a
 * name that the same command finds again. Undefined, with a warning, if there is no such place.
 */
export async function defaultRecordPath(
  { job, shard }: GradeScope,
  report: string | undefined,
): Promise<string | undefined> {
  if (report !== undefined) return `${report}.resume`;
  const run = JSON.stringify([process.cwd(), job, shard]);
  try {
    const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const folder = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'pintos');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return join(folder, `${createHash('sha256').update(run).digest('hex').slice(0, 16)}.resume`);
  } catch {
    await writeTo(
      'stderr',
      'pintos: there is no cache folder, so this run cannot be resumed; give --output or --resume\n',
    );
    return undefined;
  }
}

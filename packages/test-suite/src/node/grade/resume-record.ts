// The submissions that a run has finished: a first line that names the format, and then one line of
// JSON for each. Lines are only ever added, so a kill can spoil none but the last.
import * as fs from 'node:fs';
import { CheckError } from '../../course/check-error.js';
import type { Graded } from '../../grade/graded.js';
import { toGraded } from '../../grade/results-file.js';
import { attempt, statOf } from '../course/host-files.js';
import { digestOf } from './digest.js';

const FORMAT = '{"format":"pintos-resume","version":';
const HEADER = `${FORMAT}1}\n`;
const KEY = /^\{"key":"([0-9a-f]{32})"/;
const KEY_BYTES = 64;
const CHUNK_BYTES = 1 << 16;
const LINE_FEED = 0x0a;

interface Entry {
  readonly key: string;
  /** Of the key and the result. */
  readonly digest: string;
  readonly result: unknown;
}

export class ResumeRecord {
  private descriptor: number | undefined;
  /** Only where the entries are, so that memory does not grow with what they say. */
  private readonly lines = new Map<string, { start: number; end: number }>();

  /** Throws `CheckError` if the file cannot be written, or is something else. */
  constructor(private readonly path: string) {
    if (statOf(path)?.isFile() === false) throw new CheckError(`${path} is not a regular file`);
    this.descriptor = attempt(`cannot write ${path}`, () => fs.openSync(path, 'a+', 0o600));
    try {
      this.load();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Undefined too if the entry is torn or damaged. */
  find(key: string): Graded | undefined {
    const line = this.lines.get(key);
    if (!line) return undefined;
    try {
      const { digest, result } = JSON.parse(this.read(line.start, line.end).toString()) as Entry;
      return digest === digestOf([key, result]) ? toGraded(result) : undefined;
    } catch {
      return undefined;
    }
  }

  add(key: string, result: Graded): void {
    const entry: Entry = { key, digest: digestOf([key, result]), result };
    this.append(`${JSON.stringify(entry)}\n`);
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private load(): void {
    const header = this.read(0, HEADER.length).toString('latin1');
    if (!HEADER.startsWith(header)) {
      const what = header.startsWith(FORMAT) ? 'of this version of pintos' : 'of pintos';
      throw new CheckError(
        `${this.path} is not a resume record ${what}; remove it, or name another with --resume`,
      );
    }
    if (header !== HEADER) return this.append(HEADER.slice(header.length));

    let start = HEADER.length;
    let at = start;
    for (let chunk; (chunk = this.read(at, at + CHUNK_BYTES)).length > 0; at += chunk.length) {
      for (let feed = -1; (feed = chunk.indexOf(LINE_FEED, feed + 1)) >= 0; start = at + feed + 1) {
        const key = KEY.exec(this.read(start, start + KEY_BYTES).toString('latin1'))?.[1];
        if (key) this.lines.set(key, { start, end: at + feed });
      }
    }
    if (start < at) this.append('\n');
  }

  private read(start: number, end: number): Buffer {
    const bytes = Buffer.alloc(end - start);
    const read = (): number => fs.readSync(this.open, bytes, 0, bytes.length, start);
    return bytes.subarray(0, attempt(`cannot read ${this.path}`, read));
  }

  private append(text: string): void {
    attempt(`cannot write ${this.path}`, () => fs.writeFileSync(this.open, text));
  }

  private get open(): number {
    if (this.descriptor === undefined) throw new CheckError('it has been closed');
    return this.descriptor;
  }
}

import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { HostError } from '../errors.js';
import { hostError } from './system-error.js';

const COPY_BYTES = 1 << 16;

/**
 * A report that appears whole or not at all. Until `commit` it gathers in a file without a name, so
 * it takes no memory and a killed run leaves nothing behind.
 */
export class OutputFile {
  /** A device or a pipe, such as /dev/stdout, is written to rather than replaced. */
  readonly isRegular: boolean;
  private readonly target: string;
  private readonly mode: number | undefined;
  private spool: number | undefined;

  /** Throws `HostError` now, before any work, if the file could not be written. */
  constructor(private readonly path: string) {
    const old = this.naming(() => fs.statSync(path, { throwIfNoEntry: false }));
    if (path === '') throw new HostError('--output needs the name of a file');
    if (old?.isDirectory() || /[/\\]$/.test(path)) {
      throw new HostError(`cannot write ${path}: it names a folder`);
    }
    this.isRegular = old?.isFile() ?? true;
    this.mode = old && old.mode & 0o777;
    this.target = old?.isFile() ? fs.realpathSync(path) : path;
    this.naming(() => {
      if (old) fs.accessSync(path, fs.constants.W_OK);
      const name = temporaryIn(this.isRegular ? dirname(this.target) : tmpdir());
      this.spool = fs.openSync(name, 'wx+', 0o600);
      fs.unlinkSync(name);
    });
  }

  write(text: string): void {
    this.naming(() => fs.writeFileSync(this.descriptor, text));
  }

  commit(): void {
    this.naming(() => {
      if (!this.isRegular) return this.copyTo(fs.openSync(this.path, 'w'));
      const temporary = temporaryIn(dirname(this.target));
      try {
        this.copyTo(fs.openSync(temporary, 'wx', this.mode));
        if (this.mode !== undefined) fs.chmodSync(temporary, this.mode);
        fs.renameSync(temporary, this.target);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    });
  }

  close(): void {
    if (this.spool !== undefined) fs.closeSync(this.spool);
    this.spool = undefined;
  }

  private get descriptor(): number {
    if (this.spool === undefined) throw new HostError('the report was abandoned');
    return this.spool;
  }

  /** Closes `destination`. */
  private copyTo(destination: number): void {
    try {
      const buffer = new Uint8Array(COPY_BYTES);
      for (
        let at = 0, count;
        (count = fs.readSync(this.descriptor, buffer, 0, COPY_BYTES, at));
        at += count
      ) {
        fs.writeFileSync(destination, buffer.subarray(0, count));
      }
      if (this.isRegular) fs.fsyncSync(destination);
    } finally {
      fs.closeSync(destination);
    }
  }

  private naming<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw hostError(`cannot write ${this.path}`, error);
    }
  }
}

function temporaryIn(folder: string): string {
  return join(folder, `.pintos-${crypto.randomUUID()}.tmp`);
}

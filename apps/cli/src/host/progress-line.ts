import { isSmartTerminal } from './streams.js';

const ERASE_LINE = '\r\x1b[K';
const DEFAULT_COLUMNS = 80;

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that says how far the tests have got, rewritten in place. Silent off a terminal. */
export class ProgressLine {
  /** Each test that is under way, with how far it has got. */
  private readonly running = new Map<string, string>();
  private done = 0;
  private failed = 0;
  private visible: boolean;

  constructor(
    private readonly screen: Screen,
    private readonly total: number,
  ) {
    this.visible = isSmartTerminal(screen);
  }

  started(name: string): void {
    this.advanced(name, '');
  }

  /** Says how far a running test has got. */
  advanced(name: string, detail: string): void {
    this.running.set(name, detail);
    this.draw();
  }

  finished(name: string, passed: boolean): void {
    this.running.delete(name);
    this.done++;
    if (!passed) this.failed++;
    this.draw();
  }

  /** Makes way while `print` writes whole lines to what may be the same terminal. */
  async above(print: () => Promise<void>): Promise<void> {
    const wasVisible = this.visible;
    this.close();
    await print();
    this.visible = wasVisible;
    this.draw();
  }

  close(): void {
    if (this.visible) this.screen.write(ERASE_LINE);
    this.visible = false;
  }

  private draw(): void {
    if (!this.visible) return;
    const names = [...this.running].map(
      ([name, detail]) => name.slice(name.lastIndexOf('/') + 1) + (detail && ` (${detail})`),
    );
    const failures = this.failed > 0 ? `, ${this.failed} failed` : '';
    const line = `[${this.done}/${this.total}${failures}] ${names.join(', ')}`;
    // A line that wrapped could not be erased.
    this.screen.write(ERASE_LINE + line.slice(0, (this.screen.columns || DEFAULT_COLUMNS) - 1));
  }
}

import type { Readable } from 'node:stream';
import { endBySignal } from '../host/end-by-signal.js';
import type { ConsoleInput, InputPort } from './console-input.js';

const CTRL_C = 0x03;
const CTRL_D = 0x04;

/** Node itself restores the terminal at exit and on SIGINT and SIGTERM, but not on these. */
const FATAL_SIGNALS = ['SIGHUP', 'SIGQUIT'] as const;

export type Keyboard = Readable & { setRawMode(raw: boolean): unknown };

/**
 * Input from a terminal, as on a serial line: each key goes to the guest at once, and the guest
 * does the echoing. Raw mode begins only when the guest first asks, so a program that never reads
 * can run in the background and leaves what was typed ahead for the user's shell.
 */
export class TerminalInput implements ConsoleInput {
  private state: 'untouched' | 'raw' | 'closed' = 'untouched';
  private sentSinceAsked = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly port: InputPort,
    private readonly onInterrupt: () => void,
    /** Otherwise it is a key like any other. */
    private readonly endsAtCtrlD = true,
  ) {}

  canRunOn(guestIsIdle: boolean): boolean {
    if (this.state === 'untouched') this.open();
    this.sentSinceAsked = false;
    return !guestIsIdle;
  }

  async wait(): Promise<void> {
    if (!this.sentSinceAsked) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  close(): void {
    if (this.state === 'raw') {
      this.keyboard.off('data', this.onKeys).off('end', this.onEnd).pause();
      for (const signal of FATAL_SIGNALS) process.off(signal, this.onFatalSignal);
      this.state = 'closed';
      this.keyboard.setRawMode(false);
    }
    this.state = 'closed';
  }

  private open(): void {
    this.state = 'raw';
    for (const signal of FATAL_SIGNALS) process.on(signal, this.onFatalSignal);
    // A terminal that has gone away reports errors, which can only mean the end of the input.
    this.keyboard.on('data', this.onKeys).on('end', this.onEnd).on('error', this.onEnd);
    this.keyboard.setRawMode(true);
  }

  private readonly onKeys = (keys: Uint8Array): void => {
    if (keys.includes(CTRL_C)) return this.onInterrupt();
    const end = this.endsAtCtrlD ? keys.indexOf(CTRL_D) : -1;
    if (end !== 0) this.port.sendInput(end < 0 ? keys : keys.subarray(0, end));
    if (end >= 0) this.onEnd();
    this.resumeGuest();
  };

  /** Out of raw mode, Ctrl-C is a signal again. */
  private readonly onEnd = (): void => {
    if (this.state !== 'raw') return;
    this.close();
    this.port.endInput();
    this.resumeGuest();
  };

  private readonly onFatalSignal = (signal: NodeJS.Signals): void => {
    this.close();
    endBySignal(signal);
  };

  private resumeGuest(): void {
    this.sentSinceAsked = true;
    this.wake?.();
  }
}

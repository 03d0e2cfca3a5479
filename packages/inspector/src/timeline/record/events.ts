import type { KernelEvent } from '@pintos/kernel';
import type { ThreadState, WaitKind } from '../timeline.js';

export type EventOf<Type extends string, Event = KernelEvent> = Extract<Event, { type: Type }>;

export interface ThreadEvent extends Omit<EventOf<'thread'>, 'state'> {
  readonly state: ThreadState['name'];
  readonly wait?: WaitKind;
  /** The source line that blocked. */
  readonly where?: string;
  /** The thread that was running, if it was another: the creator, or the waker. */
  readonly by?: number;
}

/** What either kernel is heard to do. */
export type RunEvent =
  | Exclude<KernelEvent, { type: 'thread' }>
  | ThreadEvent
  /** The kernel has finished waiting for the program on its command line. */
  | { readonly type: 'collected'; readonly at: number; readonly tid: number | undefined }
  | LineEvent
  | { readonly type: 'mark'; readonly at: number; readonly tid?: number; readonly label: string };

/** A console line, at its first byte. */
export interface LineEvent {
  readonly type: 'line';
  readonly at: number;
  readonly tid: number | undefined;
  /** One character a byte. It grows until the line ends. */
  text: string;
  /** Whether a kernel panic begins with it. Without hooks, only its text can tell. */
  readonly isPanic?: boolean;
}

/** The built-in kernel's words for what a thread waits for. A course kernel's waits borrow them. */
export const WAIT_WORDS: Readonly<Partial<Record<WaitKind, string>>> = {
  load: "a child's load",
  exit: "a child's exit",
  disk: 'the disk',
  timer: 'the timer',
  input: 'console input',
  output: 'console output',
};

const WAIT_KINDS = new Map(Object.entries(WAIT_WORDS).map(([kind, words]) => [words, kind]));

/** The kind of a wait in the built-in kernel. */
export function waitKindOf(blockedOn: string): WaitKind {
  const kind = WAIT_KINDS.get(blockedOn) as WaitKind | undefined;
  return kind ?? (blockedOn.endsWith(' lock') ? 'lock' : 'unknown');
}

import type { Arrow, Moment } from '../timeline.js';

interface Child {
  readonly lane: number;
  readonly parent: number;
  /** The arrow of its birth. */
  readonly birth: number;
  /** Its parent has not yet gone on from `exec`. */
  loadAwaited: boolean;
  loaded: boolean;
  /** When it woke a parent that waited for its load, and for its exit. */
  wokeForLoad?: Moment;
  wokeForExit?: Moment;
  status?: number;
  /** When it began to exit, and then when its thread died. */
  endedAt?: Moment;
}

/** Draws the arrows between parents and children. Threads are given by their lanes. */
export class Family {
  readonly arrows: Arrow[] = [];
  private readonly children = new Map<number, Child>();
  private readonly youngest = new Map<number, Child>();
  /** The child that each parent is waiting for, and those whose status has been collected. */
  private readonly awaited = new Map<number, Child>();
  private readonly collected = new Set<Child>();

  created(parent: number, lane: number, at: Moment): void {
    const child = { lane, parent, birth: this.arrows.length, loadAwaited: false, loaded: false };
    this.children.set(lane, child);
    this.arrows.push({ kind: 'create', from: [parent, at], to: [lane, at], text: 'thread_create' });
  }

  /** The thread is to be a process. */
  executed(lane: number, commandLine: string): void {
    const child = this.children.get(lane);
    if (!child) return;
    child.loadAwaited = true;
    this.youngest.set(child.parent, child);
    this.arrows[child.birth] = { ...this.arrows[child.birth], kind: 'exec', text: commandLine };
  }

  woke(lane: number, sleeper: number, wait: 'load' | 'exit', at: Moment): void {
    const child = this.children.get(lane);
    if (child?.parent !== sleeper) return;
    if (wait === 'exit') child.wokeForExit = at;
    else if (!child.loaded) child.wokeForLoad = at;
  }

  /** Returns when the load ended: a course kernel's is known only after the parent has been told. */
  loaded(lane: number, text: string, at: Moment): Moment {
    const child = this.children.get(lane);
    if (!child) return at;
    child.loaded = true;
    const told = child.wokeForLoad ?? (child.loadAwaited ? at : undefined);
    if (told === undefined) return at;
    this.arrows.push({ kind: 'load', from: [lane, told], to: [child.parent, told], text });
    return told;
  }

  leftExec(parent: number): void {
    const child = this.youngest.get(parent);
    if (child) child.loadAwaited = false;
  }

  /** Without `lane`, the kernel itself waits, for the last process that it started. */
  beganWait(parent: number, lane: number | undefined, at: Moment): void {
    this.leftExec(parent);
    const child = lane === undefined ? this.youngest.get(parent) : this.children.get(lane);
    if (child?.parent !== parent || this.collected.has(child)) return;
    if (this.awaited.get(parent) === child) return;
    this.awaited.set(parent, child);
    if (child.endedAt !== undefined) return;
    this.arrows.push({ kind: 'wait', from: [parent, at], to: [child.lane, at], text: 'wait' });
  }

  /** A status goes straight up to a parent that it wakes, and forward to one that asks later. */
  endedWait(parent: number, at: Moment, result?: number): void {
    const child = this.awaited.get(parent);
    this.awaited.delete(parent);
    if (child?.endedAt === undefined) return;
    this.collected.add(child);
    const { lane, wokeForExit, endedAt, status = -1 } = child;
    const isLost = result !== undefined && result !== status;
    if (wokeForExit === undefined && isLost) return;
    const [sent, received] = [wokeForExit ?? endedAt, wokeForExit ?? at];
    this.arrows.push({
      kind: 'exit',
      from: [lane, sent],
      to: [parent, received],
      text: `exit(${status})${isLost ? `, but wait returns ${result}` : ''}`,
    });
  }

  ended(lane: number, status: number | undefined, at: Moment): void {
    const child = this.children.get(lane);
    if (!child) return;
    child.status ??= status;
    child.endedAt = at;
  }

  livedOn(lane: number): void {
    const child = this.children.get(lane);
    if (child) child.status = child.endedAt = undefined;
  }
}

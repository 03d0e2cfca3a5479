import type { Instruction } from '../../decoder/instruction.js';
import type { Block } from '../../interpreter/block.js';
import type { Step } from '../../interpreter/step.js';
import type { Reg } from '../../state/architecture.js';
import type { Access } from '../../state/layout.js';
import { type Exit, exitCode, ExitReason } from '../exit.js';
import { branchIf, type Code, get, Label, later, NOTHING, sequence, set } from '../wasm/code.js';
import { add } from '../wasm/expressions.js';
import { HOMES, loadWord, Local, storeWord } from './locals.js';
import { Path } from './path.js';

/**
 * Emits an instruction. It must make every side exit before it changes anything, so that the
 * interpreter can take over at its start.
 */
export type Emit = (e: Emitter, instruction: Instruction) => void;

/** Collects the statements of one translation. */
export class Emitter {
  /** Where statements go. */
  statements: Code[] = [];
  path: Path = new Path();
  /** The current instruction's address and block. */
  eip: number = 0;
  block!: Block;

  readonly exits: Exit[] = [];
  /** It takes an exit's code. */
  readonly sideExit: Label = new Label();

  /** Bits by `Local`. */
  private used: number = 0;
  private changed: number = 0;
  private temporaries: number = 0;
  /** Shared by the writes to the flags that nothing has been able to see yet. */
  private unseenFlags: { dead: boolean } | undefined = undefined;

  constructor(
    private readonly slot: number,
    /** How the code reads memory. */
    readonly access: Access,
  ) {}

  beginInstruction(block: Block, eip: number): void {
    this.block = block;
    this.eip = eip;
    this.temporaries = 0;
  }

  emit(statement: Code): void {
    this.statements.push(statement);
  }

  /** The statements that `build` emits, kept apart. */
  nested(build: () => void): Code[] {
    const outer = this.statements;
    const inner: Code[] = (this.statements = []);
    build();
    this.statements = outer;
    return inner;
  }

  temporary(): Local {
    return Local.Temporary + this.temporaries++;
  }

  /** Evaluates `value` now, for use until the end of the instruction. */
  hold(value: Code): Code {
    if (typeof value === 'number') return value;
    const local = this.temporary();
    this.emit(set(local, value));
    return get(local);
  }

  /** For a register or another local that has a home. */
  get(local: Local | Reg): Code {
    this.used |= 1 << local;
    return get(local);
  }

  set(local: Local | Reg, value: Code): void {
    this.changed |= 1 << local;
    this.emit(set(local, value));
  }

  setRegister(register: Reg, value: Code): void {
    this.set(register, value);
    this.path.anchors[register] = undefined;
  }

  /** Sets `register` to `source + distance`, which stays within reach of the source's window. */
  setRelative(register: Reg, source: Reg, distance: number): void {
    const { anchors } = this.path;
    const anchor = anchors[source];
    this.set(register, add(this.get(source), distance));
    anchors[register] = anchor && { window: anchor.window, offset: anchor.offset + distance };
  }

  /** Loads the locals that have been used from their homes. */
  prologue(): Code {
    return this.forEachLocal(this.used | this.changed, (local) =>
      set(local, loadWord(HOMES[local])),
    );
  }

  /** Stores those that may have changed. */
  epilogue(): Code {
    return this.forEachLocal(this.changed, (local) => storeWord(HOMES[local], get(local)));
  }

  private forEachLocal(locals: number, statement: (local: Local) => Code): Code {
    return sequence(HOMES.map((_, local) => (locals & (1 << local) ? statement(local) : NOTHING)));
  }

  /** Registers a way out to the start of the current instruction, and returns its code. */
  exit(reason: ExitReason, step?: Step): number {
    const { eip, block, path } = this;
    this.exposeFlags();
    const { uncharged } = path;
    const { storesBesideCode } = block.profile;
    this.exits.push({ reason, eip, block, step, uncharged, storesBesideCode, recent: 0, since: 0 });
    return exitCode(this.slot, this.exits.length - 1);
  }

  exitIf(condition: Code, reason: ExitReason = ExitReason.Interpret): void {
    if (condition !== 0) this.emit(branchIf(condition, this.sideExit, this.exit(reason)));
  }

  /** What `build` emits is dropped if all the flags are replaced before anything can see them. */
  updateFlags(build: () => void): void {
    const unseen = (this.unseenFlags ??= { dead: false });
    const update = sequence(this.nested(build));
    this.emit(later(() => (unseen.dead ? NOTHING : update)));
  }

  /** The same, where `build` sets every flag and reads none. */
  replaceFlags(build: () => void): void {
    if (this.unseenFlags) this.unseenFlags.dead = true;
    this.unseenFlags = undefined;
    this.updateFlags(build);
  }

  /** The flags as they are now may be read. */
  exposeFlags(): void {
    this.unseenFlags = undefined;
  }
}

// The instructions that end a block by going elsewhere.

import { type Instruction, OperandKind } from '../../decoder/instruction.js';
import { Reg } from '../../state/architecture.js';
import { Word } from '../../state/layout.js';
import { ExitReason } from '../exit.js';
import { block, branch, branchTable, type Code, get, Label, set, when } from '../wasm/code.js';
import { equal, isZero, multiply, shiftRight } from '../wasm/expressions.js';
import { count } from './counting.js';
import type { Emitter } from './emitter.js';
import { condition } from './flags.js';
import { Local, storeWord } from './locals.js';
import { Intent } from './memory.js';
import { source } from './operands.js';
import { moveStack, pushValue, stackItem } from './stack.js';

/** `goTo` and `leave` end the current path. */
export interface Ways {
  /** The successors that are in the region. */
  readonly inside: readonly number[];
  goTo(eip: number): void;
  leave(eip: Code): void;
  /** Where a conditional branch is counted, if it is: see `Counters.ofBranch`. */
  readonly branchCounters: number | undefined;
}

const LONGEST_CHAIN = 3;
const GOLDEN_RATIO = 0x9e3779b1 | 0;
const TARGET = get(Local.Target);

export function emitTransfer(e: Emitter, instruction: Instruction, ways: Ways): void {
  const { mnemonic, first } = instruction;
  const next = (e.eip + instruction.length) | 0;
  const target = (next + first.value) | 0;
  const direct = first.kind === OperandKind.Relative;

  if (mnemonic === 'ret') {
    e.emit(set(Local.Target, stackItem(e, 0, Intent.Read).value));
    moveStack(e, 4 + first.value);
  } else if (!direct) {
    e.emit(set(Local.Target, source(e, first)));
  }
  if (mnemonic === 'call') pushValue(e, next);
  e.path.uncharged++;

  if (!direct) {
    goToTarget(e, ways, mnemonic !== 'ret');
  } else if (mnemonic === 'jmp' || mnemonic === 'call') {
    ways.goTo(target);
  } else {
    const taken = branchCondition(e, instruction);
    if (target !== next) {
      forkIf(e, taken, () => {
        if (ways.branchCounters) e.emit(count(ways.branchCounters + 4, 1));
        ways.goTo(target);
      });
      if (ways.branchCounters) e.emit(count(ways.branchCounters, 1));
    }
    ways.goTo(next);
  }
}

function branchCondition(e: Emitter, { mnemonic, condition: code }: Instruction): Code {
  if (mnemonic === 'jcc') return condition(e, code);
  if (mnemonic === 'jcxz') return isZero(e.get(Reg.Ecx));
  e.setRelative(Reg.Ecx, Reg.Ecx, -1);
  return e.get(Reg.Ecx);
}

/** `build` must end its path. */
function forkIf(e: Emitter, taken: Code, build: () => void): void {
  e.exposeFlags();
  const { path } = e;
  e.path = path.fork();
  e.emit(when(taken, e.nested(build)));
  e.path = path;
}

function goToTarget(e: Emitter, ways: Ways, profiled: boolean): void {
  // Emitting the targets moves on from this block.
  const jump = profiled ? e.exit(ExitReason.Jump) : undefined;
  if (ways.inside.length <= LONGEST_CHAIN) tryEach(e, ways.inside, ways);
  else tryByHash(e, ways);
  if (jump !== undefined) {
    e.emit(storeWord(Word.JumpSource, jump));
    e.emit(storeWord(Word.JumpTarget, TARGET));
  }
  ways.leave(TARGET);
}

function tryEach(e: Emitter, targets: readonly number[], ways: Ways): void {
  for (const eip of targets) forkIf(e, equal(TARGET, eip), () => ways.goTo(eip));
}

function tryByHash(e: Emitter, ways: Ways): void {
  const bits = 34 - Math.clz32(ways.inside.length);
  const hash = (eip: Code): Code => shiftRight(multiply(eip, GOLDEN_RATIO), 32 - bits);
  const buckets = new Map<Code, number[]>();
  for (const eip of ways.inside) buckets.set(hash(eip), [...(buckets.get(hash(eip)) ?? []), eip]);

  const none = new Label();
  const labels = new Array<Label>(1 << bits).fill(none);
  let cases: Code[] = [branchTable(hash(TARGET), labels)];
  for (const [index, targets] of buckets) {
    const label = (labels[index as number] = new Label());
    cases = [block(label, cases), ...e.nested(() => tryEach(e, targets, ways)), branch(none)];
  }
  e.emit(block(none, cases));
}

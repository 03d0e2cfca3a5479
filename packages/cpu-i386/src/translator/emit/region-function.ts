// A region as one WebAssembly function:
//
//     if (the entry's guard fails) return its exit
//     if (it is local, and has been entered often) return its exit
//     load the locals
//     block $sideExit {
//       block $jump { the nodes, nested }
//       store the locals; tail-call jump(target)
//     }
//     store the locals; return the exit

import { Ending } from '../../interpreter/block.js';
import type { Step } from '../../interpreter/step.js';
import { type Access, Page } from '../../state/layout.js';
import { analyseControlFlow, type ControlFlow, type Vertex } from '../control-flow.js';
import type { Counters } from '../counters.js';
import { type Exit, ExitReason } from '../exit.js';
import { guardOffset } from '../guard.js';
import { Shared } from '../hub.js';
import { emitterOf } from '../instructions/select.js';
import { pagesOf, Reach, type Region, type RegionNode } from '../region.js';
import {
  block,
  branch,
  branchTable,
  type Code,
  get,
  Label,
  load,
  loop,
  NOTHING,
  returnWith,
  sequence,
  set,
  tailCall,
  Type,
  UNREACHABLE,
  when,
} from '../wasm/code.js';
import { type EncodedFunction, encodeFunction } from '../wasm/encode.js';
import { and, lessOrEqual, notEqual, or, subtract } from '../wasm/expressions.js';
import { tlbEntry } from './access-check.js';
import { ALLOWANCE } from './budget.js';
import { emitCallOut } from './call-out.js';
import { countEntry } from './counting.js';
import { Emitter } from './emitter.js';
import { Local } from './locals.js';
import { LoopAnchors } from './loop-anchors.js';
import type { Path } from './path.js';
import { emitTransfer } from './transfers.js';

/** `Path.guarded` at every root. */
const ENTRY_GUARDED = 1;

/** Where a translation stands among the others. */
export interface Setting {
  readonly slot: number;
  /** How it reads memory. */
  readonly access: Access;
  /** A local translation counts its branches, and the entries that are left until it is hot. */
  readonly counters: Counters;
  readonly countdown: number;
  /** It adds the instructions for which it calls out. */
  readonly callOuts: Step[];
}

export function emitRegion(
  region: Region,
  setting: Setting,
): { code: EncodedFunction; exits: Exit[] } {
  const { slot, access } = setting;
  const flow = analyseControlFlow(region.nodes[0]);
  const anchors = new LoopAnchors(region.reach === Reach.Wide);
  for (;;) {
    const e = new Emitter(slot, access);
    const body = new RegionFunction(e, region, flow, setting, anchors).build();
    if (anchors.needsAnotherPass()) continue;
    const name = `${(region.nodes[0].eip >>> 0).toString(16)}#${slot}`;
    const code = encodeFunction(name, { parameters: 0, i32: Local.Wide, i64: 1 }, body);
    return { code, exits: e.exits };
  }
}

/** A label, and what is known where it leads. */
interface Junction {
  readonly label: Label;
  path: Path | undefined;
}

class RegionFunction {
  private readonly jump: Label = new Label();
  private readonly rootSwitch: Label = new Label();
  private readonly merges: Map<Vertex, Junction> = new Map();
  private readonly loops: Map<Vertex, { label: Label; path: Path }> = new Map();

  constructor(
    private readonly e: Emitter,
    private readonly region: Region,
    private readonly flow: ControlFlow,
    private readonly setting: Setting,
    private readonly anchors: LoopAnchors,
  ) {}

  build(): Code {
    const { e } = this;
    const [entry] = this.region.nodes;
    e.beginInstruction(entry.block, entry.eip);
    const refused = when(this.guardFails(0), [returnWith(e.exit(ExitReason.Entry))]);
    const counted = this.isLocal ? countEntry(e, this.setting.countdown) : NOTHING;
    e.path.guarded = ENTRY_GUARDED;
    const nodes = e.nested(() => this.emitRoots());
    return sequence([
      refused,
      counted,
      e.prologue(),
      block(
        e.sideExit,
        [block(this.jump, [...nodes, UNREACHABLE], Type.I32), e.epilogue(), tailCall(Shared.Jump)],
        Type.I32,
      ),
      e.epilogue(),
    ]);
  }

  private get isLocal(): boolean {
    return this.region.reach === Reach.Local;
  }

  private emitRoots(): void {
    const { e, flow } = this;
    if (flow.roots.length === 1) return this.emitTree(flow.merges[0]);
    const body = e.nested(() =>
      this.withMerges(flow.merges, () => {
        const labels = flow.roots.map((root) => this.arriveAt(this.vertexOf(root)));
        e.emit(branchTable(get(Local.Root), labels));
      }),
    );
    e.emit(loop(this.rootSwitch, body));
  }

  /** Emits a vertex and all that it dominates. */
  private emitTree(vertex: Vertex): void {
    const { e } = this;
    const { node } = vertex;
    const emitBody = (): void => this.withMerges(vertex.merges, () => this.emitNode(vertex));
    e.beginInstruction(node.block, node.eip);
    this.checkGuards(node);
    if (!vertex.isLoopHeader) return emitBody();

    this.charge();
    this.anchors.enter(e, node);
    e.path.allowance = 0;
    e.path.flags = undefined;
    const label = new Label();
    this.loops.set(vertex, { label, path: e.path.fork() });
    e.emit(loop(label, e.nested(emitBody)));
  }

  /** Each merge follows a block that holds all that comes before it. */
  private withMerges(merges: readonly Vertex[], emitFirst: () => void): void {
    const { e } = this;
    for (const merge of merges) this.merges.set(merge, { label: new Label(), path: undefined });
    let code = e.nested(emitFirst);
    for (const merge of merges) {
      const { label, path } = this.merges.get(merge) as Junction;
      e.path = path as Path;
      code = [block(label, code), sequence(e.nested(() => this.emitTree(merge)))];
    }
    e.emit(sequence(code));
  }

  private emitNode(vertex: Vertex): void {
    const { e } = this;
    const { node } = vertex;
    const { count, ending, first, profile } = node.block;
    if (e.path.allowance < count) {
      const spent = lessOrEqual(e.get(Local.Budget), ALLOWANCE + e.path.uncharged);
      e.exitIf(spent, ExitReason.Budget);
      e.path.allowance = ALLOWANCE;
    }
    e.path.allowance -= count;

    let { eip } = node;
    for (let step: Step | undefined = first; step; step = step.next) {
      e.beginInstruction(node.block, eip);
      if (!step.next && ending === Ending.Exit)
        return e.emit(branch(e.sideExit, e.exit(ExitReason.Interpret, step)));
      if (!step.next && ending === Ending.CallOut) {
        this.charge();
        emitCallOut(e, step.instruction, this.setting.callOuts.push(step) - 1);
        return this.goTo(vertex, (eip + step.length) | 0);
      }
      const { mnemonic } = step.instruction;
      const emit = emitterOf(step.instruction);
      if (!emit) {
        return emitTransfer(e, step.instruction, {
          inside: [...node.successors.keys()],
          goTo: (target) => this.goTo(vertex, target),
          leave: (target) => this.leave(target),
          branchCounters:
            this.isLocal && mnemonic === 'jcc'
              ? this.setting.counters.ofBranch(profile)
              : undefined,
        });
      }
      emit(e, step.instruction);
      e.path.uncharged++;
      eip = (eip + step.length) | 0;
    }
    this.goTo(vertex, eip);
  }

  private goTo(from: Vertex, eip: number): void {
    const { e } = this;
    const node = from.node.successors.get(eip);
    if (!node) return this.leave(eip);
    const to = this.vertexOf(node);
    const detour = from.detours.has(node);
    if (!detour && !to.isMerge && to.order > from.order) return this.emitTree(to);

    this.charge();
    const header = to.order <= from.order ? this.loops.get(to) : undefined;
    if (detour) {
      this.restoreGuards(node, ENTRY_GUARDED);
      e.emit(set(Local.Root, this.flow.roots.indexOf(node)));
      e.emit(branch(this.rootSwitch));
    } else if (header) {
      this.restoreGuards(node, header.path.guarded);
      this.anchors.repeat(node, header.path, e.path);
      e.emit(branch(header.label));
    } else {
      e.emit(branch(this.arriveAt(to)));
    }
  }

  private arriveAt(merge: Vertex): Label {
    const junction = this.merges.get(merge) as Junction;
    if (junction.path) junction.path.join(this.e.path);
    else junction.path = this.e.path.fork();
    return junction.label;
  }

  private leave(eip: Code): void {
    this.charge();
    this.e.emit(branch(this.jump, eip));
  }

  /** Brings the locals up to date, as every label expects them. */
  private charge(): void {
    const { e } = this;
    e.exposeFlags();
    if (e.path.uncharged > 0) e.set(Local.Budget, subtract(e.get(Local.Budget), e.path.uncharged));
    e.path.uncharged = 0;
  }

  private checkGuards(node: RegionNode): void {
    const { e } = this;
    for (const page of pagesOf(node.block, node.eip)) {
      const index = this.region.pages.indexOf(page);
      if (!(e.path.guarded & (1 << index))) e.exitIf(this.guardFails(index), ExitReason.Guard);
      e.path.guarded |= 1 << index;
    }
  }

  /** Before a branch back to code that takes some guards as passed, which a call-out may have undone. */
  private restoreGuards(to: RegionNode, supposed: number): void {
    const { e } = this;
    const lost = supposed & ~e.path.guarded;
    if (lost === 0) return;
    let fails: Code = 0;
    for (let index = 0; lost >> index !== 0; index++) {
      if (lost & (1 << index)) fails = or(fails, this.guardFails(index));
    }
    e.beginInstruction(to.block, to.eip);
    e.exitIf(fails, ExitReason.Guard);
  }

  private guardFails(index: number): Code {
    const entry = tlbEntry(this.region.pages[index] << Page.Shift);
    const expected = load(4, 0, guardOffset(this.setting.slot, index));
    return notEqual(and(entry, Page.FrameMask | this.e.access), expected);
  }

  private vertexOf(node: RegionNode): Vertex {
    return this.flow.vertices.get(node) as Vertex;
  }
}

import type { InterruptController, PortBus, Stop } from '../api.js';
import { SpinDetector } from '../fast-forward/spin-detector.js';
import { InstructionHooks } from '../hooks/instruction-hooks.js';
import { InterruptHooks } from '../hooks/interrupt-hooks.js';
import { MappedIo } from '../hooks/mapped-io.js';
import { MemoryHooks } from '../hooks/memory-hooks.js';
import { CodeCache } from '../interpreter/code-cache.js';
import { TlbReview } from '../memory/tlb-review.js';
import { Translator } from '../translator/translator.js';
import { DEFAULT_TUNING, type Tuning } from '../translator/tuning.js';
import { Fault } from './fault.js';
import { Region, TLB_CAPACITY, Word } from './layout.js';

const WASM_PAGE_BYTES = 0x10000;

/** Undefined if the host has no WebAssembly, or no room for the gigabytes that it reserves for each. */
function tryWasmMemory(pages: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/** Everything that one CPU consists of. The rest of the package is functions over it. */
export class Core {
  /** Whether hot code may be translated. Then, and only then, there is a `memory`. */
  readonly jit: boolean;
  readonly memory: WebAssembly.Memory | undefined;
  /** All of `memory`, or of the plain buffer that stands in for it. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly words: Int32Array;
  /** Its regions: see layout.ts. */
  readonly state: Int32Array;
  readonly tlb: Int32Array;
  readonly tlbPages: Int32Array;
  readonly ramSize: number;

  readonly code: CodeCache;
  readonly translator: Translator | undefined;
  readonly fault: Fault = new Fault();
  /** Non-zero for each vector that the host takes for itself. */
  readonly intercepted: Uint8Array = new Uint8Array(256);

  readonly instructionHooks: InstructionHooks = new InstructionHooks(this);
  readonly memoryHooks: MemoryHooks = new MemoryHooks(this);
  readonly interruptHooks: InterruptHooks = new InterruptHooks();
  readonly mappedIo: MappedIo = new MappedIo(this);
  readonly tlbReview: TlbReview = new TlbReview(this);
  readonly spinDetector: SpinDetector = new SpinDetector(this);

  ports: PortBus = { read: () => 0xffffffff, write: () => {} };
  interruptController: InterruptController = { acknowledge: () => 0xff };

  running: boolean = false;
  /** What `run` is about to return. */
  stop: Stop | undefined = undefined;
  /** A watchpoint's stop. It waits for the next `run` if the same instruction caused another. */
  watchStop: Stop | undefined = undefined;
  /** The triple fault that shut the CPU down. */
  shutdown: Stop | undefined = undefined;
  firstX87Address: number | undefined = undefined;

  /** The instruction count at which `Word.Budget` reaches 0. */
  private sliceEnd: number = 0;

  constructor(ramSize: number, jit: boolean | Tuning = true) {
    const pages = Math.ceil((Region.Ram + ramSize) / WASM_PAGE_BYTES);
    this.memory = jit ? tryWasmMemory(pages) : undefined;
    this.jit = this.memory !== undefined;
    const buffer = this.memory?.buffer ?? new ArrayBuffer(pages * WASM_PAGE_BYTES);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.words = new Int32Array(buffer);
    this.state = new Int32Array(buffer, Region.State, Word.Count);
    this.tlb = new Int32Array(buffer, Region.Tlb, 1 << 20);
    this.tlbPages = new Int32Array(buffer, Region.TlbPages, TLB_CAPACITY);
    this.ramSize = ramSize;
    this.code = new CodeCache(this);
    const tuning = typeof jit === 'object' ? jit : DEFAULT_TUNING;
    this.translator = this.memory && new Translator(this, this.memory, tuning);
    this.state[Word.A20Mask] = -1;
  }

  get instructionCount(): number {
    return this.sliceEnd - this.state[Word.Budget];
  }

  set instructionCount(count: number) {
    this.sliceEnd = count;
    this.state[Word.Budget] = 0;
  }

  /** Allows `count` more instructions, during which nothing but the budget is checked. */
  beginSlice(count: number): void {
    this.sliceEnd = this.instructionCount + count;
    this.state[Word.Budget] = count;
  }

  /**
   * Returns to the run loop after the current instruction, by taking back the rest of the budget.
   * This is the one way to get attention: for an interrupt, a stop, a trap or stale code.
   */
  endSlice(): void {
    this.beginSlice(0);
  }

  /** A range of RAM is about to change, other than through a direct TLB entry. */
  prepareWrite(physical: number, length: number): void {
    this.code.invalidate(physical, length);
    if (this.tlbReview.watches(physical, length)) this.tlbReview.forget();
  }

  stopWith(stop: Stop): void {
    this.stop = stop;
    this.endSlice();
  }
}

import { Region } from '../state/layout.js';
import type { Profile } from './profile.js';

/** Words of the CPU's memory in which local translations count. They are known by byte offset. */
export class Counters {
  private next: number = Region.Counters;

  constructor(private readonly words: Int32Array) {}

  allocate(initial: number): number {
    this.set(this.next, initial);
    return (this.next += 4) - 4;
  }

  set(counter: number, value: number): void {
    this.words[counter >> 2] = value;
  }

  /** Where a block counts the times that its branch falls through. The next word has the others. */
  ofBranch(profile: Profile): number {
    if (profile.branchCounters === 0) {
      profile.branchCounters = this.allocate(0);
      this.allocate(0);
    }
    return profile.branchCounters;
  }

  /** From 0 to 1; a half where nothing is known. */
  shareTaken({ branchCounters }: Profile): number {
    if (branchCounters === 0) return 0.5;
    const passed = this.words[branchCounters >> 2] >>> 0;
    const taken = this.words[(branchCounters >> 2) + 1] >>> 0;
    return (taken + 1) / (taken + passed + 2);
  }

  /** The caller forgets every counter. */
  clear(): void {
    this.next = Region.Counters;
  }
}

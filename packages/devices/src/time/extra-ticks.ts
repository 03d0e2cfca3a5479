import type { IrqLine } from '../bus/irq-line.js';
import type { Rewind } from '../snapshot/capture.js';
import type { Alarm, Clock } from './clock.js';

/** Edges on the timer's line at cycles that the host chooses, besides those of the 8254. */
export class ExtraTicks {
  /** In order. Those before `next` have fired. */
  private cycles: number[] = [];
  private next = 0;
  private readonly alarm: Alarm;

  constructor(
    clock: Clock,
    private readonly irq: IrqLine,
  ) {
    this.alarm = clock.createAlarm(() => this.fire());
  }

  add(cycle: number): void {
    const { cycles } = this;
    let index = cycles.length;
    while (index > this.next && cycles[index - 1] > cycle) index--;
    cycles.splice(index, 0, cycle);
    if (index === this.next) this.alarm.set(cycle);
  }

  capture(): Rewind {
    const waiting = this.cycles.slice(this.next);
    return () => {
      this.cycles = [...waiting];
      this.next = 0;
    };
  }

  private fire(): void {
    if (++this.next < this.cycles.length) this.alarm.set(this.cycles[this.next]);
    if (this.irq.pending) return;
    this.irq.set(false);
    this.irq.set(true);
  }
}

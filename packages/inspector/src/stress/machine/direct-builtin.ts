import type { Pc } from '@pintos/devices';
import type { Aim } from '../plan.js';
import type { BuiltinCast } from './cast.js';
import { type Hold, Holds } from './holds.js';

/** One more than the kernel charges for an interrupt, so a held thread gains a cycle a tick. */
const TICK_SPACING = 101;

/**
 * Turns aims into ticks as the built-in kernel runs. Its code has no instructions to stop before, so
 * a thread is slowed to a crawl instead. Alarms are set only with ticks, and so change nothing.
 */
export function directBuiltin(pc: Pc, cast: BuiltinCast, aims: readonly Aim[]): Holds {
  const { clock } = pc;
  const holds = new Holds(pc, cast);

  function begin(aim: Aim, at: number): void {
    const hold: Hold = holds.begin(aim, at);
    let tickIsSet = true;
    const prolong = (cycle: number): void => {
      tickIsSet = holds.prolong(hold, cycle);
      if (tickIsSet) alarm.set(cycle);
    };
    const alarm = clock.createAlarm(() => {
      const { current } = cast;
      const call = current?.call;
      tickIsSet = false;
      if (!hold.describe) holds.seize(hold, () => ({ stack: [], call }));
      if (!hold.thread) holds.release(hold);
      else if (current === hold.thread) prolong(clock.now + TICK_SPACING);
    });
    alarm.set(at);
    cast.dispatched.on((thread) => {
      if (thread === hold.thread && !tickIsSet) prolong(clock.now + 1);
    });
    cast.acted.on((thread) => {
      if (thread === hold.thread && hold.spent && !hold.exited) holds.release(hold);
    });
    cast.stopped.on((thread) => {
      if (thread === hold.thread && !hold.exited) holds.release(hold);
    });
  }

  for (const aim of aims) {
    const { site, visit } = aim;
    if (!site) {
      begin(aim, aim.from);
      continue;
    }
    let arrivals = 0;
    cast.acted.on(({ ordinal }, place) => {
      if (place !== site.place || clock.now < aim.from) return;
      if (visit && ordinal !== visit.thread) return;
      if (arrivals++ === (visit?.earlier ?? 0)) begin(aim, clock.now + 1 + aim.later);
    });
  }
  return holds;
}

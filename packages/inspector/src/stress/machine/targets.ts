import type { Site, Target, Visit } from '../plan.js';
import { Random } from '../random.js';

/** One thread at one site. */
export interface Arrival extends Site, Visit {
  readonly contended: boolean;
}

interface Entry extends Target {
  readonly visits: Visit[];
  offered: number;
}

const VISITS_KEPT = 64;

/** Collects targets, each with an even sample of its visits. Contended visits displace the rest. */
export class Targets {
  private readonly entries: Record<Target['kind'], Map<Site['place'], Map<number, Entry>>> = {
    shared: new Map(),
    sync: new Map(),
    life: new Map(),
    wake: new Map(),
  };
  private readonly random = new Random(1);

  get all(): Target[] {
    return Object.values(this.entries)
      .flatMap((byPlace) => [...byPlace.values()])
      .flatMap((byDepth) => [...byDepth.values()]);
  }

  add(kind: Target['kind'], arrival: Arrival, group = arrival.place): void {
    const { place, depth, thread, earlier, contended } = arrival;
    let byDepth = this.entries[kind].get(place);
    if (!byDepth) this.entries[kind].set(place, (byDepth = new Map<number, Entry>()));
    let entry = byDepth.get(depth);
    if (!entry || (contended && !entry.contended)) {
      byDepth.set(
        depth,
        (entry = { kind, place, depth, group, contended, visits: [], offered: 0 }),
      );
    } else if (entry.contended && !contended) return;
    const slot = entry.offered < VISITS_KEPT ? entry.offered : this.random.below(entry.offered + 1);
    entry.offered++;
    if (slot < VISITS_KEPT) entry.visits[slot] = { thread, earlier };
  }
}

import { memberPath } from '../symbols/kernel-symbols.js';
import { pageOf } from '../symbols/program.js';
import type { Probe } from './probe.js';
import type { ThreadWatch } from './threads.js';

/**
 * What the source calls the object of a type at an address, such as `channels[0].lock`. Only
 * variables and members of a living `struct thread` have names.
 */
export function nameOfObject(
  probe: Probe,
  threads: ThreadWatch,
  address: number,
  type: string | undefined,
): string | undefined {
  const { program, thread: layout } = probe.kernel;
  const owner = threads.at(pageOf(address));
  if (owner && owner.state !== 'dead' && layout && address - owner.page < layout.size) {
    return `${owner.name}->${memberPath(layout.type, address - owner.page, type).slice(1)}`;
  }
  const symbol = program.info.symbolAt(address);
  if (symbol?.kind !== 'object') return undefined;
  const { sourceName } = symbol;
  const variable = program.info.variables(sourceName).find((it) => it.address === symbol.address);
  return sourceName + (variable ? memberPath(variable.type, address - symbol.address, type) : '');
}

import { readPort, writePort } from '../../instructions/ports.js';
import { requirePortAccess } from '../../protection/privilege.js';
import type { Core } from '../../state/core.js';
import { Word } from '../../state/layout.js';
import type { Step } from '../step.js';
import { source } from './operands.js';

export function inByte(core: Core, step: Step): void {
  const { state } = core;
  const port = source(state, step) & 0xffff;
  requirePortAccess(core, port, 1);
  const value = readPort(core, port, 1) & 0xff;
  state[Word.Eax] = (state[Word.Eax] & ~0xff) | value;
}

export function outByteToDx(core: Core): void {
  outByte(core, core.state[Word.Edx] & 0xffff);
}

export function outByteToImmediate(core: Core, step: Step): void {
  outByte(core, step.instruction.first.value);
}

function outByte(core: Core, port: number): void {
  requirePortAccess(core, port, 1);
  writePort(core, port, 1, core.state[Word.Eax] & 0xff);
}

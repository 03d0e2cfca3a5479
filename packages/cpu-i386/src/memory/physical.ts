// The guest's bus. An access lies within one page. Where there is neither RAM nor a device, reads
// give all ones and writes vanish.

import type { Size } from '../state/architecture.js';
import type { Core } from '../state/core.js';
import { Region } from '../state/layout.js';
import { zeroExtend } from '../state/registers.js';

export function isRam(core: Core, physical: number): boolean {
  return physical >= 0 && physical < core.ramSize;
}

/** Whether the page is RAM with no device over any of it. */
export function isPlainRam(core: Core, physical: number): boolean {
  return isRam(core, physical) && !core.mappedIo.regions.touchesPage(physical);
}

export function readPhysical(core: Core, physical: number, size: Size): number {
  const { mappedIo } = core;
  return mappedIo.regions.size > 0 ? mappedIo.read(physical, size) : readRam(core, physical, size);
}

export function writePhysical(core: Core, physical: number, size: Size, value: number): void {
  if (core.mappedIo.regions.size > 0) core.mappedIo.write(physical, size, value);
  else writeRam(core, physical, size, value);
}

export function readRam(core: Core, physical: number, size: Size): number {
  if (!isRam(core, physical)) return zeroExtend(-1, size);
  return readHost(core, Region.Ram + physical, size);
}

export function writeRam(core: Core, physical: number, size: Size, value: number): void {
  if (!isRam(core, physical)) return;
  core.spinDetector.watching?.noteWrite(physical, size);
  core.prepareWrite(physical, size);
  writeHost(core, Region.Ram + physical, size, value);
}

/** Reads at an offset in the CPU's memory. */
export function readHost(core: Core, offset: number, size: Size): number {
  if (size === 4) return core.view.getInt32(offset, true);
  return size === 2 ? core.view.getUint16(offset, true) : core.bytes[offset];
}

export function writeHost(core: Core, offset: number, size: Size, value: number): void {
  if (size === 4) core.view.setInt32(offset, value, true);
  else if (size === 2) core.view.setUint16(offset, value, true);
  else core.bytes[offset] = value;
}

import type { Palette } from '@pintos/test-suite';
import { wantsColor } from './streams.js';

export async function stdoutPalette(): Promise<Palette | undefined> {
  if (!wantsColor(process.stdout)) return undefined;
  return (await import('picocolors')).default.createColors(true);
}

import type { ThreadState } from '../timeline.js';

const NAMES = [
  'paper',
  'stripe',
  'rule',
  'ink',
  'faint',
  'accent',
  'bad',
  'bad-wash',
  'mark',
  'call',
  'call-edge',
  'running',
  'ready',
  'child',
  'lock',
  'device',
  'dying',
  'unrecorded',
  'on-state',
  'on-running',
  'exec',
  'load',
  'wait',
  'exit',
  'denials',
  'pages',
] as const;

export type ColorName = (typeof NAMES)[number];
export type Colors = Readonly<Record<ColorName, string>>;

/** The style sheet's, so that they follow the theme. */
export function readColors(): Colors {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(
    NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)]),
  ) as Colors;
}

/** In the order in which they are stacked where several share a pixel, from the top. */
export const STATE_COLORS = [
  'child',
  'lock',
  'device',
  'unrecorded',
  'ready',
  'running',
  'dying',
] as const;

export function stateColor({ name, wait }: ThreadState): (typeof STATE_COLORS)[number] {
  if (name !== 'BLOCKED') return name.toLowerCase() as Lowercase<typeof name>;
  if (wait === 'load' || wait === 'exit') return 'child';
  return wait === 'disk' || wait === 'timer' || wait === 'input' || wait === 'output'
    ? 'device'
    : 'lock';
}

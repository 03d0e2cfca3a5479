import { expect, it } from 'vitest';
import { Conflicts } from './conflicts.js';

type Use = [thread: number, access: 'read' | 'write', at: number, locks?: number];

/** The cycles of the uses before which a window ends. */
function windowsIn(...uses: Use[]) {
  const windows: unknown[] = [];
  const conflicts = new Conflicts(
    () => undefined,
    ({ place }) => windows.push(place),
    () => false,
  );
  for (const [thread, access, at, locks = 0] of uses) {
    const arrival = { place: at, depth: 0, thread, earlier: 0, contended: true };
    const touch = { at, thread, parent: undefined, births: 3, onOwnStack: false, locks, arrival };
    conflicts.add(0x1000, access, touch);
  }
  return windows;
}

it('finds a window whether the word proves shared before it or after', () => {
  expect(windowsIn([1, 'read', 10], [1, 'write', 12], [2, 'write', 90], [2, 'read', 91])).toEqual([
    12, 91,
  ]);
});

it('finds none in a private word, under a common lock, or between uses far apart', () => {
  expect(windowsIn([1, 'read', 10], [1, 'write', 12])).toEqual([]);
  expect(windowsIn([1, 'read', 10, 2], [1, 'write', 12, 2], [2, 'write', 90, 2])).toEqual([]);
  expect(windowsIn([1, 'read', 10], [1, 'write', 80], [2, 'write', 90])).toEqual([]);
});

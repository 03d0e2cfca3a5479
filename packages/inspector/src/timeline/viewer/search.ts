/** The last index below `length` whose key is at most `limit`, or -1. Keys must not fall. */
export function lastAtMost(
  length: number,
  keyOf: (index: number) => number,
  limit: number,
): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}

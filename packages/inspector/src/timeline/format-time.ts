const UNITS = [
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
] as const;

/** To three figures, or with enough decimals to tell apart times that are `resolution` apart. */
export function formatSeconds(seconds: number, resolution = seconds / 100): string {
  if (seconds === 0) return '0';
  const [unit, size] = UNITS.find(([, size]) => seconds >= size) ?? UNITS[2];
  const decimals = Math.ceil(-Math.log10(resolution / size) - 1e-9);
  return `${(seconds / size).toFixed(Math.max(0, Math.min(decimals, 9)))} ${unit}`;
}

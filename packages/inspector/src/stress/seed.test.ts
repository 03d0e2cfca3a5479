import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fingerprint, formatSeed, MAX_TICKS, parseSeed, SeedError } from './seed.js';

const seeds = fc.record(
  {
    run: fc.nat(2 ** 31 - 1),
    disk: fc.record({ seed: fc.nat(36 ** 3), slowest: fc.integer({ min: 1, max: 80_000_000 }) }),
    preemptions: fc.array(
      fc.record({
        at: fc.integer({ min: 0, max: 2 ** 48 }),
        ticks: fc.integer({ min: 1, max: MAX_TICKS }),
      }),
      { maxLength: 32 },
    ),
  },
  { requiredKeys: ['run', 'preemptions'] },
);

// Every later release must read these.
it.each([
  ['v1-2m9gmw-0.0-xslla.1k-d6y', { run: 158325368, preemptions: [{ at: 56761678, ticks: 56 }] }],
  [
    'v1-1-25.7ps-10.4-2aovcow.1jk-uk2',
    {
      run: 1,
      disk: { seed: 77, slowest: 10000 },
      preemptions: [
        { at: 36, ticks: 4 },
        { at: 5_000_000_000, ticks: 2000 },
      ],
    },
  ],
])('reads and writes version 1: %s', (text, seed) => {
  expect(parseSeed(text)).toEqual(seed);
  expect(parseSeed(` ${text.toUpperCase()}\r\n`)).toEqual(seed);
  expect(formatSeed(seed)).toBe(text);
});

it('fingerprints a run as version 1 did', () => {
  const counters = { instructions: 1000, idleCycles: 20 };
  expect(fingerprint({ console: Uint8Array.of(104, 105), counters })).toBe(4206517035);
});

it('reads what it writes', () => {
  const property = fc.property(
    seeds,
    (seed) => void expect(parseSeed(formatSeed(seed))).toEqual(seed),
  );
  fc.assert(property, { seed: 1 });
});

it.each([
  ['', 'a seed is a whole number'],
  ['banana', 'a seed is a whole number'],
  ['v2-anything', 'version 2, which only a newer pintos can read'],
  ['v1-2m9gmw-0.0-xslla.1k', 'mistyped or cut short'],
  ['v1-2m9gmw-0.0-xsl1a.1k-d6y', 'mistyped or cut short'],
  [
    formatSeed({ run: 0, preemptions: [{ at: 1, ticks: MAX_TICKS + 1 }] }),
    'more than any schedule',
  ],
])('refuses "%s"', (text, words) => {
  expect(() => parseSeed(text)).toThrow(words);
});

it('throws nothing but a SeedError for a damaged seed', () => {
  const property = fc.property(seeds, fc.nat(), fc.string({ maxLength: 3 }), (seed, at, junk) => {
    const text = formatSeed(seed);
    const cut = at % text.length;
    try {
      expect(parseSeed(text.slice(0, cut) + junk + text.slice(cut + 1))).toEqual(seed);
    } catch (error) {
      expect(error).toBeInstanceOf(SeedError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

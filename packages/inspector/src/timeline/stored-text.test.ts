import fc from 'fast-check';
import { expect, it } from 'vitest';
import { guestText } from './stored-text.js';

const shown = (bytes) => guestText(Buffer.from(bytes).toString('latin1'));

it('shows the value of each byte that is not UTF-8, and what would be invisible', () => {
  expect(shown([0x61, 0xcc, 0xcc, 0xc3, 0xa9, 0xff, 0xc3])).toBe('a\\xcc\\xccé\\xff\\xc3');
  expect(shown([0xc0, 0x80, 0xed, 0xa0, 0x80])).toBe('\\xc0\\x80\\xed\\xa0\\x80');
  expect(shown('\ufeff😀\0\x1b\r')).toBe('\\ufeff😀\\x00\\x1b');
});

it('reads as a character just what a UTF-8 decoder does', () => {
  const edges = [
    0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc3, 0xe0, 0xe1, 0xed, 0xf0, 0xf4, 0xf5,
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...edges), { maxLength: 8 }), (bytes) => {
      const decoded = Buffer.from(bytes).toString().replaceAll('\ufffd', '');
      expect(shown(bytes).replace(/\\x../g, '')).toBe(decoded);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Graves } from './graves.js';

const [BASE, SLOT] = [0xc0100000, 512];

it('finds the same grave as a search of all, as blocks are freed and given out again', () => {
  const step = fc.record({ slot: fc.nat(15), size: fc.nat(SLOT), clearsPage: fc.boolean() });
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const graves = new Graves();
      let all = [];
      for (const { slot, size, clearsPage } of steps) {
        const address = BASE + slot * SLOT;
        if (!graves.startingAt(address)) {
          all.push({ address, size });
          graves.add(all.at(-1));
        } else if (clearsPage) {
          graves.reusePage(address - (address % 4096));
          all = all.filter((grave) => grave.address >>> 12 !== address >>> 12);
        } else {
          graves.reuseBlock(address);
          all = all.filter((grave) => grave.address !== address);
        }
      }
      for (const { slot, size } of steps) {
        for (const at of [0, size - 1, size].map((offset) => BASE + slot * SLOT + offset)) {
          expect(graves.containing(at)).toBe(
            all.find(({ address, size }) => at >= address && at < address + size),
          );
        }
      }
    }),
    { seed: 1 },
  );
});

it('covers every page of a large grave, and no more', () => {
  const graves = new Graves();
  const grave = { address: BASE + 12, size: 9000 };
  graves.add(grave);
  const found = [11, 12, 4096, 9011, 9012].map((offset) => graves.containing(BASE + offset));
  expect(found).toEqual([undefined, grave, grave, grave, undefined]);
});

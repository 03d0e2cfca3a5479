import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CheckError } from '../course/check-error.js';
import { parseGrading, parseRubric } from './rubric.js';

const GRADING = '# Shares, à la carte.\n\n62.5%\ttests/a/Rubric.x\n37.5%\ttests/b/c/Rubric\n';
const RUBRIC = 'Café calls:\n- Opening.\n3\topen-one\n\n- Closing.\n12\tclose-one\n';
const SHARE = { name: 'tests/a/Rubric.x', maxScore: 62.5 };

const grading = (text) => parseGrading(Buffer.from(text), 'Grading');
const rubric = (text) => parseRubric(Buffer.from(text), SHARE, 'Rubric');

describe.each([
  ['as it is', (text) => text],
  ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['with CR', (text) => text.replaceAll('\n', '\r')],
  ['with a byte-order mark', (text) => `\ufeff${text}`],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['in Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['with spaces for tabs', (text) => text.replaceAll('\t', '   ')],
  ['with spaces round its lines', (text) => text.replace(/^.*$/gm, ' $& \t')],
  ['with comments', (text) => `# New.\n\n${text.replace(/^\d.*$/gm, '$& # why')}`],
  ['without a last line end', (text) => text.trimEnd()],
])('a file saved %s', (_, save) => {
  it('gives the shares', () => {
    expect(grading(save(GRADING))).toEqual([SHARE, { name: 'tests/b/c/Rubric', maxScore: 37.5 }]);
  });

  it('gives the points', () => {
    expect(rubric(save(RUBRIC))).toEqual({
      ...SHARE,
      title: 'Café calls',
      items: [
        { test: 'tests/a/open-one', points: 3 },
        { test: 'tests/a/close-one', points: 12 },
      ],
    });
  });
});

it('does not lose the first test of a rubric without a title', () => {
  expect(rubric('3\ta\n').items).toEqual([{ test: 'tests/a/a', points: 3 }]);
});

it.each([
  [grading, '# None.\n', 'Grading names no rubric'],
  [grading, '\n62,5%\ttests/R\n', 'Grading:2: expected a percentage and a path'],
  [grading, '50\ttests/R\n', 'but found "50 tests/R"'],
  [rubric, 'Title:\n0\ta\n', 'Rubric gives no points'],
  [rubric, 'Title:\n1\ta\n1.5\tb\n', 'Rubric:3: expected whole points and a test'],
  [rubric, '1.5\tb\n1\ta\n', 'Rubric:1: expected'],
  [rubric, 'Title:\nopen-one\n', 'Rubric:2: expected'],
])('names the fault in case %#', (parse, text, words) => {
  expect(() => parse(text)).toThrow(words);
});

it('reads anything as usable numbers, or refuses it', () => {
  const word = fc.constantFrom(...'019.%#-:/ \t\r\n\0a\ufeff', '35%\t', '\n3\t', '9'.repeat(400));
  const file = fc.oneof(fc.uint8Array(), fc.string({ unit: word, maxLength: 30, size: 'max' }));
  const readers = [
    (it) => grading(it).map(({ maxScore }) => maxScore),
    (it) => rubric(it).items.map(({ points }) => points),
  ];
  const property = fc.property(file, fc.constantFrom(...readers), (data, read) => {
    let numbers;
    try {
      numbers = read(data);
    } catch (error) {
      return error instanceof CheckError;
    }
    return numbers.length > 0 && numbers.every((it) => it >= 0 && it <= 1e6);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

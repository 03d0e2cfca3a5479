// A course's `Grading` file shares out the score among `Rubric` files, which give each test points.
import { CheckError } from '../course/check-error.js';
import { sourceText } from '../course/source-text.js';

export interface Rubric {
  /** Its path from the tree's root, such as `tests/userprog/Rubric.robustness`. */
  readonly name: string;
  readonly title: string;
  /** Its share of the score, in per cent. With a bonus, the shares add up to more than 100. */
  readonly maxScore: number;
  readonly items: readonly RubricItem[];
}

export interface RubricItem {
  readonly test: string;
  readonly points: number;
}

export type RubricShare = Pick<Rubric, 'name' | 'maxScore'>;

const SHARE = /^(\d{1,6}(?:\.\d+)?)\s*%\s+(\S.*)$/;
const ITEM = /^(\d{1,6})\s+(\S+)$/;
const MAX_QUOTED = 60;

/** Throws `CheckError`, which calls the file `shownAs`. */
export function parseGrading(bytes: Uint8Array, shownAs: string): RubricShare[] {
  const shares = linesOf(bytes).flatMap((line, at) => {
    const text = withoutComment(line);
    if (text === '') return [];
    const [, percent, name] =
      SHARE.exec(text) ??
      refuse(shownAs, at, line, 'a percentage and a path, as in "35% tests/x/Rubric"');
    return [{ name, maxScore: Number(percent) }];
  });
  if (shares.length === 0) throw new CheckError(`${shownAs} names no rubric`);
  return shares;
}

/** Its tests are those of its own folder. Throws `CheckError`, which calls the file `shownAs`. */
export function parseRubric(bytes: Uint8Array, share: RubricShare, shownAs: string): Rubric {
  const folder = share.name.slice(0, share.name.lastIndexOf('/') + 1);
  const items: RubricItem[] = [];
  let title: string | undefined;
  for (const [at, line] of linesOf(bytes).entries()) {
    const text = withoutComment(line);
    if (text === '' || text.startsWith('-')) continue;
    const item = ITEM.exec(text);
    const isFirst = title === undefined && items.length === 0;
    if (isFirst && line.endsWith(':')) title = line.slice(0, -1);
    else if (item) items.push({ test: folder + item[2], points: Number(item[1]) });
    else if (isFirst && !/^\d/.test(text)) title = line;
    else refuse(shownAs, at, line, 'whole points and a test, as in "3 args-none"');
  }
  if (!items.some(({ points }) => points > 0)) throw new CheckError(`${shownAs} gives no points`);
  return { name: share.name, title: title ?? share.name, maxScore: share.maxScore, items };
}

/** Trimmed. What is not UTF-8 is read as Latin-1, which can only garble a title. */
function linesOf(bytes: Uint8Array): string[] {
  const narrow = sourceText(bytes);
  const utf8 = new TextDecoder().decode(Uint8Array.from(narrow, (byte) => byte.charCodeAt(0)));
  return (utf8.includes('\ufffd') ? narrow : utf8).split(/\r\n?|\n/).map((line) => line.trim());
}

function withoutComment(line: string): string {
  return line.split('#', 1)[0].trimEnd();
}

function refuse(file: string, index: number, line: string, expected: string): never {
  const quoted = line.slice(0, MAX_QUOTED).replaceAll('\t', ' ');
  throw new CheckError(`${file}:${index + 1}: expected ${expected}, but found "${quoted}"`);
}

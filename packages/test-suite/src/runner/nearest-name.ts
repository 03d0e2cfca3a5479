import { diffChars } from 'diff';

const MAX_LENGTH = 100;

/** The test's name, or its last part, that `typed` was probably meant to be. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const wanted = typed
    .toLowerCase()
    .replace(/\.(c|ck|output|result)$/, '')
    .replaceAll('\\', '/');
  const hasFolder = wanted.includes('/');
  const lastPart = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
  const word = lastPart(wanted);
  // An edit adds or removes a character, so a wrong one counts twice.
  let most = Math.max(2, Math.floor(word.length / 2));
  let nearest: string | undefined;
  for (const name of word.length > 2 && word.length <= MAX_LENGTH ? names : []) {
    const changes = diffChars(word, lastPart(name), { maxEditLength: most });
    if (!changes) continue;
    nearest = hasFolder ? name : lastPart(name);
    most = changes.reduce((sum, it) => sum + (it.added || it.removed ? it.count : 0), 0) - 1;
    if (most < 0) break;
  }
  return nearest;
}

import { UNPRINTABLE } from './text-report.js';

/** JSON that is safe to show on a terminal, and to paste into a page's script. */
export function jsonText(value: unknown, indent?: number): string {
  const escape = (character: string): string =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent)
    .replace(UNPRINTABLE, escape)
    .replace(/</g, escape);
}

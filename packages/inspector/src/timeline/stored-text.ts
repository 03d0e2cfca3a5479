/** JSON that can stand inside a `<script>` element, whatever its strings hold. */
export function embeddableJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Shows the characters that would be invisible, or would reorder those around them. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Cs}\u200b\ufeff]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
  });
}

/** A character of well-formed UTF-8 beyond ASCII, or else one stray byte. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;

/**
 * A guest's bytes, one a character, as text. A byte that is not UTF-8 shows its value, which is
 * often the clue: 0xcc is freed memory.
 */
export function guestText(bytes: string): string {
  if (/^[ -~]*$/.test(bytes)) return bytes;
  const decoded = bytes.replace(BEYOND_ASCII, (sequence) => {
    const codes = [...sequence].map((it) => it.charCodeAt(0).toString(16));
    return codes.length === 1 ? `\\x${codes[0]}` : decodeURIComponent(`%${codes.join('%')}`);
  });
  return visible(decoded.replaceAll('\r', '').replaceAll('\t', ' '));
}

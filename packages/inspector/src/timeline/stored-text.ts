/** JSON that can stand inside a `<script>` element, whatever its strings hold. */
export function embeddableJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Shows the characters that would be invisible, or would reorder those around them. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Cs}]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
  });
}

/** A guest's bytes, one a character, as text. */
export function guestText(bytes: string): string {
  if (/^[ -~]*$/.test(bytes)) return bytes;
  const decoded = new TextDecoder().decode(Uint8Array.from(bytes, (it) => it.charCodeAt(0)));
  return visible(decoded.replaceAll('\r', '').replaceAll('\t', ' '));
}

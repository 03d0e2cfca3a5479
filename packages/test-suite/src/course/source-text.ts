import { byteString } from '../checker/console-lines.js';

/**
 * A text file of a tree as one character a byte, with line feeds and no byte-order mark. UTF-16
 * becomes UTF-8. Other bytes stay as they are, since a checker compares them with a guest's bytes.
 */
export function sourceText(bytes: Uint8Array): string {
  const encoding = utf16Encoding(bytes);
  const narrow = encoding
    ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes))
    : bytes;
  const text = byteString(narrow).replace(/^\xef\xbb\xbf/, '');
  return text.replace(text.includes('\n') ? /\r\n/g : /\r/g, '\n');
}

/** By the byte-order mark, or else by a first character that is ASCII. */
export function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

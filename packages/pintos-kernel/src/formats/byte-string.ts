// A guest's strings are bytes in no particular encoding. The kernel holds them as strings with one
// character for each byte, so that any name survives and lengths are the guest's.

export function toBytes(byteString: string): Uint8Array {
  const bytes = new Uint8Array(byteString.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = byteString.charCodeAt(i);
  return bytes;
}

/** Bytes to a call, well within any engine's limit on arguments. */
const DECODED_AT_ONCE = 8192;

/** In pieces: a string that grows by single characters takes tens of bytes for each. */
export function fromBytes(bytes: Uint8Array): string {
  if (bytes.length <= DECODED_AT_ONCE) {
    return Reflect.apply(String.fromCharCode, null, bytes) as string;
  }
  let text = '';
  for (let at = 0; at < bytes.length; at += DECODED_AT_ONCE) {
    text += fromBytes(bytes.subarray(at, at + DECODED_AT_ONCE));
  }
  return text;
}

const SHORT_STRING = 16;

/** The bytes before the first zero, or all if there is none. */
export function fromCString(bytes: Uint8Array): string {
  // Most are file names, for which a view and a call cost more than the characters.
  for (let text = '', at = 0; at < SHORT_STRING && at < bytes.length; at++) {
    if (bytes[at] === 0) return text;
    text += String.fromCharCode(bytes[at]);
  }
  const end = bytes.indexOf(0);
  return fromBytes(end < 0 ? bytes : bytes.subarray(0, end));
}

/** Host text enters the guest as UTF-8. */
export function fromHostText(text: string): string {
  return fromBytes(new TextEncoder().encode(text));
}

/** Guest bytes for a host's message: read as UTF-8, with control characters made harmless. */
export function toHostText(byteString: string): string {
  return new TextDecoder().decode(toBytes(byteString)).replace(/\p{Cc}/gu, '?');
}

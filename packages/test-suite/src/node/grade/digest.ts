import { createHash } from 'node:crypto';

/** 128 bits of SHA-256 over the parts: bytes as they are, and anything else as JSON. */
export function digestOf(parts: Iterable<unknown>): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    const bytes = part instanceof Uint8Array ? part : Buffer.from(JSON.stringify([part]));
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return hash.digest('hex').slice(0, 32);
}

/** A growing buffer, with the number formats of a WebAssembly binary. */
export class ByteWriter {
  private buffer: Uint8Array<ArrayBuffer> = new Uint8Array(1 << 12);
  private length: number = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  append(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  unsigned(value: number): void {
    for (; value > 0x7f; value >>>= 7) this.byte(value | 0x80);
    this.byte(value);
  }

  signed(value: number): void {
    for (; value < -0x40 || value >= 0x40; value >>= 7) this.byte(value | 0x80);
    this.byte(value & 0x7f);
  }

  /** ASCII only. */
  name(text: string): void {
    this.unsigned(text.length);
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  /** Puts the size of what `write` writes before it, padded to four bytes. */
  sized(write: () => void): void {
    const start = this.length;
    this.append([0x80, 0x80, 0x80, 0]);
    write();
    const size = this.length - start - 4;
    for (let i = 0; i < 4; i++) this.buffer[start + i] |= (size >> (7 * i)) & 0x7f;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

const [LF, CR] = [0x0a, 0x0d];

/**
 * Enter reaches a guest as CR, which Pintos programs expect. One that prints it back, as `cat` does,
 * would write over its line, so on a terminal that CR also starts a new line.
 */
export class EnterEcho {
  /** Enters that no end of line has answered yet. */
  private unanswered = 0;
  private addedLineFeed = false;

  typed(keys: Uint8Array): void {
    for (const key of keys) if (key === CR) this.unanswered++;
  }

  shown(bytes: Uint8Array): Uint8Array {
    if (this.unanswered === 0 && !this.addedLineFeed) return bytes;
    const shown: number[] = [];
    for (const byte of bytes) {
      const isDoubled: boolean = this.addedLineFeed && byte === LF;
      const answers: boolean = !isDoubled && this.unanswered > 0 && (byte === CR || byte === LF);
      if (answers) this.unanswered--;
      if (!isDoubled) shown.push(byte);
      this.addedLineFeed = answers && byte === CR;
      if (this.addedLineFeed) shown.push(LF);
    }
    return Uint8Array.from(shown);
  }
}

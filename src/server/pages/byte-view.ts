// Reads a page's markup without knowing its encoding, so that an edit leaves every other byte as it was.

/** Markup is ASCII, which looks the same in nearly every encoding but UTF-16. Any bytes survive the round trip. */
export class ByteView {
  /** Bytes for each character of the text. */
  readonly width: 1 | 2;
  private readonly isBigEndian: boolean;

  /** `start` holds the page's first two bytes, and `charset` is from its Content-Type. */
  constructor(start: Buffer, charset = '') {
    const mark = start.toString('hex', 0, 2);
    const label = { feff: 'utf-16be', fffe: 'utf-16le', efbb: 'utf-8' }[mark] ?? charset;
    this.width = /^utf-?16/i.test(label) ? 2 : 1;
    this.isBigEndian = /^utf-?16be$/i.test(label);
  }

  /** Half a character at the end is left out. */
  textOf(bytes: Buffer): string {
    if (this.width === 1) return bytes.toString('latin1');
    const whole = bytes.subarray(0, bytes.length & ~1);
    return (this.isBigEndian ? Buffer.from(whole).swap16() : whole).toString('utf16le');
  }

  bytesOf(text: string): Buffer {
    const bytes = Buffer.from(text, this.width === 1 ? 'latin1' : 'utf16le');
    return this.isBigEndian ? bytes.swap16() : bytes;
  }
}

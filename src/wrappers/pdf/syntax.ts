// The objects of PDF, and how they are written (ISO 32000-1 §7.2 and §7.3).

import { damagedPdf } from '../faults.js';

export class Reference {
  constructor(readonly number: number) {}
}

export class Stream {
  constructor(
    readonly dictionary: Dictionary,
    /** The offset of its data in the file. */
    readonly start: number,
  ) {}
}

export type Dictionary = Map<string, PdfValue>;

/** A name is a string, and a string is its bytes. `true`, `false` and `null` matter to no reader here. */
export type PdfValue = number | string | Buffer | Reference | Stream | Dictionary | PdfValue[] | undefined;

const MAX_DEPTH = 100;
const WHITE = new Set(Buffer.from('\0\t\n\f\r '));
const DELIMITERS = new Set(Buffer.from('()<>[]{}/%'));
const [LINE_FEED, RETURN, PERCENT, OPENING, CLOSING, BACKSLASH] = Buffer.from('\n\r%()\\');
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)$/;
const WHOLE_NUMBER = /^\d+$/;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

function unescapeString(text: string): string {
  return text.replace(/\\(?:([0-7]{1,3})|\r\n?|\n|(.))/gs, (_, octal?: string, letter: string = '') =>
    octal === undefined ? (ESCAPED[letter] ?? letter) : String.fromCharCode(parseInt(octal, 8)),
  );
}

/** §7.3.4.3 and §7.4.2: white space is skipped, and a last digit alone counts as followed by 0. */
export function fromHex(text: string): Buffer {
  return Buffer.from(`${text.replace(/[^\da-f]/gi, '')}0`, 'hex');
}

export class ObjectReader {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  /** A keyword or a number. Empty before a delimiter, and at the end. */
  word(): string {
    this.skipSpace();
    return this.regularCharacters();
  }

  wholeNumber(): number {
    const word = this.word();
    if (!WHOLE_NUMBER.test(word)) throw damagedPdf(`a number is missing at byte ${this.at}`);
    return Number(word);
  }

  /** Moves past this text, if it comes next. */
  skip(text: string): boolean {
    this.skipSpace();
    for (let index = 0; index < text.length; index++)
      if (this.bytes[this.at + index] !== text.charCodeAt(index)) return false;
    this.at += text.length;
    return true;
  }

  /** §7.3.10. */
  indirectObject(): { number: number; value: PdfValue } {
    const number = this.wholeNumber();
    this.wholeNumber();
    if (!this.skip('obj')) throw damagedPdf(`no object starts at byte ${this.at}`);

    const value = this.value();
    if (!(value instanceof Map) || !this.skip('stream')) return { number, value };
    while (this.bytes[this.at] === 0x20) this.at++;
    if (this.bytes[this.at] === RETURN) this.at++;
    if (this.bytes[this.at] === LINE_FEED) this.at++;
    return { number, value: new Stream(value, this.at) };
  }

  value(depth = 0): PdfValue {
    if (depth > MAX_DEPTH) throw damagedPdf('its objects are nested too deeply');
    if (this.skip('/')) return this.name();
    if (this.skip('<<')) return this.dictionary(depth);
    if (this.skip('[')) return this.array(depth);
    if (this.skip('(')) return this.literalString();
    if (this.skip('<')) return this.hexString();

    const word = this.regularCharacters();
    if (word === '') throw damagedPdf(`a value is missing at byte ${this.at}`);
    if (WHOLE_NUMBER.test(word) && this.skipRestOfReference()) return new Reference(Number(word));
    return NUMBER.test(word) ? Number(word) : undefined;
  }

  private skipRestOfReference(): boolean {
    const { at } = this;
    if (WHOLE_NUMBER.test(this.word()) && this.word() === 'R') return true;
    this.at = at;
    return false;
  }

  private name(): string {
    const written = this.regularCharacters();
    return written.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }

  private dictionary(depth: number): Dictionary {
    const dictionary: Dictionary = new Map();
    while (!this.skip('>>')) {
      if (!this.skip('/')) throw damagedPdf(`a key is missing at byte ${this.at}`);
      dictionary.set(this.name(), this.value(depth + 1));
    }
    return dictionary;
  }

  private array(depth: number): PdfValue[] {
    const items: PdfValue[] = [];
    while (!this.skip(']')) items.push(this.value(depth + 1));
    return items;
  }

  private literalString(): Buffer {
    const { bytes, at: start } = this;
    for (let open = 1; open > 0; this.at++) {
      if (this.at >= bytes.length) throw damagedPdf(`the string at byte ${start} has no end`);
      if (bytes[this.at] === BACKSLASH) this.at++;
      else if (bytes[this.at] === OPENING) open++;
      else if (bytes[this.at] === CLOSING) open--;
    }
    return Buffer.from(unescapeString(bytes.toString('latin1', start, this.at - 1)), 'latin1');
  }

  private hexString(): Buffer {
    const { bytes, at: start } = this;
    const end = bytes.indexOf('>', start);
    if (end < 0) throw damagedPdf(`the string at byte ${start} has no end`);
    this.at = end + 1;
    return fromHex(bytes.toString('latin1', start, end));
  }

  private regularCharacters(): string {
    const { bytes, at: start } = this;
    while (this.at < bytes.length && !WHITE.has(bytes[this.at]) && !DELIMITERS.has(bytes[this.at])) this.at++;
    return bytes.toString('latin1', start, this.at);
  }

  private skipSpace(): void {
    const { bytes } = this;
    let isInComment = false;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === PERCENT) isInComment = true;
      else if (byte === LINE_FEED || byte === RETURN) isInComment = false;
      else if (!isInComment && !WHITE.has(byte)) return;
    }
  }
}

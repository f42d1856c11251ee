// The character classes of XML 1.0, fifth edition, §2.2 and §2.3.

export const enum Byte {
  Null = 0,
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  OpenParenthesis = 0x28,
  CloseParenthesis = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Hyphen = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerA = 0x61,
  LowerF = 0x66,
  LowerU = 0x75,
  LowerX = 0x78,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
  FirstNonAscii = 0x80,
}

/** 1 for a byte that may be part of a name. Every byte past ASCII may: a name is checked when first decoded. */
export const NAME_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= Byte.FirstNonAscii || /[\w:.-]/.test(String.fromCharCode(byte))),
);

export const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
export const NAME_REST = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;
/** The source of a pattern for the `u` flag. */
export const NC_NAME = `[${NAME_START}][${NAME_REST}]*`;

export const NAME_TOKEN = new RegExp(`^[${NAME_REST}:]+$`, 'u');
export const NAME = new RegExp(`^[:${NAME_START}][${NAME_REST}:]*$`, 'u');
export const QUALIFIED_NAME = new RegExp(`^${NC_NAME}(?::${NC_NAME})?$`, 'u');

export function isSpace(byte: number): boolean {
  return byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Tab || byte === Byte.Return;
}

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

/** The value of a hexadecimal digit, or -1. */
export function hexValue(byte: number): number {
  if (isDigit(byte)) return byte - Byte.Zero;
  const lower = byte | 0x20;
  return lower >= Byte.LowerA && lower <= Byte.LowerF ? lower - Byte.LowerA + 10 : -1;
}

export const NOT_XML_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function isCharacter(codePoint: number): boolean {
  if (codePoint < Byte.Space) return isSpace(codePoint);
  if (codePoint < 0xd800) return true;
  return (codePoint >= 0xe000 && codePoint <= 0xfffd) || (codePoint >= 0x10000 && codePoint <= 0x10ffff);
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Such as U+001B. */
export function codePointLabel(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Writes a character as UTF-8, and returns the offset past it. */
export function writeCodePoint(target: Uint8Array, offset: number, codePoint: number): number {
  if (codePoint < Byte.FirstNonAscii) {
    target[offset] = codePoint;
    return offset + 1;
  }
  const continuations = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
  target[offset++] = (0xff80 >> continuations) | (codePoint >> (6 * continuations));
  for (let shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
    target[offset++] = 0x80 | ((codePoint >> shift) & 0x3f);
  }
  return offset;
}

/** Whether the ASCII `text` stands at `offset`. */
export function hasTextAt(bytes: Uint8Array, offset: number, text: string): boolean {
  if (offset + text.length > bytes.length) return false;
  for (let index = 0; index < text.length; index++) {
    if (bytes[offset + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

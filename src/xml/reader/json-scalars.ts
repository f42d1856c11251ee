// JSON's strings and numbers (RFC 8259 §6, §7), straight into the store's text.

import { nodes } from '../tree.js';
import { Byte, hexValue, isCharacter, isDigit, writeCodePoint } from './characters.js';
import type { Scanner } from './scanner.js';
import { appendBytes } from './store.js';

const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }).map(
    ([letter, character]) => [letter.charCodeAt(0), character.charCodeAt(0)],
  ),
);

/** U+FFFE and U+FFFF start with these bytes, as U+FFFD does. */
const NONCHARACTER_LEAD = [0xef, 0xbf];
const REPLACEMENT_CHARACTER = 0xfffd;

/** The UTF-16 code unit of the `\uXXXX` at `offset`, or -1. */
function escapedUnitAt(bytes: Buffer, offset: number): number {
  if (bytes[offset] !== Byte.Backslash || bytes[offset + 1] !== Byte.LowerU) return -1;
  let unit = 0;
  for (let at = offset + 2; at < offset + 6 && unit >= 0; at++) unit = (unit << 4) | hexValue(bytes[at]);
  return unit;
}

/** From the backslash. Returns a code point, or half of a surrogate pair that lacks the other. */
function readEscape(scanner: Scanner): number {
  const { bytes, pos } = scanner;
  const simple = ESCAPES.get(bytes[pos + 1]);
  if (simple !== undefined) {
    scanner.pos += 2;
    return simple;
  }
  const unit = escapedUnitAt(bytes, pos);
  if (unit < 0) scanner.fail('This is not one of the escapes of JSON. For a backslash itself, write two.');
  scanner.pos += 6;
  const isHighSurrogate = unit >= 0xd800 && unit <= 0xdbff;
  const low = isHighSurrogate ? escapedUnitAt(bytes, scanner.pos) : -1;
  if (low < 0xdc00 || low > 0xdfff) return unit;
  scanner.pos += 6;
  return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
}

/** From the opening quote. Characters that XML cannot hold become U+FFFD, as json-to-xml has it. */
export function readJsonString(scanner: Scanner): void {
  const { bytes } = scanner;
  const { text } = nodes;
  const start = scanner.pos;
  let length = nodes.textLength;
  let pos = start + 1;
  for (let byte = bytes[pos]; byte !== Byte.Quote; byte = bytes[pos]) {
    if (byte === Byte.Backslash) {
      scanner.pos = pos;
      const character = readEscape(scanner);
      length = writeCodePoint(text, length, isCharacter(character) ? character : REPLACEMENT_CHARACTER);
      pos = scanner.pos;
    } else if (
      byte === NONCHARACTER_LEAD[0] &&
      bytes[pos + 1] === NONCHARACTER_LEAD[1] &&
      bytes[pos + 2] > 0xbd
    ) {
      length = writeCodePoint(text, length, REPLACEMENT_CHARACTER);
      pos += 3;
    } else if (byte >= Byte.Space) {
      text[length++] = byte;
      pos++;
    } else if (pos >= scanner.source.length) scanner.fail('This string is never closed.', start);
    else scanner.fail('A line break or control character in a string must be escaped.', pos);
  }
  scanner.pos = pos + 1;
  nodes.textLength = length;
}

function skipDigits(scanner: Scanner): void {
  if (!isDigit(scanner.peek())) scanner.failExpecting('a digit');
  while (isDigit(scanner.peek())) scanner.pos++;
}

/** A number is kept as it is written. */
export function readJsonNumber(scanner: Scanner): void {
  const start = scanner.pos;
  scanner.skip('-');
  if (!scanner.skip('0')) skipDigits(scanner);
  if (scanner.skip('.')) skipDigits(scanner);
  if (scanner.skip('e') || scanner.skip('E')) {
    if (!scanner.skip('+')) scanner.skip('-');
    skipDigits(scanner);
  }
  appendBytes(scanner.bytes, start, scanner.pos);
}

// The small constructs that occur both in content and in a DTD.

import { Byte, hasTextAt, hexValue, isCharacter, isDigit, isSpace } from './characters.js';
import type { RawName } from './raw-names.js';
import type { Scanner } from './scanner.js';

/** XML 1.0 §2.5, from past `<!--`. Returns the offset at which the comment's text ends. */
export function skipComment(scanner: Scanner): number {
  const end = scanner.skipPast('--', 'comment');
  if (!scanner.skip('>')) scanner.fail('A comment must not hold "--".', end);
  return end;
}

/** §2.6, from past `<?` to the start of the instruction's text. */
export function readInstructionTarget(scanner: Scanner): RawName {
  const start = scanner.pos;
  const target = scanner.readColonlessName('the target of a processing instruction');
  if (target.length === 3 && target.text.toLowerCase() === 'xml') {
    scanner.fail(
      'An XML declaration must come first in its file, and start with "<?xml version".',
      start - 2,
    );
  }
  if (!scanner.skipSpace() && !scanner.sees('?>')) scanner.failExpecting('white space or "?>"');
  return target;
}

/** Returns the offset at which the instruction's text ends. */
export function skipInstructionText(scanner: Scanner): number {
  return scanner.skipPast('?>', 'processing instruction');
}

/** §4.1, from `&#`. Returns the code point. */
export function readCharacterReference(scanner: Scanner): number {
  const { bytes, pos: start } = scanner;
  const radix = bytes[start + 2] === Byte.LowerX ? 16 : 10;
  const firstDigit = start + (radix === 16 ? 3 : 2);
  let pos = firstDigit;
  let codePoint = 0;
  for (; ; pos++) {
    const digit = hexValue(bytes[pos]);
    if (digit < 0 || digit >= radix) break;
    codePoint = Math.min(codePoint * radix + digit, 0x110000);
  }
  if (pos === firstDigit || bytes[pos] !== Byte.Semicolon) {
    scanner.fail('A character reference must look like "&#169;" or "&#xA9;".', start);
  }
  if (!isCharacter(codePoint))
    scanner.fail('This reference names a character that XML does not allow.', start);
  scanner.pos = pos + 1;
  return codePoint;
}

/** §4.1, from `&` or `%`. */
export function readReferenceName(scanner: Scanner): RawName {
  const start = scanner.pos++;
  const name = scanner.seesNameByte() ? scanner.readName('an entity name') : undefined;
  if (name !== undefined && scanner.skip(';')) return name;
  const [sign, escape] = scanner.bytes[start] === Byte.Percent ? ['%', '&#37;'] : ['&', '&amp;'];
  scanner.fail(
    `"${sign}" must start a reference that ends in ";". For the sign itself, write "${escape}".`,
    start,
  );
}

export function seesDeclaration(scanner: Scanner): boolean {
  return scanner.sees('<?xml') && isSpace(scanner.bytes[scanner.pos + '<?xml'.length]);
}

/** Steps over ` name="` if it stands here, and returns the quote; else 0. */
function openPseudoAttribute(scanner: Scanner, name: string): number {
  const start = scanner.pos;
  if (!scanner.skipSpace() || !scanner.skip(name)) {
    scanner.pos = start;
    return 0;
  }
  scanner.skipSpace();
  scanner.expect('=');
  scanner.skipSpace();
  return scanner.openQuote('a value');
}

function closePseudoAttribute(scanner: Scanner, quote: number): void {
  if (scanner.peek() !== quote) scanner.failExpecting('the closing quote');
  scanner.pos++;
}

/** Every 1.x is read as 1.0 (§2.8). */
function skipVersion(scanner: Scanner): void {
  if (!hasTextAt(scanner.bytes, scanner.pos, '1.') || !isDigit(scanner.bytes[scanner.pos + 2])) {
    scanner.fail('The XML version must be "1.0".');
  }
  scanner.pos += 2;
  while (isDigit(scanner.peek())) scanner.pos++;
}

function skipEncodingName(scanner: Scanner): void {
  if (scanner.peek() <= Byte.Nine || scanner.sees('_')) scanner.failExpecting('the name of an encoding');
  while (scanner.seesNameByte() && scanner.peek() !== Byte.Colon) scanner.pos++;
}

/** The XML declaration (§2.8) or an entity's text declaration (§4.3.1). Returns whether it says standalone. */
export function readDeclaration(scanner: Scanner, kind: 'document' | 'entity'): boolean {
  scanner.expect('<?xml');
  let isStandalone = false;
  let quote = openPseudoAttribute(scanner, 'version');
  if (quote !== 0) {
    skipVersion(scanner);
    closePseudoAttribute(scanner, quote);
  } else if (kind === 'document') scanner.fail('An XML declaration must start with version="1.0".');

  quote = openPseudoAttribute(scanner, 'encoding');
  if (quote !== 0) {
    skipEncodingName(scanner);
    closePseudoAttribute(scanner, quote);
  } else if (kind === 'entity') scanner.fail('The declaration of an external entity must name its encoding.');

  quote = kind === 'document' ? openPseudoAttribute(scanner, 'standalone') : 0;
  if (quote !== 0) {
    isStandalone = scanner.skip('yes');
    if (!isStandalone && !scanner.skip('no')) scanner.failExpecting('"yes" or "no"');
    closePseudoAttribute(scanner, quote);
  }
  scanner.skipSpace();
  scanner.expect('?>');
  return isStandalone;
}

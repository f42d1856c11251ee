// Attribute-value normalization (XML 1.0 §3.3.3), straight into the store's text.

import { nodes } from '../tree.js';
import { Byte, isSpace } from './characters.js';
import type { Entities } from './entities.js';
import { VALUE_RUN } from './runs.js';
import type { Scanner } from './scanner.js';

function readRestOfValue(scanner: Scanner, entities: Entities, quote: number): void {
  const { depth } = scanner;
  for (;;) {
    const byte = scanner.runs.copy(VALUE_RUN);
    if (byte === quote && scanner.depth === depth) return;
    if (byte === Byte.Ampersand) entities.followReference('attribute');
    else if (isSpace(byte) || scanner.seesQuote()) {
      nodes.text[nodes.textLength++] = isSpace(byte) ? Byte.Space : byte;
      scanner.pos++;
    } else if (byte === Byte.Less) {
      scanner.fail('An attribute value must not hold "<". Write "&lt;", or add the missing quote.');
    } else if (scanner.atEnd && scanner.depth > depth) entities.leave();
    else scanner.failExpecting('the closing quote');
  }
}

/** From the opening quote to past the closing one. */
export function readAttributeValue(scanner: Scanner, entities: Entities): void {
  const quote = scanner.openQuote('an attribute value');
  if (scanner.runs.copy(VALUE_RUN) !== quote) readRestOfValue(scanner, entities, quote);
  scanner.pos++;
}

/** The further step for a value that is not CDATA: trims the value just read, and joins its runs of spaces. */
export function collapseSpaces(): void {
  const { text, textLength } = nodes;
  const start = nodes.offset[nodes.count];
  let length = start;
  for (let at = start; at < textLength; at++) {
    if (text[at] !== Byte.Space || (length > start && text[length - 1] !== Byte.Space))
      text[length++] = text[at];
  }
  nodes.textLength = length > start && text[length - 1] === Byte.Space ? length - 1 : length;
}

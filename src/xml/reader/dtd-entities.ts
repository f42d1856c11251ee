// Entity and notation declarations (XML 1.0 §4.2, §4.7).

import { type DocumentFacts, nodes } from '../tree.js';
import { Byte, isCharacter, writeCodePoint } from './characters.js';
import type { DtdScanner } from './dtd-scanner.js';
import { Entity, uriOf } from './entities.js';
import { readCharacterReference, readReferenceName } from './markup.js';
import { appendBytes, takePendingText } from './store.js';

/**
 * §4.5: characters and parameter entities are expanded now, general entities when the text is used. Nothing if a part
 * of it is missing.
 */
function readReplacementText(dtd: DtdScanner): string | undefined {
  const { scanner } = dtd;
  const quote = scanner.openQuote('the text of the entity');
  const { depth } = scanner;
  let isWhole = true;
  for (let byte = scanner.peek(); byte !== quote || scanner.depth > depth; byte = scanner.peek()) {
    const start = scanner.pos;
    if (byte === Byte.Percent) {
      if (!dtd.followReference()) isWhole = false;
    } else if (byte === Byte.Ampersand && scanner.sees('&#')) {
      nodes.textLength = writeCodePoint(nodes.text, nodes.textLength, readCharacterReference(scanner));
    } else if (byte === Byte.Ampersand) {
      readReferenceName(scanner);
      appendBytes(scanner.bytes, start, scanner.pos);
    } else if (isCharacter(byte)) nodes.text[nodes.textLength++] = scanner.bytes[scanner.pos++];
    else if (scanner.atEnd && scanner.depth > depth) dtd.entities.leave();
    else scanner.failExpecting('the closing quote');
  }
  scanner.pos++;
  const text = takePendingText();
  return isWhole ? text : undefined;
}

/** From past `<!ENTITY`. */
export function readEntityDeclaration(dtd: DtdScanner, facts: DocumentFacts): void {
  const { scanner } = dtd;
  const base = scanner.locate().uri;
  const isDeclaredOutside = scanner.depth > 0;
  dtd.requireSpace();
  const isParameter = scanner.skip('%');
  if (isParameter) dtd.requireSpace();
  const name = scanner.readColonlessName('an entity name').text;
  dtd.requireSpace();

  const definition = scanner.seesQuote() ? readReplacementText(dtd) : dtd.readExternalId(base);
  if (definition === undefined) return dtd.endDeclaration();

  const entity = new Entity(`${isParameter ? '%' : '&'}${name};`, definition);
  entity.isDeclaredOutside = isDeclaredOutside;
  const isExternal = typeof definition !== 'string';
  if (isExternal && !isParameter && dtd.skipSpace() && scanner.skip('NDATA')) {
    dtd.requireSpace();
    scanner.readName('a notation name');
    entity.isUnparsed = true;
  }
  dtd.endDeclaration();

  const isFirstDeclaration = dtd.entities.declare(entity);
  if (isFirstDeclaration && isExternal && entity.isUnparsed) {
    facts.unparsedEntities ??= new Map();
    facts.unparsedEntities.set(name, uriOf(definition) ?? definition.systemId);
    if (definition.publicId !== undefined) {
      facts.publicIds ??= new Map();
      facts.publicIds.set(name, definition.publicId);
    }
  }
}

/** From past `<!NOTATION`. */
export function skipNotationDeclaration(dtd: DtdScanner): void {
  dtd.requireSpace();
  dtd.scanner.readColonlessName('a notation name');
  dtd.requireSpace();
  dtd.readExternalId(dtd.scanner.locate().uri, true);
  dtd.endDeclaration();
}

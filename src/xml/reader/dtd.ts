// The document type declaration and its two subsets (XML 1.0 §2.8).

import type { DocumentFacts } from '../tree.js';
import { Byte, isCharacter } from './characters.js';
import { type AttributeLists, readAttributeListDeclaration, readElementDeclaration } from './dtd-elements.js';
import { readEntityDeclaration, skipNotationDeclaration } from './dtd-entities.js';
import { DtdScanner, MISSING_PART } from './dtd-scanner.js';
import { type Entities, Entity } from './entities.js';
import { readInstructionTarget, skipComment, skipInstructionText } from './markup.js';
import type { Scanner } from './scanner.js';

/** §3.4, from past the section's opening bracket. */
function skipIgnoredSection(scanner: Scanner): void {
  for (let open = 1; open > 0;) {
    if (scanner.skip('<![')) open++;
    else if (scanner.skip(']]>')) open--;
    else if (isCharacter(scanner.peek())) scanner.pos++;
    else scanner.failExpecting('"]]>"');
  }
}

/** From past `<![`. Returns whether the section is included, and so still open. */
function startConditionalSection(dtd: DtdScanner): boolean {
  const { scanner } = dtd;
  if (scanner.depth === 0) scanner.fail('A conditional section may stand only in an external DTD.');
  dtd.skipSpace();
  const isIncluded = scanner.skip('INCLUDE');
  if (!isIncluded && !scanner.skip('IGNORE')) scanner.failExpecting('"INCLUDE" or "IGNORE"');
  dtd.skipSpace();
  scanner.expect('[');
  if (!isIncluded) skipIgnoredSection(scanner);
  return isIncluded;
}

/** From `<`. Returns whether it leaves a conditional section open. */
function readMarkup(dtd: DtdScanner, lists: AttributeLists, facts: DocumentFacts): boolean {
  const { scanner } = dtd;
  dtd.startDeclaration();
  try {
    if (scanner.skip('<![')) return startConditionalSection(dtd);
    if (scanner.skip('<!ENTITY')) readEntityDeclaration(dtd, facts);
    else if (scanner.skip('<!ATTLIST')) readAttributeListDeclaration(dtd, lists);
    else if (scanner.skip('<!ELEMENT')) readElementDeclaration(dtd, facts);
    else if (scanner.skip('<!NOTATION')) skipNotationDeclaration(dtd);
    else if (scanner.skip('<!--')) skipComment(scanner);
    else if (scanner.skip('<?')) {
      readInstructionTarget(scanner);
      skipInstructionText(scanner);
    } else scanner.fail('Expected a declaration, such as "<!ENTITY", or the end of the DTD.');
  } catch (error) {
    if (error !== MISSING_PART) throw error;
    if (dtd.abandonDeclaration() === Byte.OpenBracket) skipIgnoredSection(scanner);
  }
  return false;
}

/** Reads to the bracket that closes the internal subset, or to the end of the external one. */
function readSubset(dtd: DtdScanner, lists: AttributeLists, facts: DocumentFacts): void {
  const { scanner, entities } = dtd;
  const { depth } = scanner;
  let openSections = 0;
  for (;;) {
    scanner.skipSpace();
    if (scanner.peek() === Byte.Less) {
      const opensSection = readMarkup(dtd, lists, facts);
      if (opensSection) openSections++;
    } else if (openSections > 0 && scanner.skip(']]>')) openSections--;
    else if (scanner.peek() === Byte.Percent) entities.followParameterReference();
    else if (scanner.atEnd && scanner.depth > depth) entities.leave();
    else break;
  }

  if (openSections > 0) scanner.failExpecting('a declaration or "]]>"');
  const isOver = depth === 0 ? scanner.depth === 0 && scanner.skip(']') : scanner.atEnd;
  if (!isOver) scanner.failExpecting('a declaration');
}

/** From past `<!DOCTYPE`. Declares the DTD's entities, and returns its attribute lists if it has any. */
export function readDoctype(
  scanner: Scanner,
  entities: Entities,
  facts: DocumentFacts,
): AttributeLists | undefined {
  const dtd = new DtdScanner(scanner, entities);
  const lists: AttributeLists = new Map();
  const start = scanner.pos;
  dtd.requireSpace();
  scanner.readName('the name of the root element');
  const externalId =
    scanner.skipSpace() && scanner.seesNameByte() ? dtd.readExternalId(facts.uri) : undefined;
  entities.hasIndirectDeclarations = externalId !== undefined;
  scanner.skipSpace();
  if (scanner.skip('[')) readSubset(dtd, lists, facts);
  scanner.skipSpace();
  scanner.expect('>');

  // The external subset is read last, so that the internal one's declarations win.
  if (externalId !== undefined && entities.enterDeclarations(new Entity('%[dtd];', externalId), start)) {
    readSubset(dtd, lists, facts);
    entities.leave();
  }
  return lists.size > 0 ? lists : undefined;
}

// Element and attribute-list declarations (XML 1.0 §3.2, §3.3). Without validation, the former only say
// where white space is no content; the latter give defaults, IDs and the way that values are normalized.

import type { DocumentFacts } from '../tree.js';
import { collapseSpaces, readAttributeValue } from './attribute-value.js';
import { Byte, NAME_TOKEN } from './characters.js';
import type { DtdScanner } from './dtd-scanner.js';
import { NameSyntax, type RawName } from './raw-names.js';
import type { Scanner } from './scanner.js';
import { takePendingText } from './store.js';

export const enum AttributeType {
  Text,
  Tokens,
  Id,
  References,
}

export interface AttributeList {
  types: Map<RawName, AttributeType>;
  defaults: { name: RawName; value: Buffer }[];
  /** The names of those declared IDREF or IDREFS. */
  references?: string[];
}

/** By the name of their element. */
export type AttributeLists = Map<RawName, AttributeList>;

const MAX_GROUP_DEPTH = 2 ** 24;
const TOKEN_TYPES = new Set(['ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS']);

function skipOccurrence(scanner: Scanner): void {
  const byte = scanner.peek();
  if (byte === Byte.Question || byte === Byte.Star || byte === Byte.Plus) scanner.pos++;
}

/** From past `#PCDATA`. */
function skipMixedContent(dtd: DtdScanner): void {
  const { scanner } = dtd;
  let hasNames = false;
  for (dtd.skipSpace(); scanner.skip('|'); dtd.skipSpace()) {
    dtd.skipSpace();
    scanner.readName('an element name');
    hasNames = true;
  }
  scanner.expect(')');
  if (!scanner.skip('*') && hasNames) scanner.failExpecting('"*"');
}

/** From past the first parenthesis. */
function skipChildren(dtd: DtdScanner): void {
  const { scanner } = dtd;
  // The separator of each open group; 0 until it has one.
  const groups = [0];
  for (;;) {
    for (dtd.skipSpace(); scanner.skip('('); dtd.skipSpace()) {
      if (groups.length === MAX_GROUP_DEPTH)
        scanner.fail(
          `Groups are nested more than ${MAX_GROUP_DEPTH} levels deep.`,
          scanner.pos,
          'document-too-large',
        );
      groups.push(0);
    }
    scanner.readName('an element name');
    skipOccurrence(scanner);
    for (dtd.skipSpace(); scanner.skip(')'); dtd.skipSpace()) {
      skipOccurrence(scanner);
      groups.pop();
      if (groups.length === 0) return;
    }
    const separator = scanner.peek();
    if (separator !== Byte.Bar && separator !== Byte.Comma) scanner.failExpecting('",", "|" or ")"');
    groups[groups.length - 1] ||= separator;
    if (groups.at(-1) !== separator) scanner.fail('A group must not mix "," and "|".');
    scanner.pos++;
  }
}

/** From past `<!ELEMENT`. */
export function readElementDeclaration(dtd: DtdScanner, facts: DocumentFacts): void {
  const { scanner } = dtd;
  dtd.requireSpace();
  const { text } = scanner.readName('an element name');
  dtd.requireSpace();
  if (scanner.skip('(')) {
    dtd.skipSpace();
    if (scanner.skip('#PCDATA')) skipMixedContent(dtd);
    else {
      skipChildren(dtd);
      facts.elementOnlyNames ??= new Set();
      facts.elementOnlyNames.add(text);
    }
  } else if (!scanner.skip('EMPTY') && !scanner.skip('ANY')) scanner.failExpecting('"EMPTY", "ANY" or "("');
  dtd.endDeclaration();
}

function skipEnumeration(dtd: DtdScanner, of: 'notations' | 'tokens'): void {
  const { scanner } = dtd;
  scanner.expect('(');
  do {
    dtd.skipSpace();
    const start = scanner.pos;
    const { text } =
      of === 'notations' ? scanner.readName('a notation name') : scanner.readToken('a name token');
    if (!NAME_TOKEN.test(text)) scanner.fail(`"${text}" is not valid as a name token.`, start);
    dtd.skipSpace();
  } while (scanner.skip('|'));
  scanner.expect(')');
}

function readAttributeType(dtd: DtdScanner): AttributeType {
  const { scanner } = dtd;
  if (scanner.sees('(')) {
    skipEnumeration(dtd, 'tokens');
    return AttributeType.Tokens;
  }
  const start = scanner.pos;
  const { text } = scanner.readName('an attribute type');
  if (text === 'CDATA') return AttributeType.Text;
  if (text === 'ID') return AttributeType.Id;
  if (text === 'IDREF' || text === 'IDREFS') return AttributeType.References;
  if (text === 'NOTATION') {
    dtd.requireSpace();
    skipEnumeration(dtd, 'notations');
  } else if (!TOKEN_TYPES.has(text)) scanner.fail(`"${text}" is not an attribute type.`, start);
  return AttributeType.Tokens;
}

function readDefault(dtd: DtdScanner, type: AttributeType): Buffer | undefined {
  const { scanner } = dtd;
  if (scanner.skip('#REQUIRED') || scanner.skip('#IMPLIED')) return undefined;
  if (scanner.skip('#FIXED')) dtd.requireSpace();
  readAttributeValue(scanner, dtd.entities);
  if (type !== AttributeType.Text) collapseSpaces();
  return Buffer.from(takePendingText());
}

/** From past `<!ATTLIST`. */
export function readAttributeListDeclaration(dtd: DtdScanner, lists: AttributeLists): void {
  const { scanner } = dtd;
  dtd.requireSpace();
  const element = scanner.readName('an element name');
  let list = lists.get(element);
  if (list === undefined) {
    list = { types: new Map(), defaults: [] };
    lists.set(element, list);
  }
  while (dtd.skipSpace() && !scanner.sees('>')) {
    const name = scanner.readName('an attribute name');
    dtd.requireSpace();
    const type = readAttributeType(dtd);
    dtd.requireSpace();
    const value = readDefault(dtd, type);
    if (list.types.has(name) || name.syntax !== NameSyntax.Qualified) continue;
    list.types.set(name, type);
    if (type === AttributeType.References) {
      list.references ??= [];
      list.references.push(name.text);
    }
    if (value !== undefined) list.defaults.push({ name, value });
  }
  scanner.expect('>');
}

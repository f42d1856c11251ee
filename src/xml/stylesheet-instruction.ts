// Associating Style Sheets with XML documents 1.0, second edition.

import { isCharacter } from './reader/characters.js';
import { replaceEach } from './replace.js';

/** An xml-stylesheet instruction that names an XSLT stylesheet. */
export interface StylesheetInstruction {
  /** As written: not yet resolved against the document's URI. */
  href: string;
  /** In lower case, without parameters. */
  type: string;
  media?: string;
  title?: string;
  alternate: boolean;
}

const XSLT_TYPES = new Set(['text/xsl', 'application/xslt+xml', 'text/xml', 'application/xml']);
/** Chromium took these for XSLT too, and an empty `href` for the document itself. */
const BROWSER_TYPES = new Set(['application/xhtml+xml', 'application/rss+xml', 'application/atom+xml']);
const PREDEFINED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const PSEUDO_ATTRIBUTE = /\s*([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;
const REFERENCE = /&(?:#(\d+)|#x([\dA-Fa-f]+)|(amp|lt|gt|quot|apos));/g;

/** An `&` that starts no reference stays as it is: generators leave them unescaped in query strings. */
function expandReferences(value: string): string {
  return replaceEach(value, REFERENCE, (reference, decimal?: string, hex?: string, name?: string) => {
    if (name !== undefined) return PREDEFINED[name];
    const codePoint = Number(decimal ?? `0x${hex}`);
    return isCharacter(codePoint) ? String.fromCodePoint(codePoint) : reference;
  });
}

/** §3. Nothing if the text is not a list of distinct pseudo-attributes. */
function parsePseudoAttributes(text: string): Map<string, string> | undefined {
  const attributes = new Map<string, string>();
  let end = 0;
  for (const [whole, name, doubleQuoted, singleQuoted] of text.matchAll(PSEUDO_ATTRIBUTE)) {
    if (attributes.has(name)) return undefined;
    attributes.set(name, expandReferences(doubleQuoted ?? singleQuoted));
    end += whole.length;
  }
  return text.slice(end).trim() === '' ? attributes : undefined;
}

/** Reads the text of an xml-stylesheet instruction. Nothing if it is broken, or names another kind of stylesheet. */
export function parseStylesheetInstruction(
  text: string,
  browserRules = false,
): StylesheetInstruction | undefined {
  const attributes = parsePseudoAttributes(text);
  const href = attributes?.get('href')?.trim() ?? '';
  const type = attributes?.get('type')?.split(';', 1)[0].trim().toLowerCase() ?? '';
  const namesXslt = XSLT_TYPES.has(type)
    ? browserRules || href !== ''
    : browserRules && BROWSER_TYPES.has(type);
  if (attributes === undefined || !namesXslt) return undefined;
  const instruction: StylesheetInstruction = { href, type, alternate: attributes.get('alternate') === 'yes' };
  for (const name of ['media', 'title'] as const) {
    if (attributes.has(name)) instruction[name] = attributes.get(name);
  }
  return instruction;
}

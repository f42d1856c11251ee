// Reads one file of OASIS XML Catalogs 1.1.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { childElements } from '../xml/children.js';
import { parseXml } from '../xml/parse.js';
import { normalizedPublicId } from '../xml/public-id.js';
import { ownText } from '../xml/string-value.js';
import { contentStart, nameOf, withTrees } from '../xml/tree.js';
import { findOnDisk } from './disk/folder.js';

export interface CatalogEntry {
  kind: 'exact' | 'rewrite' | 'suffix' | 'delegate' | 'next';
  /** Whether it is for public identifiers. As in libxml2, system identifiers and URIs are one. */
  isPublic: boolean;
  /** The identifier, or the part of one, that it applies to. */
  key: string;
  target: string;
}

/** By element: its kind, and the attributes with its key and its target. */
const FORMS = new Map<string, [CatalogEntry['kind'], string | undefined, string]>([
  ['public', ['exact', 'publicId', 'uri']],
  ['system', ['exact', 'systemId', 'uri']],
  ['uri', ['exact', 'name', 'uri']],
  ['rewriteSystem', ['rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['rewriteURI', ['rewrite', 'uriStartString', 'rewritePrefix']],
  ['systemSuffix', ['suffix', 'systemIdSuffix', 'uri']],
  ['uriSuffix', ['suffix', 'uriSuffix', 'uri']],
  ['delegatePublic', ['delegate', 'publicIdStartString', 'catalog']],
  ['delegateSystem', ['delegate', 'systemIdStartString', 'catalog']],
  ['delegateURI', ['delegate', 'uriStartString', 'catalog']],
  ['nextCatalog', ['next', undefined, 'catalog']],
]);

/** What an element inherits. */
interface Scope {
  base: string;
  prefer: string;
}

function attributesOf(element: number): Map<string, string> {
  const attributes = new Map<string, string>();
  for (let attribute = element + 1; attribute < contentStart(element); attribute++) {
    attributes.set(nameOf(attribute).lexical, ownText(attribute));
  }
  return attributes;
}

function entryOf(local: string, attributes: Map<string, string>, scope: Scope): CatalogEntry | undefined {
  const [kind, keyName, targetName] = FORMS.get(local)!;
  const key = keyName === undefined ? '' : attributes.get(keyName);
  const reference = attributes.get(targetName);
  const target = reference === undefined ? undefined : URL.parse(reference, scope.base)?.href;
  if (key === undefined || target === undefined) return undefined;

  if (keyName?.startsWith('publicId')) {
    // §4.1.1: such an entry is for a reference without a system identifier, and XML has none of those.
    return scope.prefer === 'system'
      ? undefined
      : { kind, isPublic: true, key: normalizedPublicId(key), target };
  }
  // References are absolute and normalized by the time that they are looked up.
  if (kind !== 'exact') return { kind, isPublic: false, key, target };
  return URL.canParse(key)
    ? { kind, isPublic: false, key: new URL(key).href, target }
    : { kind: 'suffix', isPublic: false, key: `/${encodeURI(key)}`, target };
}

function entriesIn(parent: number, outer: Scope): CatalogEntry[] {
  return childElements(parent).flatMap((element) => {
    const attributes = attributesOf(element);
    const scope = {
      base: URL.parse(attributes.get('xml:base') ?? '', outer.base)?.href ?? outer.base,
      prefer: attributes.get('prefer') ?? outer.prefer,
    };
    const { local } = nameOf(element);
    return FORMS.has(local) ? (entryOf(local, attributes, scope) ?? []) : entriesIn(element, scope);
  });
}

/** Nothing if it is missing, or is no local file. Throws an ApplyXsltError if it is not well-formed. */
export function readCatalogFile(uri: string): CatalogEntry[] | undefined {
  const found = uri.startsWith('file:///') ? findOnDisk(fileURLToPath(uri)) : undefined;
  if (!found?.stats.isFile()) return undefined;
  const bytes = readFileSync(found.path);
  return withTrees(() => entriesIn(parseXml({ uri, bytes }).root, { base: uri, prefer: 'public' }));
}

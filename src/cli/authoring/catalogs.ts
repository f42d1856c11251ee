// OASIS XML Catalogs 1.1, through which DocBook and others find the installed copy of what they name by URL.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseXml } from '../../xml/parse.js';
import { ownText } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes, withTrees } from '../../xml/tree.js';
import { isSystemError } from './diagnostics.js';

interface Entry {
  kind: 'exact' | 'rewrite' | 'suffix' | 'delegate' | 'next';
  /** The URL, or the part of one, that it applies to. */
  key: string;
  target: string;
}

/** By element: its kind, and the attributes with its key and target. As in libxml2, system ids and URIs are one. */
const FORMS = new Map<string, [Entry['kind'], string, string]>([
  ['system', ['exact', 'systemId', 'uri']],
  ['uri', ['exact', 'name', 'uri']],
  ['rewriteSystem', ['rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['rewriteURI', ['rewrite', 'uriStartString', 'rewritePrefix']],
  ['systemSuffix', ['suffix', 'systemIdSuffix', 'uri']],
  ['uriSuffix', ['suffix', 'uriSuffix', 'uri']],
  ['delegateSystem', ['delegate', 'systemIdStartString', 'catalog']],
  ['delegateURI', ['delegate', 'uriStartString', 'catalog']],
  ['nextCatalog', ['next', '', 'catalog']],
]);

function* entriesIn(parent: number, outerBase: string): Generator<Entry> {
  for (let element = contentStart(parent); element < nodes.end[parent]; element = nodes.end[element]) {
    if (kindOf(element) !== NodeKind.Element) continue;
    const attributes = new Map<string, string>();
    for (let attribute = contentStart(element) - 1; attribute > element; attribute--) {
      attributes.set(nameOf(attribute).lexical, ownText(attribute));
    }
    const base = URL.parse(attributes.get('xml:base') ?? '', outerBase)?.href ?? outerBase;
    const form = FORMS.get(nameOf(element).local);
    if (form === undefined) {
      yield* entriesIn(element, base);
      continue;
    }
    const [kind, key, target] = [form[0], attributes.get(form[1]), attributes.get(form[2])];
    if (target === undefined || !URL.canParse(target, base) || (key === undefined && kind !== 'next'))
      continue;
    yield { kind, key: key ?? '', target: new URL(target, base).href };
  }
}

/** A catalog that is missing, or is no local file, counts as empty (§8). */
function readCatalog(uri: string): Entry[] {
  if (!uri.startsWith('file:///')) return [];
  try {
    const bytes = readFileSync(new URL(uri));
    return withTrees(() => [...entriesIn(parseXml({ uri, bytes }).root, uri)]);
  } catch (error) {
    if (isSystemError(error)) return [];
    throw error;
  }
}

export class Catalogs {
  private readonly catalogs: string[];
  private readonly entries = new Map<string, Entry[]>();

  /** Takes paths or URLs, separated by spaces. */
  constructor(catalogs = '/etc/xml/catalog') {
    this.catalogs = (catalogs.match(/\S+/g) ?? []).map((name) =>
      name.startsWith('file:') ? new URL(name).href : pathToFileURL(name).href,
    );
  }

  /** Gives the URL itself if no catalog lists it. */
  localCopyOf(uri: string): string {
    return uri.startsWith('file:') ? uri : (this.find(uri, this.catalogs, new Set()) ?? uri);
  }

  /** §7.2.2. */
  private find(uri: string, catalogs: string[], visited: Set<string>): string | undefined {
    for (const catalog of catalogs) {
      if (visited.has(catalog)) continue;
      visited.add(catalog);
      if (!this.entries.has(catalog)) this.entries.set(catalog, readCatalog(catalog));
      const longestFirst = (wanted: Entry['kind'], matches: (key: string) => boolean): Entry[] =>
        this.entries
          .get(catalog)!
          .filter(({ kind, key }) => kind === wanted && matches(key))
          .sort((a, b) => b.key.length - a.key.length);
      const isPrefix = (key: string): boolean => uri.startsWith(key);

      const [exact] = longestFirst('exact', (key) => uri === key);
      if (exact !== undefined) return exact.target;
      const [rewrite] = longestFirst('rewrite', isPrefix);
      if (rewrite !== undefined) return rewrite.target + uri.slice(rewrite.key.length);
      const [suffix] = longestFirst('suffix', (key) => uri.endsWith(key));
      if (suffix !== undefined) return suffix.target;
      const delegates = longestFirst('delegate', isPrefix);
      const further = delegates.length > 0 ? delegates : longestFirst('next', isPrefix);
      const found = this.find(
        uri,
        further.map(({ target }) => target),
        visited,
      );
      if (found !== undefined || delegates.length > 0) return found;
    }
    return undefined;
  }
}

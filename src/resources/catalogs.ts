// OASIS XML Catalogs 1.1, through which DocBook, DITA and others find the installed copy of what they name.

import { pathToFileURL } from 'node:url';
import { ApplyXsltError } from '../errors.js';
import { publicIdOfUrn } from '../xml/public-id.js';
import { type CatalogEntry, readCatalogFile } from './catalog-file.js';

function uriOf(name: string): string {
  return name.startsWith('file:') ? new URL(name).href : pathToFileURL(name).href;
}

/** All their files are read at once, since a look-up may come in the middle of another parse. */
export class Catalogs {
  private readonly entries = new Map<string, CatalogEntry[]>();

  private constructor(private readonly roots: string[]) {
    for (const uri of roots) this.load(uri);
  }

  /** Takes paths or file: URLs. Each must exist. */
  static named(names: readonly string[]): Catalogs {
    const catalogs = new Catalogs(names.map(uriOf));
    const missing = names.find((name) => !catalogs.entries.has(uriOf(name)));
    if (missing === undefined) return catalogs;
    throw new ApplyXsltError('not-found', `The catalog ${missing} does not exist.`);
  }

  /** Takes the value of XML_CATALOG_FILES. As for xsltproc, one that is missing counts as empty. */
  static listedIn(variable: string): Catalogs {
    return new Catalogs((variable.match(/\S+/g) ?? []).map(uriOf));
  }

  /** The file: URLs of the folders in which entries say that resources are. */
  get folders(): string[] {
    const targets = [...this.entries.values()]
      .flat()
      .filter(({ kind, target }) => kind !== 'next' && kind !== 'delegate' && target.startsWith('file:///'))
      .map(({ kind, target }) => (kind === 'rewrite' ? target : new URL('./', target).href));
    return [...new Set(targets)];
  }

  /** Where the resource really is, if a catalog says. A public identifier is given as a URN. */
  lookUp(uri: string): string | undefined {
    const publicId = publicIdOfUrn(uri);
    return this.find(publicId ?? uri, publicId !== undefined, this.roots, new Set());
  }

  private load(uri: string): void {
    const entries = this.entries.has(uri) ? undefined : readCatalogFile(uri);
    if (entries === undefined) return;
    this.entries.set(uri, entries);
    for (const { kind, target } of entries) if (kind === 'next' || kind === 'delegate') this.load(target);
  }

  /** §7.1.2 and §7.2.2. */
  private find(
    name: string,
    isPublic: boolean,
    catalogs: string[],
    visited: Set<string>,
  ): string | undefined {
    for (const catalog of catalogs) {
      if (visited.has(catalog)) continue;
      visited.add(catalog);
      const entries = this.entries.get(catalog) ?? [];
      const longestFirst = (
        wanted: CatalogEntry['kind'],
        matches: (key: string) => boolean,
      ): CatalogEntry[] =>
        entries
          .filter((entry) => entry.kind === wanted && entry.isPublic === isPublic && matches(entry.key))
          .sort((one, other) => other.key.length - one.key.length);
      const isPrefix = (key: string): boolean => name.startsWith(key);

      const [exact] = longestFirst('exact', (key) => name === key);
      if (exact !== undefined) return exact.target;
      const [rewrite] = longestFirst('rewrite', isPrefix);
      if (rewrite !== undefined) return URL.parse(rewrite.target + name.slice(rewrite.key.length))?.href;
      const [suffix] = longestFirst('suffix', (key) => name.endsWith(key));
      if (suffix !== undefined) return suffix.target;

      const delegates = longestFirst('delegate', isPrefix);
      const further = delegates.length > 0 ? delegates : entries.filter(({ kind }) => kind === 'next');
      const found = this.find(
        name,
        isPublic,
        further.map(({ target }) => target),
        visited,
      );
      if (found !== undefined || delegates.length > 0) return found;
    }
    return undefined;
  }
}

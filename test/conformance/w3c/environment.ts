// The files, resources and collections that a case may read.

import type { Resolver } from '#dist/engines/engine.js';
import type { Resource } from '#dist/xml/input.js';
import { parseXml } from '#dist/xml/parse.js';
import { fileResolver } from '../../support/file-transform.js';
import type { Entry } from './catalog.js';

export const DEFAULT_COLLECTION = 'urn:conformance:default-collection';

const CASE_BLIND = /http:\/\/www\.w3\.org\/(2010\/09\/qt-fots-catalog|xslts)\/collation\/caseblind/g;

/** The catalogs let a processor that cannot bind their collation's URI put one of its own in its place. */
export function withOurCollations(text: string) {
  return text.replace(
    CASE_BLIND,
    'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive',
  );
}

/** Where a source is read from. One that is written in the catalog has the catalog's base URI. */
export function sourceResource(source: Entry): Resource {
  const content = source.first('content');
  if (content !== undefined) return { uri: source.baseUri, bytes: content.bytes(), charset: 'utf-8' };
  return { uri: source.uri('uri') ?? source.uri('file')!, bytes: source.bytes() };
}

function collectionResource(collection: Entry): Resource {
  const members = collection
    .all('source')
    .map((source) => `<doc href="${source.uri('uri') ?? source.uri('file')}"/>`);
  const uri = collection.attributes.uri ? collection.uri('uri')! : DEFAULT_COLLECTION;
  return { uri, bytes: Buffer.from(`<collection>${members.join('')}</collection>`) };
}

export class Environment implements Resolver {
  private readonly mapped = new Map<string, () => Resource>();

  constructor(private readonly entries: Entry[]) {
    for (const entry of [
      ...entries,
      ...this.all('collection').flatMap((collection) => collection.children),
    ]) {
      const uri = entry.uri('uri');
      if (entry.name === 'collection')
        this.mapped.set(collectionResource(entry).uri, () => collectionResource(entry));
      else if (uri === undefined || uri.includes('#')) continue;
      else if (entry.name === 'source') this.mapped.set(uri, () => sourceResource(entry));
      else if (entry.name === 'resource' && entry.attributes.file !== undefined) {
        this.mapped.set(uri, () => ({ uri, bytes: entry.bytes(), charset: entry.attributes.encoding }));
      }
    }
  }

  all(name: string) {
    return this.entries.filter((entry) => entry.name === name);
  }

  get defaultCollection() {
    return this.mapped.has(DEFAULT_COLLECTION) ? DEFAULT_COLLECTION : undefined;
  }

  readonly read = (uri: string, purpose?: string): Resource | undefined => {
    if (purpose === 'listing') return undefined;
    const resource = this.mapped.get(uri)?.() ?? fileResolver.read(uri, 'text');
    if (resource === undefined || !(resource.bytes as Buffer).includes('/caseblind')) return resource;
    return {
      ...resource,
      bytes: Buffer.from(withOurCollations((resource.bytes as Buffer).toString('latin1')), 'latin1'),
    };
  };

  parse(resource: Resource) {
    return parseXml(resource, { readEntity: this.read });
  }

  readonly document = (uri: string) => {
    const resource = this.read(uri);
    return resource && this.parse(resource);
  };
}

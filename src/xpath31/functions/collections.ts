// fn:collection and fn:uri-collection (Functions and Operators 3.1, §14.6). What a URI names is left to the
// implementation. As in Saxon, it is a folder, with options in the query, or a catalog of documents.

import { fail, quoted, XPathError } from '../../xdm/errors.js';
import { anyUri, type Item, type Sequence } from '../../xdm/items.js';
import { effectiveBaseUri } from '../../xml/base-uri.js';
import { childElements } from '../../xml/children.js';
import { attributeOf, typeNamed } from '../../xml/navigation.js';
import { percentDecode } from '../../xml/platform.js';
import { stringValue } from '../../xml/string-value.js';
import { nameOf, NodeKind } from '../../xml/tree.js';
import { type CallSite, defineAt, PURE } from './definition.js';
import { absoluteUri, failMissing, withoutFragment } from './documents.js';
import { parseJson } from './json.js';
import { readText } from './texts.js';

const ON_ERROR = ['fail', 'warning', 'ignore'] as const;

/** `recurse` has been heeded before the others are read, and the rest of Saxon's change nothing here. */
const IGNORED_OPTIONS =
  /^(recurse=(yes|no|true|false)|stable=.*|parser=.*|validation=(strip|preserve)|(xinclude|metadata|unparsed)=(no|false))$/;

interface FolderOptions {
  /** For a file's name, without its folder. */
  pattern?: RegExp;
  onError: (typeof ON_ERROR)[number];
  contentType?: string;
}

interface Collection extends Partial<Pick<FolderOptions, 'onError' | 'contentType'>> {
  uris: string[];
  isFolder: boolean;
}

function wholeMatch(source: string, written: string): RegExp {
  try {
    return new RegExp(`^(?:${source})$`, 'su');
  } catch {
    return fail('FODC0004', `${quoted(written)} is not a pattern for the names of files.`);
  }
}

/** As in Saxon, a glob may also have choices and classes, such as `*.(xml|xhtml)`. */
function sourceOfGlob(glob: string): string {
  return glob
    .replace(/[.+^${}\\]/g, '\\$&')
    .replaceAll('[\\^', '[^')
    .replaceAll('?', '.')
    .replaceAll('*', '.*');
}

function folderOptionsOf(query: string): FolderOptions {
  const options: FolderOptions = { onError: 'fail' };
  for (const written of query.split(/[;&]/).filter(Boolean)) {
    const option = percentDecode(written);
    const [, name, value = ''] = /^([^=]*)(?:=(.*))?$/s.exec(option)!;
    const onError = ON_ERROR.find((word) => word === value);
    if (name === 'select') options.pattern = wholeMatch(sourceOfGlob(value), value);
    else if (name === 'match') options.pattern = wholeMatch(value, value);
    else if (name === 'on-error' && onError !== undefined) options.onError = onError;
    else if (name === 'content-type') options.contentType = value;
    else if (!IGNORED_OPTIONS.test(option))
      fail(
        'FODC0004',
        `${quoted(option)} is not supported. A folder takes select, match, recurse, on-error and content-type.`,
      );
  }
  return options;
}

/** Nothing if the URI names no folder. */
function folderCollection(site: CallSite, address: string, query: string): Collection | undefined {
  const recurses = /(^|[;&])recurse=(yes|true)([;&]|$)/.test(query);
  const listing = site.run.listing(recurses ? `${address}?recurse` : address);
  if (listing === undefined) return undefined;
  const { pattern, onError, contentType } = folderOptionsOf(query);
  const isWanted = (uri: string): boolean =>
    pattern?.test(percentDecode(uri.slice(uri.lastIndexOf('/') + 1))) ?? true;
  return { uris: listing.filter(isWanted), isFolder: true, onError, contentType };
}

/** Such as `<collection><doc href="a.xml"/></collection>`. */
function catalogCollection(site: CallSite, reference: string): Collection {
  const catalog = site.run.document(withoutFragment(absoluteUri(reference, site.baseUri, 'FODC0004')));
  const [top] = catalog === undefined ? [] : childElements(catalog.root);
  if (top === undefined || nameOf(top).lexical !== 'collection') {
    fail(
      'FODC0002',
      `${quoted(reference)} must name a folder, or a catalog such as <collection><doc href="a.xml"/></collection>.`,
    );
  }
  const href = typeNamed(NodeKind.Attribute, '', 'href');
  const uris = childElements(top).map((entry) =>
    absoluteUri(stringValue(attributeOf(entry, href)), effectiveBaseUri(entry), 'FODC0004'),
  );
  return { uris, isFolder: false };
}

function collectionAt(site: CallSite, reference = site.run.dynamicOptions.defaultCollection): Collection {
  if (reference === undefined) fail('FODC0002', 'There is no default collection.');
  // A pattern need not be escaped as a URI's query must be.
  const [, path, query = ''] = /^([^?]*)(?:\?(.*))?$/s.exec(reference)!;
  const address = withoutFragment(absoluteUri(path || './', site.baseUri, 'FODC0004'));
  const folder = reference === '' ? undefined : folderCollection(site, address, query);
  return folder ?? catalogCollection(site, reference);
}

/** A fragment names an element by its id. */
function nodeAt(site: CallSite, uri: string): number {
  const [address, id] = uri.split('#');
  const { root, facts } = site.run.document(address) ?? failMissing(uri);
  return id ? root + (facts.ids?.get(id) ?? failMissing(uri)) : root;
}

function fileAt(site: CallSite, uri: string, contentType: string | undefined): Item | undefined {
  const isOfType = (type: string, extension: RegExp): boolean =>
    contentType === undefined ? extension.test(uri) : contentType.split(';')[0] === type;
  if (isOfType('application/json', /\.json$/i)) return parseJson(readText(site, uri));
  return isOfType('text/plain', /\.(txt|text|csv)$/i) ? readText(site, uri) : nodeAt(site, uri);
}

function membersOf(site: CallSite, { uris, isFolder, onError, contentType }: Collection): Sequence {
  if (!isFolder) return uris.map((uri) => nodeAt(site, uri));
  return uris.flatMap((uri) => {
    try {
      return fileAt(site, uri, contentType) ?? [];
    } catch (error) {
      if (onError === 'fail' || !(error instanceof XPathError)) throw error;
      if (onError === 'warning') site.run.trace(`collection() leaves out a file: ${error.message}`);
      return [];
    }
  });
}

export const collectionFunctions = [
  defineAt(
    'fn:collection([xs:string?]) as item()*',
    (site) => (reference?: string) => membersOf(site, collectionAt(site, reference)),
    PURE,
  ),
  defineAt(
    'fn:uri-collection([xs:string?]) as xs:anyURI*',
    (site) => (reference?: string) => collectionAt(site, reference).uris.map(anyUri),
  ),
];

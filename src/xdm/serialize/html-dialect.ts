import { clarkName, names, type NamespaceScope, type QName, XHTML_NAMESPACE } from '../../xml/names.js';
import { replaceEach } from '../../xml/replace.js';
import { isBound } from '../../xml/serialize/namespace-fixup.js';
import { type Tag, tagOf } from '../../xml/serialize/tags.js';
import { percentEncoded } from '../../xml/utf8.js';
import { fail } from '../errors.js';
import { type Context, contexts } from './characters.js';
import { Trait, traitsOf, UNPREFIXED_NAMESPACES } from './html-names.js';
import type { SerializationParameters } from './parameters.js';

/** What the parameters make of HTML or XHTML, in version 4 or 5. */
export class HtmlDialect {
  readonly isHtml5: boolean;
  readonly xmlVersion: string;
  readonly text: Context;
  readonly attribute: Context;
  readonly voidTrait: Trait;
  readonly escapesUris: boolean;
  /** For the meta element, unless there is to be none. */
  readonly contentType: string | undefined;
  /** The traits of the namespaces in which an element is HTML's. */
  private readonly namespaces: number;
  private readonly unindented: ReadonlySet<string> | undefined;

  constructor(
    parameters: SerializationParameters,
    readonly isXhtml: boolean,
  ) {
    const { htmlVersion, version, suppressIndentation } = parameters;
    const requested = htmlVersion ?? (isXhtml ? 4 : Number(version ?? 5));
    if (!(requested >= 1 && requested <= 5))
      fail('SESU0013', `HTML ${htmlVersion ?? version} cannot be written; use 4 or 5.`);
    const isHtml5 = requested === 5;
    this.isHtml5 = isHtml5;
    this.xmlVersion = version ?? '1.0';
    if (!isXhtml) {
      this.text = isHtml5 ? contexts.html5Text : contexts.html4Text;
      this.attribute = isHtml5 ? contexts.html5Attribute : contexts.html4Attribute;
    } else {
      this.text = version === '1.1' ? contexts.xml11Text : contexts.xmlText;
      this.attribute = version === '1.1' ? contexts.xml11Attribute : contexts.xmlAttribute;
    }
    this.voidTrait = isHtml5 ? Trait.VoidInHtml5 : Trait.VoidInHtml4;
    this.escapesUris = parameters.escapeUriAttributes !== false;
    this.contentType =
      parameters.includeContentType === false ? undefined : (parameters.mediaType ?? 'text/html');
    this.namespaces =
      (isHtml5 || isXhtml ? Trait.InXhtml : 0) | (isHtml5 || !isXhtml ? Trait.InNoNamespace : 0);
    this.unindented = suppressIndentation?.length
      ? new Set(suppressIndentation.map((name) => this.comparable(name)))
      : undefined;
  }

  /** The tag that an element is written with. */
  tagFor(name: QName): Tag {
    const tag = tagOf(name);
    const losesPrefix = name.prefix !== '' && this.isHtml5 && (traitsOf(tag) & Trait.LosesPrefix) !== 0;
    return losesPrefix ? tagOf(names.intern('', name.local, name.uri)) : tag;
  }

  /** 0 for an element that is not HTML's. */
  traitsOf(element: Tag): number {
    const traits = traitsOf(element);
    return (traits & this.namespaces) === 0 ? 0 : traits;
  }

  isUnindented({ uri, local }: QName): boolean {
    return this.unindented !== undefined && this.unindented.has(this.comparable(clarkName(uri, local)));
  }

  private comparable(name: string): string {
    const plain = this.isHtml5 ? name.replace(`{${XHTML_NAMESPACE}}`, '') : name;
    return plain.startsWith('{') ? plain : plain.toLowerCase();
  }
}

const stripped = new WeakMap<NamespaceScope, NamespaceScope>();

/** Prefix normalization (§6): the scope of an element in HTML5, which declares only the prefixes that it must. */
export function withoutHtmlPrefixes(
  scope: NamespaceScope,
  element: QName,
  attributes: QName[],
): NamespaceScope {
  let result = scope.id === 0 ? scope : stripped.get(scope);
  if (result === undefined) {
    result = names.emptyScope;
    for (const [prefix, uri] of scope.bindings) {
      if (prefix === '' || !UNPREFIXED_NAMESPACES.includes(uri)) result = result.declare(prefix, uri);
    }
    stripped.set(scope, result);
  }
  if (!isBound(element, result)) result = result.declare(element.prefix, element.uri);
  for (const name of attributes) {
    if (name.uri !== '' && !isBound(name, result)) result = result.declare(name.prefix, name.uri);
  }
  return result;
}

const BEYOND_PRINTABLE_ASCII = /[^\x20-\x7e]+/g;

/** URI escaping (§4). */
export function escapeHtmlUri(uri: string): string {
  if (uri.search(BEYOND_PRINTABLE_ASCII) < 0) return uri;
  return replaceEach(uri.normalize('NFC'), BEYOND_PRINTABLE_ASCII, percentEncoded);
}

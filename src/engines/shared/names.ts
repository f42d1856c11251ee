// Names and texts that a stylesheet computes, and which must be checked before they reach a result.

import { fail } from '../../runtime/fail.js';
import { names, type NamespaceScope, type QName, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../xml/names.js';
import type { Name } from '../../xml/outline.js';
import { splitQName } from '../../xml/qname.js';

export type Namespaces = ReadonlyMap<string, string>;

export const uriOfPrefix = (prefix: string, namespaces: Namespaces): string | undefined =>
  prefix === 'xml' ? XML_NAMESPACE : namespaces.get(prefix);

export function scopeWith(declarations: { prefix: string; uri: string }[]): NamespaceScope {
  return declarations.reduce<NamespaceScope>(
    (scope, { prefix, uri }) => scope.declare(prefix, uri),
    names.emptyScope,
  );
}

/** The name that xsl:element or xsl:attribute asks for (XSLT 1.0 §7.1.2, §7.1.3), or why there is none. */
export function computedName(
  kind: 'element' | 'attribute',
  lexical: string,
  namespace: string | undefined,
  namespaces: Namespaces,
): Name | { w3cCode: string; message: string } {
  const isElement = kind === 'element';
  const parts = splitQName(lexical.trim());
  if (parts === undefined || (!isElement && parts.prefix === '' && parts.local === 'xmlns')) {
    return {
      w3cCode: isElement ? 'XTDE0820' : parts === undefined ? 'XTDE0850' : 'XTDE0855',
      message: `"${lexical}" is not a valid ${kind} name.`,
    };
  }
  const { prefix, local } = parts;
  const uri =
    namespace ?? (prefix !== '' ? uriOfPrefix(prefix, namespaces) : (isElement && namespaces.get('')) || '');
  if (uri === undefined) {
    return {
      w3cCode: isElement ? 'XTDE0830' : 'XTDE0860',
      message: `The prefix of "${lexical}" is not declared.`,
    };
  }
  if (uri === XMLNS_NAMESPACE) {
    return {
      w3cCode: isElement ? 'XTDE0835' : 'XTDE0865',
      message: `No ${kind} can be in the namespace ${uri}.`,
    };
  }
  if (uri === XML_NAMESPACE) return { prefix: 'xml', local, uri };
  return { prefix: uri === '' || prefix === 'xml' || prefix === 'xmlns' ? '' : prefix, local, uri };
}

/** Makes the names of one xsl:element or xsl:attribute, checking each only once. */
export class NameMaker {
  private readonly known = new Map<string, QName>();

  constructor(
    private readonly kind: 'element' | 'attribute',
    private readonly namespaces: Namespaces,
  ) {}

  make(lexical: string, namespace: string | undefined): QName {
    let name = this.known.get(lexical);
    if (name === undefined || (namespace !== undefined && name.uri !== namespace)) {
      const outcome = computedName(this.kind, lexical, namespace, this.namespaces);
      if (!('local' in outcome)) return fail(outcome.w3cCode, outcome.message);
      name = names.intern(outcome.prefix, outcome.local, outcome.uri);
      if (lexical === name.lexical) this.known.set(name.lexical, name);
    }
    return name;
  }
}

/** XSLT 1.0 §7.4. In HTML a leading `>` or `->` would end the comment too. */
export function commentText(text: string): string {
  return text.replace(/-(?=-|$)|^(?=-?>)/g, '$& ');
}

/** The site's URIs have an origin under `.invalid` (RFC 2606), which no client could follow. */
const PLACEHOLDER_ORIGIN = /^https?:\/\/[^/]*\.invalid(?=\/)/;

export const publicUri = (uri: string): string => uri.replace(PLACEHOLDER_ORIGIN, '');

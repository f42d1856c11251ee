// Names and texts that a stylesheet computes, and which must be checked before they reach a result.

import { fail } from '../../runtime/fail.js';
import {
  clarkName,
  names,
  type NamespaceScope,
  type QName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSLT_NAMESPACE,
} from '../../xml/names.js';
import type { Name } from '../../xml/outline.js';
import { splitQName } from '../../xml/qname.js';
import { replaceEach } from '../../xml/replace.js';

export type Namespaces = ReadonlyMap<string, string>;

export const uriOfPrefix = (prefix: string, namespaces: Namespaces): string | undefined =>
  prefix === 'xml' ? XML_NAMESPACE : namespaces.get(prefix);

/**
 * A caller's name for an initial template or mode, as `local` or `{uri}local`. It may also be written `Q{uri}local`, or
 * with `xsl:` or a prefix that the principal module declares. Any other text is left as it is, and so names nothing.
 */
export function entryName(written: string, declared: readonly (readonly [string, string])[]): string {
  const braced = /^Q?\{([^{}]*)\}(.*)$/s.exec(written);
  if (braced !== null) return clarkName(braced[1], braced[2]);

  const name = written.includes(':') ? splitQName(written) : undefined;
  if (name === undefined) return written;
  const uri = uriOfPrefix(name.prefix, new Map([['xsl', XSLT_NAMESPACE], ...declared]));
  return uri === undefined ? written : clarkName(uri, name.local);
}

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
  return replaceEach(text, /-(?=-|$)|^(?=-?>)/g, (match) => `${match} `);
}

/** The site's URIs have an origin under `.invalid` (RFC 2606), which no client could follow. */
const PLACEHOLDER_ORIGIN = /^https?:\/\/[^/]*\.invalid(?=\/)/;

export const publicUri = (uri: string): string => uri.replace(PLACEHOLDER_ORIGIN, '');

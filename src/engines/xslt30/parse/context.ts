// What an element takes from the standard attributes on it and around it (XSLT 3.0 §3.4).

import type { ApplyXsltError } from '../../../errors.js';
import { words } from '../../../runtime/strings.js';
import { ERROR_NAMESPACE, XPathError } from '../../../xdm/errors.js';
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE, XSLT_NAMESPACE } from '../../../xml/names.js';
import type { Origin } from '../../../xml/outline.js';
import { CODEPOINT_COLLATION, isKnownCollation } from '../../../xpath31/collations/collations.js';
import { functionNamespaces } from '../../../xpath31/functions/definition.js';
import { StaticError } from '../../../xpath31/parse/scanner.js';
import { resolveUri } from '../../../xpath31/uris.js';
import { invalid } from '../../shared/modules.js';
import { uriOfPrefix } from '../../shared/names.js';

export interface StaticContext extends Origin {
  version: number;
  defaultElementNamespace: string;
  defaultCollation: string;
  /** The unnamed mode is the empty string. */
  defaultMode: string;
  expandsText: boolean;
  excludedUris: ReadonlySet<string>;
  extensionUris: ReadonlySet<string>;
}

export const STANDARD_ATTRIBUTES: ReadonlySet<string> = new Set([
  ...['default-collation', 'default-mode', 'default-validation', 'exclude-result-prefixes', 'expand-text'],
  ...['extension-element-prefixes', 'use-when', 'version', 'xpath-default-namespace'],
]);

/** XSLT 3.0 §5.1.3. */
export const RESERVED_NAMESPACES: ReadonlySet<string> = new Set([
  ...Object.values(functionNamespaces),
  ...[XSLT_NAMESPACE, XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE, ERROR_NAMESPACE],
]);

export function outermostContext(origin: Origin): StaticContext {
  return {
    ...origin,
    version: 3,
    defaultElementNamespace: '',
    defaultCollation: CODEPOINT_COLLATION,
    defaultMode: '',
    expandsText: false,
    excludedUris: new Set([XSLT_NAMESPACE]),
    extensionUris: new Set(),
  };
}

export const isBackwardsCompatible = ({ version }: StaticContext): boolean => version < 2;
export const isForwardsCompatible = ({ version }: StaticContext): boolean => version > 3;

/** For code that does not know the place: `placed` adds it. */
export function refuse(w3cCode: string, message: string): never {
  throw new StaticError(w3cCode, message);
}

export function placed<T>(origin: Origin, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof StaticError ? invalid(origin, error.w3cCode, error.message) : error;
  }
}

/** Runs work that is done while compiling, and reports its dynamic error as a static error of the element. */
export function reportingAt<T>(element: { context: Origin }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof XPathError ? faultAt(element, error.details.w3cCode!, error.message) : error;
  }
}

export function faultAt({ context }: { context: Origin }, w3cCode: string, message: string): ApplyXsltError {
  return invalid(context, w3cCode, message);
}

export function firstKnownCollation(list: string, { baseUri }: Origin): string {
  const known = words(list).find((uri) => isKnownCollation(uri, baseUri));
  return resolveUri(known ?? refuse('XTSE0125', `None of the collations "${list}" is supported.`), baseUri);
}

export function excludedUris(list: string, { namespaces }: Origin): string[] {
  if (list.trim() === '#all') return [...namespaces.values()];
  return words(list).map((prefix) => {
    if (prefix === '#all') refuse('XTSE0020', '"#all" must stand alone in exclude-result-prefixes.');
    if (prefix === '#default')
      return namespaces.get('') ?? refuse('XTSE0809', 'There is no default namespace to exclude.');
    return (
      uriOfPrefix(prefix, namespaces) ??
      refuse('XTSE0808', `The prefix "${prefix}" is listed but not declared.`)
    );
  });
}

export function extensionUris(list: string, { namespaces }: Origin): string[] {
  return words(list).map((prefix) => {
    const uri = uriOfPrefix(prefix === '#default' ? '' : prefix, namespaces);
    if (uri === undefined) refuse('XTSE1430', `The prefix "${prefix}" is listed but not declared.`);
    if (RESERVED_NAMESPACES.has(uri)) refuse('XTSE0085', `The namespace ${uri} cannot hold extensions.`);
    return uri;
  });
}

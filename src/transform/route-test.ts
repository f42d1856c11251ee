// A route's `when.test`: XPath 3.1 with the document's prefixes, in the mode that keeps XPath 1.0's meanings.

import { LRUCache } from 'lru-cache';
import { firstBinding } from '../engines/xslt1/select.js';
import { effectiveBoolean } from '../xdm/atomize.js';
import { XPathError } from '../xdm/errors.js';
import { XSD_NAMESPACE, names } from '../xml/names.js';
import type { TreeDocument } from '../xml/tree.js';
import { type CompiledXPath, compileXPath } from '../xpath31/compile.js';
import { DynamicContext, type ResourceResolver } from '../xpath31/dynamic-context.js';

/** No document has a name in it, so a prefix that the document lacks finds nothing. */
const UNBOUND = 'urn:applyxslt:unbound';
const PREFIX = /[\p{L}_][\p{L}\p{N}\p{M}_.-]*(?=:[\p{L}_*])/gu;
const NO_READS: ResourceResolver = { read: () => undefined, document: () => undefined };

const compiled = new LRUCache<string, CompiledXPath>({ max: 256 });

function compile(test: string, uriOf: (prefix: string) => string | undefined): CompiledXPath {
  const bindings = (test.match(PREFIX) ?? []).map(
    (prefix) => [prefix, prefix === 'xs' ? XSD_NAMESPACE : (uriOf(prefix) ?? UNBOUND)] as const,
  );
  const key = JSON.stringify([names.generation, test, bindings]);
  const expression =
    compiled.get(key) ?? compileXPath(test, { namespaces: new Map(bindings), isBackwardsCompatible: true });
  // A document may bind a prefix to a URI of any length.
  if (key.length < test.length + 4096) compiled.set(key, expression);
  return expression;
}

/** What is wrong with a test whatever the document, if anything. */
export function staticFaultOf(test: string): string | undefined {
  try {
    compile(test, () => undefined);
    return undefined;
  } catch (error) {
    if (error instanceof XPathError) return error.message;
    throw error;
  }
}

/** As in a match pattern, an error over the document's values counts as false. */
export function passes({ root }: TreeDocument, test: string): boolean {
  try {
    const expression = compile(test, (prefix) => firstBinding(prefix, root));
    return effectiveBoolean(expression(new DynamicContext({ resolver: NO_READS }), { item: root }));
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}

// The XPath 3.1 in settings: a route's `when.test` and `unwrap`, and the tests of KoSIT's scenarios.

import { LRUCache } from 'lru-cache';
import { firstBinding } from '../engines/xslt1/select.js';
import { effectiveBoolean } from '../xdm/atomize.js';
import { XPathError } from '../xdm/errors.js';
import type { Sequence } from '../xdm/items.js';
import { FN_NAMESPACE, XSD_NAMESPACE, names } from '../xml/names.js';
import type { TreeDocument } from '../xml/tree.js';
import { type CompiledXPath, compileXPath } from '../xpath31/compile.js';
import { DynamicContext, type ResourceResolver } from '../xpath31/dynamic-context.js';

type Binding = [prefix: string, uri: string];

/** It brings its own prefixes. A plain string has those of the document, and keeps XPath 1.0's meanings. */
export interface BoundXPath {
  text: string;
  namespaces: Binding[];
}

/** No document has a name in it, so a prefix that the document lacks finds nothing. */
const UNBOUND = 'urn:applyxslt:unbound';
const PREFIX = /[\p{L}_][\p{L}\p{N}\p{M}_.-]*(?=:[\p{L}_*])/gu;
const NO_READS: ResourceResolver = { read: () => undefined, document: () => undefined };

const compiled = new LRUCache<string, CompiledXPath>({ max: 256 });

function compileWith(text: string, bindings: Binding[], isBackwardsCompatible: boolean): CompiledXPath {
  const key = JSON.stringify([names.generation, text, bindings, isBackwardsCompatible]);
  const expression =
    compiled.get(key) ?? compileXPath(text, { namespaces: new Map(bindings), isBackwardsCompatible });
  // A document may bind a prefix to a URI of any length.
  if (key.length < text.length + 4096) compiled.set(key, expression);
  return expression;
}

function compile(xpath: string | BoundXPath, uriOf: (prefix: string) => string | undefined): CompiledXPath {
  if (typeof xpath !== 'string')
    return compileWith(xpath.text, [['xs', XSD_NAMESPACE], ['fn', FN_NAMESPACE], ...xpath.namespaces], false);

  const bindings = (xpath.match(PREFIX) ?? []).map((prefix): Binding => [
    prefix,
    prefix === 'xs' ? XSD_NAMESPACE : (uriOf(prefix) ?? UNBOUND),
  ]);
  return compileWith(xpath, bindings, true);
}

/** What is wrong with an expression whatever the document, if anything. */
export function staticFaultOf(xpath: string | BoundXPath): string | undefined {
  try {
    compile(xpath, () => undefined);
    return undefined;
  } catch (error) {
    if (error instanceof XPathError) return error.message;
    throw error;
  }
}

/** Throws an XPathError. */
export function evaluateOn({ root }: TreeDocument, xpath: string | BoundXPath): Sequence {
  const expression = compile(xpath, (prefix) => firstBinding(prefix, root));
  return expression(new DynamicContext({ resolver: NO_READS }), { item: root });
}

/** As in a match pattern, an error over the document's values counts as false. */
export function passes(document: TreeDocument, test: string | BoundXPath): boolean {
  try {
    return effectiveBoolean(evaluateOn(document, test));
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}

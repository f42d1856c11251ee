// Keeps a result namespace-well-formed (XSLT 1.0 §7.1): each function takes the scope that the output has so far
// and says what it must become.

import { names, type NamespaceScope, type QName, XML_NAMESPACE } from '../names.js';

export function isBound(name: QName, scope: NamespaceScope): boolean {
  if (name.boundIn === scope) return true;
  if ((scope.lookUp(name.prefix) ?? '') !== name.uri) return false;
  name.boundIn = scope;
  return true;
}

/** The scope of an element with the namespace nodes `own`, inside `outer`. Its name outranks those nodes. */
export function elementScope(outer: NamespaceScope, name: QName, own: NamespaceScope): NamespaceScope {
  const merged = own.id === 0 || own === outer ? outer : outer.including(own);
  return isBound(name, merged) ? merged : merged.declare(name.prefix, name.uri);
}

/** The declarations that turn `outer` into `inner`, which extends it. */
export function declarationsBetween(outer: NamespaceScope, inner: NamespaceScope): NamespaceScope[] {
  const byPrefix = new Map<string, NamespaceScope>();
  for (let link = inner; link !== outer; link = link.outer!) {
    if (!byPrefix.has(link.prefix)) byPrefix.set(link.prefix, link);
  }
  const inherited = outer.bindings;
  return [...byPrefix.values()].filter(({ prefix, uri }) => (inherited.get(prefix) ?? '') !== uri).reverse();
}

/** A name for a namespaced attribute whose prefix is either bound rightly in `scope`, or free to declare. */
export function attributeName(name: QName, scope: NamespaceScope): QName {
  const { prefix, local, uri } = name;
  if (prefix !== '' && (isBound(name, scope) || scope.lookUp(prefix) === undefined)) return name;
  if (uri === XML_NAMESPACE) return names.intern('xml', local, uri);
  const { bindings } = scope;
  for (const [other, otherUri] of bindings) {
    if (other !== '' && otherUri === uri) return names.intern(other, local, uri);
  }
  let serial = 1;
  while (bindings.has(`ns_${serial}`)) serial++;
  return names.intern(`ns_${serial}`, local, uri);
}

/** Whether a copied namespace node adds something, and can do so without changing what a used prefix means. */
export function canDeclare(
  prefix: string,
  uri: string,
  element: { name: QName; outer: NamespaceScope; scope: NamespaceScope; attributes: readonly QName[] },
): boolean {
  const current = element.scope.lookUp(prefix);
  if (current === uri || prefix === element.name.prefix) return false;
  const isUsed = prefix !== '' && element.attributes.some((attribute) => attribute.prefix === prefix);
  return !isUsed && current === element.outer.lookUp(prefix);
}

// XML Base: a node's base URI is its entity's, as amended by the xml:base attributes around it.

import { XML_NAMESPACE } from './names.js';
import { attributeOf, typeNamed } from './navigation.js';
import { ownText } from './string-value.js';
import { baseUriOf, NO_NODE, NodeKind, nodes } from './tree.js';
import { absoluteUri } from './url.js';

/** The base URI under an xml:base attribute, if there is one. */
export function resolvedBase(xmlBase: string | undefined, outer: string): string {
  if (xmlBase === undefined) return outer;
  if (outer === '') return xmlBase;
  return absoluteUri(xmlBase, outer) ?? outer;
}

const baseAttribute = (): number => typeNamed(NodeKind.Attribute, XML_NAMESPACE, 'base');

export function hasXmlBase(element: number): boolean {
  return attributeOf(element, baseAttribute()) !== NO_NODE;
}

/** Whether a child comes from another entity than its parent. */
export function startsEntity(child: number): boolean {
  return baseUriOf(child) !== baseUriOf(nodes.parent[child]);
}

/** Empty if the node has none. */
export function effectiveBaseUri(
  node: number,
  resolve: (xmlBase: string, outer: string) => string = resolvedBase,
): string {
  const type = baseAttribute();
  const entityUri = baseUriOf(node);
  const bases: string[] = [];
  for (let holder = node; holder !== NO_NODE; holder = nodes.parent[holder]) {
    const attribute = attributeOf(holder, type);
    if (attribute === NO_NODE) continue;
    if (baseUriOf(holder) !== entityUri) break;
    bases.push(ownText(attribute));
  }
  return bases.reduceRight((outer, base) => resolve(base, outer), entityUri);
}

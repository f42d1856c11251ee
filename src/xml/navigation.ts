// The moves through a tree that generated loops are made of, and the node functions of XPath 1.0 §4.1 and §4.3.

import { appendNode } from './builder.js';
import { names, type QName, XML_NAMESPACE } from './names.js';
import { ownText } from './string-value.js';
import {
  contentStart,
  documentOf,
  KIND_MASK,
  kindOf,
  NO_NODE,
  NodeKind,
  nodes,
  nodeType,
  scopeOf,
  treeMember,
} from './tree.js';

export { treeMember };

const CHILD_KINDS =
  (1 << NodeKind.Element) | (1 << NodeKind.Text) | (1 << NodeKind.Comment) | (1 << NodeKind.Instruction);

export function typeNamed(kind: NodeKind, uri: string, local: string): number {
  return nodeType(kind, names.intern('', local, uri));
}

export function isChild(node: number): boolean {
  return ((1 << (nodes.type[node] & KIND_MASK)) & CHILD_KINDS) !== 0;
}

export function hasSiblingAxes(node: number): boolean {
  return isChild(node) && nodes.parent[node] !== NO_NODE;
}

export function rootOf(node: number): number {
  return documentOf(node).root;
}

export function followingStart(node: number): number {
  return kindOf(node) === NodeKind.Namespace ? treeMember(node) + 1 : nodes.end[node];
}

/** Where a node's following siblings end; 0 if it can have none. */
export function siblingsEnd(node: number): number {
  return hasSiblingAxes(node) ? nodes.end[nodes.parent[node]] : 0;
}

/** The child of `parent` that holds `inner`, or NO_NODE if `inner` is the parent or one of its attributes. */
function childHolding(inner: number, parent: number): number {
  if (inner === parent) return NO_NODE;
  while (nodes.parent[inner] !== parent) inner = nodes.parent[inner];
  return kindOf(inner) === NodeKind.Attribute ? NO_NODE : inner;
}

export function previousSibling(node: number): number {
  return hasSiblingAxes(node) ? childHolding(node - 1, nodes.parent[node]) : NO_NODE;
}

export function childrenOf(parent: number): number[] {
  const children: number[] = [];
  for (let child = contentStart(parent); child < nodes.end[parent]; child = nodes.end[child])
    children.push(child);
  return children;
}

export function lastChild(node: number): number {
  return childHolding(nodes.end[node] - 1, node);
}

export function attributeOf(element: number, wanted: number): number {
  if (element === NO_NODE) return NO_NODE;
  const { type } = nodes;
  for (let node = element + 1, end = nodes.end[element]; node < end; node++) {
    if (type[node] === wanted) return node;
    if ((type[node] & KIND_MASK) !== NodeKind.Attribute) break;
  }
  return NO_NODE;
}

/** Made when first asked for, since most stylesheets never do. */
export function namespaceNodes(element: number): readonly number[] {
  if (kindOf(element) !== NodeKind.Element) return [];
  let list = nodes.namespaceNodes.get(element);
  if (list === undefined) {
    list = [['xml', XML_NAMESPACE], ...scopeOf(element).bindings].map(([prefix, uri]) =>
      appendNode(NodeKind.Namespace, names.intern('', prefix, ''), element, uri),
    );
    nodes.keepNamespaceNodes(element, list);
  }
  return list;
}

export function nameOrEmpty(node: number): QName {
  return names.byId[node === NO_NODE ? 0 : nodes.name[node]];
}

export function hasLanguage(node: number, language: string): boolean {
  const type = typeNamed(NodeKind.Attribute, XML_NAMESPACE, 'lang');
  for (let holder = node; holder !== NO_NODE; holder = nodes.parent[holder]) {
    const attribute = attributeOf(holder, type);
    if (attribute !== NO_NODE)
      return `${ownText(attribute)}-`.toLowerCase().startsWith(`${language}-`.toLowerCase());
  }
  return false;
}

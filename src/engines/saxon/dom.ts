// Between our trees and SaxonJS's. Building its DOM directly is quicker than having it parse text.

import { effectiveBaseUri, startsEntity } from '../../xml/base-uri.js';
import { TreeBuilder } from '../../xml/builder.js';
import { names, type NamespaceScope, type QName, XMLNS_NAMESPACE } from '../../xml/names.js';
import { ownText } from '../../xml/string-value.js';
import { kindOf, nameOf, NodeKind, nodes, scopeOf, type TreeDocument } from '../../xml/tree.js';
import {
  addAttribute,
  createDocument,
  declareId,
  type DomDocument,
  type DomNode,
  declareBase,
  withUri,
} from './saxonjs.js';

const ELEMENT = 1;
const TEXT = 3;
const INSTRUCTION = 7;
const COMMENT = 8;

/** The result of a pipeline's earlier step may have text, or any number of elements, at its top. */
function isWellFormed({ root }: TreeDocument): boolean {
  let elements = 0;
  for (let child = root + 1; child < nodes.end[root]; child = nodes.end[child]) {
    if (kindOf(child) === NodeKind.Text) return false;
    if (kindOf(child) === NodeKind.Element) elements++;
  }
  return elements === 1;
}

/** Visits the descendants of `top` in document order, without recursion. */
function walk(top: DomNode, enter: (node: DomNode) => void, leave: (node: DomNode) => void): void {
  let node = top.firstChild;
  while (node) {
    enter(node);
    if (node.firstChild) {
      node = node.firstChild;
      continue;
    }
    leave(node);
    while (!node.nextSibling) {
      node = node.parentNode!;
      if (node === top) return;
      leave(node);
    }
    node = node.nextSibling;
  }
}

/** The namespace declarations that an element needs, by the names of their attributes. */
export function declarationsOf(element: number, isTop: boolean): Map<string, string> {
  const inner = scopeOf(element).bindings;
  const outer = isTop ? new Map<string, string>() : scopeOf(nodes.parent[element]).bindings;
  const declarations = new Map<string, string>();
  for (const [prefix, uri] of inner) {
    if (outer.get(prefix) !== uri) declarations.set(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
  }
  if (outer.has('') && !inner.has('')) declarations.set('xmlns', '');
  return declarations;
}

function createElement(dom: DomDocument, node: number, root: number): DomNode {
  const { uri, lexical } = nameOf(node);
  const element = dom.createElementNS(uri, lexical);
  const parent = nodes.parent[node];
  if (parent === root || nodes.scope[node] !== nodes.scope[parent]) {
    for (const [name, value] of declarationsOf(node, parent === root)) {
      addAttribute(dom, element, XMLNS_NAMESPACE, name, value);
    }
  }
  return element;
}

/** Each call gives a new tree: SaxonJS strips white space from a source and leaves its indexes on it. */
export function toDom(document: TreeDocument): DomNode {
  const { root, facts } = document;
  const idOfElement = new Map([...(facts.ids ?? [])].map(([id, distance]) => [root + distance, id]));
  const dom = createDocument();
  const top = isWellFormed(document) ? dom : dom.createDocumentFragment();
  let open = top;
  let openNode = root;
  for (let node = root + 1, end = nodes.end[root]; node < end; node++) {
    for (; openNode !== nodes.parent[node]; openNode = nodes.parent[openNode]) open = open.parentNode!;
    switch (kindOf(node)) {
      case NodeKind.Element:
        open = open.appendChild(createElement(dom, node, root));
        openNode = node;
        if (facts.entityRanges && startsEntity(node)) declareBase(open, effectiveBaseUri(node));
        if (idOfElement.has(node)) declareId(open, idOfElement.get(node)!);
        break;
      case NodeKind.Attribute:
        addAttribute(dom, open, nameOf(node).uri, nameOf(node).lexical, ownText(node));
        break;
      case NodeKind.Text:
        open.appendChild(dom.createTextNode(ownText(node)));
        break;
      case NodeKind.Comment:
        open.appendChild(dom.createComment(ownText(node)));
        break;
      case NodeKind.Instruction:
        open.appendChild(dom.createProcessingInstruction(nameOf(node).local, ownText(node)));
    }
  }
  return withUri(top, facts.uri);
}

function nameOfNode({ prefix, localName, namespaceURI }: DomNode): QName {
  return names.intern(prefix ?? '', localName, namespaceURI ?? '');
}

function withBinding(scope: NamespaceScope, prefix: string, uri: string): NamespaceScope {
  return (scope.lookUp(prefix) ?? '') === uri ? scope : scope.declare(prefix, uri);
}

export function fromDom(dom: DomNode | undefined, uri: string): TreeDocument {
  const builder = new TreeBuilder(uri);
  const scopes = [names.emptyScope];

  function startElement(element: DomNode): void {
    const name = nameOfNode(element);
    const attributes: [QName, string][] = [];
    let scope = scopes.at(-1)!;
    for (const attribute of Array.from(element.attributes)) {
      const value = attribute.nodeValue ?? '';
      if (attribute.namespaceURI !== XMLNS_NAMESPACE) attributes.push([nameOfNode(attribute), value]);
      else scope = withBinding(scope, attribute.prefix ? attribute.localName : '', value);
    }
    scope = withBinding(scope, name.prefix, name.uri);
    for (const [{ prefix, uri }] of attributes) if (prefix !== '') scope = withBinding(scope, prefix, uri);
    scopes.push(scope);
    builder.startElement(name, scope);
    for (const attribute of attributes) builder.attribute(...attribute);
  }

  function enter(node: DomNode): void {
    if (node.nodeType === ELEMENT) startElement(node);
    else if (node.nodeType === TEXT) builder.text(node.nodeValue ?? '');
    else if (node.nodeType === COMMENT) builder.comment(node.nodeValue ?? '');
    else if (node.nodeType === INSTRUCTION) builder.instruction(node.nodeName, node.nodeValue ?? '');
  }

  function leave(node: DomNode): void {
    if (node.nodeType !== ELEMENT) return;
    scopes.pop();
    builder.endElement();
  }

  if (dom) walk(dom, enter, leave);
  return builder.finish();
}

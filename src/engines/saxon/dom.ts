// Between our trees and SaxonJS's.

import { TreeBuilder } from '../../xml/builder.js';
import { names, type NamespaceScope, type QName, XMLNS_NAMESPACE } from '../../xml/names.js';
import { documentToString } from '../../xml/serialize/document.js';
import { kindOf, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { declareId, type DomNode, parseDom } from './saxonjs.js';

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
function walk(top: DomNode, enter: (node: DomNode) => void, leave?: (node: DomNode) => void): void {
  let node = top.firstChild;
  while (node) {
    enter(node);
    if (node.firstChild) {
      node = node.firstChild;
      continue;
    }
    leave?.(node);
    while (!node.nextSibling) {
      node = node.parentNode!;
      if (node === top) return;
      leave?.(node);
    }
    node = node.nextSibling;
  }
}

function declareIds(dom: DomNode, { root, facts }: TreeDocument): void {
  const idOfElement = new Map([...facts.ids!].map(([id, distance]) => [root + distance, id]));
  let element = root;
  walk(dom, (node) => {
    if (node.nodeType !== ELEMENT) return;
    do element++;
    while (kindOf(element) !== NodeKind.Element);
    const id = idOfElement.get(element);
    if (id !== undefined) declareId(node, id);
  });
}

/** Each call gives a new tree: SaxonJS strips white space from a source and leaves its indexes on it. */
export function toDom(document: TreeDocument): DomNode {
  const text = documentToString(document);
  const { uri, ids } = document.facts;
  const dom = isWellFormed(document) ? parseDom(text, uri) : parseDom(`<top>${text}</top>`, uri, true);
  if (ids?.size) declareIds(dom, document);
  return dom;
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

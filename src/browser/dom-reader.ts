// Copies a source straight from the DOM into the store, which is several times quicker than writing it out and
// parsing it. It declines whatever that round trip would change, mend or refuse.

import { TreeBuilder } from '../xml/builder.js';
import { names, type NamespaceScope, type QName } from '../xml/names.js';
import type { TreeDocument } from '../xml/tree.js';
import { documentOfNode, isHtmlDocument } from './dom.js';

const enum DomType {
  Element = 1,
  Text = 3,
  Cdata = 4,
  Instruction = 7,
  Comment = 8,
  Document = 9,
  Doctype = 10,
}

/** A carriage return, or what XML does not allow. A lone surrogate becomes U+FFFD either way. */
// eslint-disable-next-line no-control-regex
const UNUSUAL_TEXT = /[\0-\x08\x0b-\x1f\ufffe\uffff]/;
const UNUSUAL_IN_MARKUP = /--|-$|\?>/;
/** This reader recurses, so deeper documents are left to the parser, which does not. */
const MAX_DEPTH = 200;

const isDeclaration = (name: string): boolean =>
  name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');

/** Nothing if its prefix is not declared. */
function resolve(lexical: string, scope: NamespaceScope, defaultUri: string): QName | undefined {
  const colon = lexical.indexOf(':');
  if (colon < 0) return names.intern('', lexical, defaultUri);
  const prefix = lexical.slice(0, colon);
  const uri = scope.lookUp(prefix);
  return uri === undefined ? undefined : names.intern(prefix, lexical.slice(colon + 1), uri);
}

/** Like `readElement`, it returns false if the source must go by way of its markup. */
function readChildren(parent: Node, scope: NamespaceScope, builder: TreeBuilder, depth = 0): boolean {
  for (let child = parent.firstChild; child !== null; child = child.nextSibling) {
    const type: DomType = child.nodeType;
    if (type === DomType.Element) {
      if (!readElement(child as Element, scope, builder, depth + 1)) return false;
    } else if (type !== DomType.Doctype) {
      const { data } = child as CharacterData;
      if (UNUSUAL_TEXT.test(data)) return false;
      if (type === DomType.Text || type === DomType.Cdata) builder.text(data);
      else if (UNUSUAL_IN_MARKUP.test(data)) return false;
      else if (type === DomType.Comment) builder.comment(data);
      else builder.instruction(child.nodeName, data.trimStart());
    }
  }
  return true;
}

function readElement(element: Element, outer: NamespaceScope, builder: TreeBuilder, depth = 0): boolean {
  const attributes = element.hasAttributes() ? element.getAttributeNames() : [];
  let scope = outer;
  for (const name of attributes) {
    if (isDeclaration(name)) scope = scope.declare(name.slice('xmlns:'.length), element.getAttribute(name)!);
  }

  const name = resolve(element.nodeName, scope, scope.lookUp('') ?? '');
  // XHTML's template keeps its content apart from its children.
  if (name?.uri !== (element.namespaceURI ?? '') || (name.local === 'template' && 'content' in element))
    return false;

  builder.startElement(name, scope);
  for (const [index, lexical] of attributes.entries()) {
    if (isDeclaration(lexical)) continue;
    const attribute = resolve(lexical, scope, '');
    if (attribute === undefined || attributes.indexOf(lexical) < index) return false;
    const value = element.getAttributeNS(attribute.uri, attribute.local);
    if (value === null || UNUSUAL_TEXT.test(value)) return false;
    builder.attribute(attribute, value);
  }

  if (depth > MAX_DEPTH || !readChildren(element, scope, builder, depth)) return false;
  builder.endElement();
  return true;
}

/** Nothing if the node must go by way of its markup. */
export function readDom(node: Node, uri: string): TreeDocument | undefined {
  const isDocument = node.nodeType === DomType.Document && (node as Document).documentElement !== null;
  if (!(isDocument || node.nodeType === DomType.Element) || isHtmlDocument(documentOfNode(node)))
    return undefined;
  const builder = new TreeBuilder(uri);
  const scope = names.emptyScope;
  const isRead = isDocument
    ? readChildren(node, scope, builder)
    : readElement(node as Element, scope, builder);
  return isRead ? builder.finish() : undefined;
}

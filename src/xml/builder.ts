// Trees that are made, not read. Each is drafted apart from the store and moved in when it is finished, so any number
// can be under construction at once, and one that is abandoned leaves nothing behind.

import { Draft, DraftField } from './draft.js';
import { names, type NamespaceScope, type QName } from './names.js';
import { ownText } from './string-value.js';
import {
  type DocumentFacts,
  finishDocument,
  KIND_MASK,
  NO_NODE,
  NodeKind,
  nodes,
  nodeType,
  type TreeDocument,
} from './tree.js';
import { writeUtf8 } from './utf8.js';

/** Adds a node without content at the end of the store. */
export function appendNode(kind: NodeKind, name: QName, parent: number, value: string): number {
  const node = nodes.count;
  nodes.reserveNodes(node + 1);
  nodes.reserveText(nodes.textLength + roomFor(value));
  nodes.type[node] = nodeType(kind, name);
  nodes.name[node] = name.id;
  nodes.parent[node] = parent;
  nodes.end[node] = ++nodes.count;
  nodes.offset[node + 1] = nodes.textLength = writeUtf8(nodes.text, nodes.textLength, value);
  return node;
}

/** An attribute, text, comment, instruction or namespace node that is a tree by itself. */
export function parentlessNode(kind: NodeKind, name: QName, value: string, baseUri = ''): number {
  return finishDocument(appendNode(kind, name, NO_NODE, value), { uri: baseUri, isMade: true }).root;
}

/** A document that holds only text, as many variables do. It needs no draft. */
export function textDocument(value: string, baseUri = ''): number {
  const root = appendNode(NodeKind.Root, names.byId[0], NO_NODE, '');
  if (value !== '') appendNode(NodeKind.Text, names.byId[0], root, value);
  return finishDocument(root, { uri: baseUri, isMade: true }).root;
}

function roomFor(value: string): number {
  return value.length < 1024 ? 3 * value.length : Buffer.byteLength(value);
}

/**
 * Builds a tree from calls in document order. It checks nothing: names are valid and bound in their scope, and
 * attributes precede content.
 */
export class TreeBuilder {
  private readonly draft = Draft.take();
  private open = NO_NODE;
  /** A bit for each attribute name of the open element, by the low bits of its id: most need no search. */
  private seen = 0;
  private hasIds = false;

  /** With `NodeKind.Element`, the first element is the root. */
  constructor(
    private readonly uri: string,
    rootKind: NodeKind.Root | NodeKind.Element = NodeKind.Root,
  ) {
    if (rootKind === NodeKind.Root) this.open = this.draft.add(NodeKind.Root, 0, NO_NODE);
  }

  startElement(name: QName, scope: NamespaceScope = names.emptyScope): void {
    this.open = this.draft.add(nodeType(NodeKind.Element, name), name.id, this.open);
    this.draft.set(this.open, DraftField.Scope, scope.id);
    this.seen = 0;
  }

  /** Gives the element that was just started another scope, and its names another prefix where `renamed` does. */
  amendStartTag(scope: NamespaceScope, renamed?: (name: QName) => QName): void {
    const { draft } = this;
    draft.set(this.open, DraftField.Scope, scope.id);
    if (renamed === undefined) return;
    for (let node = this.open; node < draft.count; node++) {
      draft.set(node, DraftField.Name, renamed(names.byId[draft.get(node, DraftField.Name)]).id);
    }
  }

  /** A later attribute takes the place of its namesake. */
  attribute(name: QName, value: string): void {
    this.addAttribute(name);
    this.draft.appendString(value, roomFor(value));
    this.settleAttribute(name);
  }

  attributeFrom(name: QName, node: number): void {
    this.addAttribute(name);
    this.appendValueOf(node);
    this.settleAttribute(name);
  }

  literalAttribute(name: QName, literal: { value: string }): void {
    this.attribute(name, literal.value);
  }

  endElement(): void {
    const { draft } = this;
    draft.set(this.open, DraftField.End, draft.count);
    this.open = draft.get(this.open, DraftField.Parent);
  }

  /** Adjacent text is joined, and empty text makes no node (XPath 1.0 §5.7). */
  text(value: string): void {
    if (value === '') return;
    this.openText();
    this.draft.appendString(value, roomFor(value));
  }

  /** The node's string-value is not empty. */
  textFrom(node: number): void {
    this.openText();
    this.appendValueOf(node);
  }

  literalText(literal: { value: string }): void {
    this.text(literal.value);
  }

  rawText(value: string): void {
    this.text(value);
  }

  comment(value: string): void {
    this.draft.add(NodeKind.Comment, 0, this.open);
    this.draft.appendString(value, roomFor(value));
  }

  instruction(target: string, value: string): void {
    const name = names.intern('', target, '');
    this.draft.add(nodeType(NodeKind.Instruction, name), name.id, this.open);
    this.draft.appendString(value, roomFor(value));
  }

  /** The distance from the root that the next node will have. */
  get nodeCount(): number {
    return this.draft.count;
  }

  /** Call it once. */
  finish(facts: DocumentFacts = { uri: this.uri }): TreeDocument {
    const document = finishDocument(this.draft.moveIntoStore(), facts);
    if (this.hasIds) facts.ids = xmlIdsOf(document.root);
    return document;
  }

  private addAttribute(name: QName): void {
    this.draft.add(nodeType(NodeKind.Attribute, name), name.id, this.open);
    if (name === names.xmlId) this.hasIds = true;
  }

  private settleAttribute(name: QName): void {
    const bit = 1 << (name.expandedId & 31);
    if ((this.seen & bit) === 0) return void (this.seen |= bit);
    const { draft } = this;
    const type = nodeType(NodeKind.Attribute, name);
    for (let node = this.open + 1; node < draft.count - 1; node++) {
      if (draft.get(node, DraftField.Type) === type) return draft.replaceByLast(node);
    }
  }

  private openText(): void {
    const { draft } = this;
    const last = draft.count - 1;
    const continues =
      draft.get(last, DraftField.Type) === NodeKind.Text && draft.get(last, DraftField.Parent) === this.open;
    if (!continues) draft.add(NodeKind.Text, 0, this.open);
  }

  private appendValueOf(node: number): void {
    if (node === NO_NODE) return;
    const { type } = nodes;
    if ((type[node] & KIND_MASK) > NodeKind.Element) return this.draft.appendTextOf(node);
    for (let inner = node + 1, end = nodes.end[node]; inner < end; inner++) {
      if (type[inner] === NodeKind.Text) this.draft.appendTextOf(inner);
    }
  }
}

function xmlIdsOf(root: number): Map<string, number> {
  const ids = new Map<string, number>();
  for (let node = root; node < nodes.end[root]; node++) {
    if (nodes.name[node] !== names.xmlId.id || (nodes.type[node] & KIND_MASK) !== NodeKind.Attribute)
      continue;
    const id = ownText(node).trim();
    if (!ids.has(id)) ids.set(id, nodes.parent[node] - root);
  }
  return ids;
}

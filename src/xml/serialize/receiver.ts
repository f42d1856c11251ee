import { names, type NamespaceScope, type QName } from '../names.js';
import { ownText, stringValue } from '../string-value.js';
import { KIND_MASK, kindOf, nameOf, NodeKind, nodes } from '../tree.js';
import type { Literal } from './packed.js';

/**
 * Takes a result as it is made. An attribute or namespace that arrives after content, or outside any element, is
 * dropped, and an attribute replaces an earlier one of its name (XSLT 1.0 §7.1.3).
 */
export interface Receiver {
  /** `scope` holds the element's namespace nodes; whatever else its names need is added. */
  startElement(name: QName, scope: NamespaceScope): void;
  namespace(prefix: string, uri: string): void;
  attribute(name: QName, value: string): void;
  /** An attribute with the string-value of a node (or NO_NODE), which need never become a string. */
  attributeFrom(name: QName, node: number): void;
  literalAttribute(name: QName, literal: Literal): void;
  endElement(): void;
  text(value: string): void;
  /** Text with the string-value of a node (or NO_NODE). */
  textFrom(node: number): void;
  /** The literal is not empty. */
  literalText(literal: Literal): void;
  /** Text with output escaping disabled. */
  rawText(value: string): void;
  comment(value: string): void;
  instruction(target: string, value: string): void;
}

/** A receiver that is given the whole scope of each element, and nothing that it would have to drop or bind. */
export interface ExactReceiver extends Omit<Receiver, 'namespace'> {
  /** The open start tag has a wider scope now, and its names change as `renamed` says. */
  amendStartTag(scope: NamespaceScope, renamed?: (name: QName) => QName): void;
}

export interface Serializer extends Receiver {
  end(): void;
}

/** A receiver that has no quicker way with nodes and literals than as strings. */
export abstract class PlainReceiver implements Receiver {
  abstract startElement(name: QName, scope: NamespaceScope): void;
  abstract namespace(prefix: string, uri: string): void;
  abstract attribute(name: QName, value: string): void;
  abstract endElement(): void;
  abstract text(value: string): void;
  abstract comment(value: string): void;
  abstract instruction(target: string, value: string): void;

  attributeFrom(name: QName, node: number): void {
    this.attribute(name, stringValue(node));
  }

  literalAttribute(name: QName, literal: Literal): void {
    this.attribute(name, literal.value);
  }

  textFrom(node: number): void {
    this.text(stringValue(node));
  }

  literalText(literal: Literal): void {
    this.text(literal.value);
  }

  rawText(value: string): void {
    this.text(value);
  }
}

/** A receiver that keeps a result's text and nothing else. */
export abstract class TextOnlyReceiver extends PlainReceiver {
  startElement(): void {}
  namespace(): void {}
  attribute(): void {}
  endElement(): void {}
  comment(): void {}
  instruction(): void {}
}

/** Copies a node that is neither a root nor an element. */
export function copyLeaf(out: Receiver, node: number): void {
  switch (kindOf(node)) {
    case NodeKind.Text:
      return out.textFrom(node);
    case NodeKind.Attribute:
      return out.attributeFrom(nameOf(node), node);
    case NodeKind.Comment:
      return out.comment(ownText(node));
    case NodeKind.Instruction:
      return out.instruction(nameOf(node).local, ownText(node));
    case NodeKind.Namespace:
      return out.namespace(nameOf(node).local, ownText(node));
  }
}

/** Copies a node with all that it holds; a root stands for its children. */
export function copyNode(out: Receiver, top: number): void {
  const { type, name, scope, parent, end } = nodes;
  const isRoot = type[top] === NodeKind.Root;
  const bottom = isRoot ? top : parent[top];
  let open = bottom;
  for (let node = isRoot ? top + 1 : top, stop = end[top]; node < stop; node++) {
    for (; parent[node] !== open; open = parent[open]) out.endElement();
    if ((type[node] & KIND_MASK) === NodeKind.Element) {
      out.startElement(names.byId[name[node]], names.scopes[scope[node]]);
      open = node;
    } else copyLeaf(out, node);
  }
  for (; open !== bottom; open = parent[open]) out.endElement();
}

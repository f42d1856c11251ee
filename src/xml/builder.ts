import { names, type NamespaceScope, type QName } from './names.js';
import { finishDocument, NO_NODE, NodeKind, nodes, nodeType, type TreeDocument } from './tree.js';

function appendText(value: string): void {
  nodes.reserveText(nodes.textLength + Buffer.byteLength(value));
  nodes.textLength += nodes.text.write(value, nodes.textLength);
  nodes.offset[nodes.count] = nodes.textLength;
}

/** Adds a node without content at the end of the store. */
export function appendNode(kind: NodeKind, name: QName, parent: number, value = ''): number {
  const node = nodes.count;
  nodes.reserveNodes(node + 1);
  nodes.type[node] = nodeType(kind, name);
  nodes.name[node] = name.id;
  nodes.parent[node] = parent;
  nodes.end[node] = ++nodes.count;
  nodes.offset[node + 1] = nodes.textLength;
  if (value !== '') appendText(value);
  return node;
}

/**
 * Builds a document from calls in document order. It checks nothing: names are valid and bound in their scope,
 * attributes are distinct and precede content. No other tree may be made until `finish`.
 */
export class TreeBuilder {
  private readonly noName = names.byId[0];
  private readonly root = appendNode(NodeKind.Root, this.noName, NO_NODE);
  private open = this.root;

  constructor(private readonly uri: string) {}

  startElement(name: QName, scope: NamespaceScope = names.emptyScope): void {
    this.open = appendNode(NodeKind.Element, name, this.open);
    nodes.scope[this.open] = scope.id;
  }

  attribute(name: QName, value: string): void {
    appendNode(NodeKind.Attribute, name, this.open, value);
  }

  endElement(): void {
    nodes.end[this.open] = nodes.count;
    this.open = nodes.parent[this.open];
  }

  /** Adjacent text is joined, and empty text makes no node (XPath 1.0 §5.7). */
  text(value: string): void {
    if (value === '') return;
    const last = nodes.count - 1;
    if (nodes.type[last] === NodeKind.Text && nodes.parent[last] === this.open) appendText(value);
    else appendNode(NodeKind.Text, this.noName, this.open, value);
  }

  comment(value: string): void {
    appendNode(NodeKind.Comment, this.noName, this.open, value);
  }

  instruction(target: string, value: string): void {
    appendNode(NodeKind.Instruction, names.intern('', target, ''), this.open, value);
  }

  finish(): TreeDocument {
    return finishDocument(this.root, { uri: this.uri });
  }
}

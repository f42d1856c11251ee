// How the readers write to the node store: text first, and then the node that owns it.

import { ApplyXsltError } from '../../errors.js';
import { type DocumentFacts, finishDocument, NodeKind, nodes, type TreeDocument } from '../tree.js';
import { copyBytes } from '../utf8.js';

export const BYTES_PER_NODE = 24;
/** Hardly any document has more nodes for its size. */
const SOURCE_BYTES_PER_NODE = 4;

/**
 * Reserves the most text that a document could need, so that copying loops need no check. Pages that are not written
 * cost nothing, so the store's limit is lifted here, and `readDocument` checks what was really used.
 */
export function reserveTextUpTo(total: number): void {
  if (total <= nodes.text.length) return;
  const { byteLimit } = nodes;
  nodes.byteLimit = Infinity;
  try {
    nodes.reserveText(total);
  } finally {
    nodes.byteLimit = byteLimit;
  }
}

/** Sizes the store once, since growing it by doubling would hold two copies of a large tree. */
export function reserveNodesFor(sourceLength: number): void {
  const affordable = Math.floor((Math.min(nodes.byteLimit, 2 ** 31 - 1) - nodes.textLength) / BYTES_PER_NODE);
  nodes.reserveNodes(Math.min(nodes.count + Math.ceil(sourceLength / SOURCE_BYTES_PER_NODE), affordable));
}

/** Makes a document of the nodes that `read` adds. If it fails, the store is left as it was. */
export function readDocument(read: () => DocumentFacts): TreeDocument {
  const root = nodes.count;
  try {
    const facts = read();
    if (nodes.count * BYTES_PER_NODE + nodes.textLength > nodes.byteLimit) {
      throw new ApplyXsltError('memory-limit', 'The tree of this document exceeds the memory limit.');
    }
    return finishDocument(root, facts);
  } catch (error) {
    nodes.truncate(root);
    throw error;
  }
}

/** Adds a node without content, which owns the text written since the node before it. */
export function addNode(type: number, name: number, parent: number): number {
  const node = nodes.count;
  const next = node + 1;
  if (next >= nodes.type.length) nodes.reserveNodes(next);
  nodes.type[node] = type;
  nodes.name[node] = name;
  nodes.parent[node] = parent;
  nodes.end[node] = next;
  nodes.offset[next] = nodes.textLength;
  nodes.count = next;
  return node;
}

export function hasPendingText(): boolean {
  return nodes.textLength > nodes.offset[nodes.count];
}

/** Makes one node of all the text since the last, whichever runs, sections and entities it came from. */
export function flushText(parent: number): void {
  if (hasPendingText()) addNode(NodeKind.Text, 0, parent);
}

export function appendBytes(bytes: Buffer, start: number, end: number): void {
  nodes.textLength = copyBytes(nodes.text, nodes.textLength, bytes, start, end);
}

/** Removes the text written since the last node, and returns it. */
export function takePendingText(): string {
  const start = nodes.offset[nodes.count];
  const text = nodes.text.toString('utf8', start, nodes.textLength);
  nodes.textLength = start;
  return text;
}

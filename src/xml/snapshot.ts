import { names } from './names.js';
import { type DocumentFacts, finishDocument, NO_NODE, nodes, type TreeDocument } from './tree.js';

const COLUMNS = ['type', 'name', 'parent', 'end', 'scope', 'offset'] as const;

function shift(array: Int32Array, start: number, end: number, delta: number): void {
  if (delta !== 0) for (let index = start; index < end; index++) array[index] += delta;
}

/**
 * A document copied out of the store, so that it can be cached. Each use copies it back in, which costs a small
 * fraction of a parse and keeps the order of documents independent of what happens to be cached.
 */
export class DocumentSnapshot {
  private readonly generation = names.generation;
  private readonly root: number;
  private readonly textStart: number;
  private readonly columns: Int32Array[];
  private readonly text: Uint8Array;
  private readonly facts: DocumentFacts;

  /** Take it before a transformation runs on the document, since that may strip white space. */
  constructor({ root, facts }: TreeDocument) {
    const end = nodes.end[root];
    this.root = root;
    this.textStart = nodes.offset[root];
    this.columns = COLUMNS.map((column) => nodes[column].slice(root, end));
    this.text = new Uint8Array(nodes.text.subarray(this.textStart, nodes.offset[end]));
    facts.derived ??= { byOwner: new WeakMap(), byteLength: 0 };
    this.facts = { ...facts };
  }

  /** False once the name pool has been emptied; the document must then be parsed again. */
  get isUsable(): boolean {
    return this.generation === names.generation;
  }

  /** It grows as transformations leave key indexes with the document. */
  get byteLength(): number {
    const { ids, derived } = this.facts;
    const tree = this.columns[0].byteLength * COLUMNS.length + this.text.length;
    return tree + 80 * (ids?.size ?? 0) + (derived?.byteLength ?? 0);
  }

  restore(): TreeDocument {
    const root = nodes.count;
    const end = root + this.columns[0].length;
    nodes.reserveNodes(end);
    nodes.reserveText(nodes.textLength + this.text.length);
    COLUMNS.forEach((column, index) => nodes[column].set(this.columns[index], root));
    shift(nodes.parent, root, end, root - this.root);
    shift(nodes.end, root, end, root - this.root);
    shift(nodes.offset, root, end, nodes.textLength - this.textStart);
    nodes.parent[root] = NO_NODE;
    nodes.text.set(this.text, nodes.textLength);
    nodes.count = end;
    nodes.textLength += this.text.length;
    return finishDocument(root, { ...this.facts });
  }
}

// The thread's one store of trees. A node is an integer, its index in the arrays below, and so is its place in
// document order. A document is a contiguous run of nodes: each element, then its attributes, then its content. Its
// root may be of any kind. Only files in xml/ write to the store, as ESLint checks.

import { ApplyXsltError } from '../errors.js';
import { names, type NamespaceScope, type QName } from './names.js';
import { freeAtOnce, idleTimer } from './platform.js';
import { forgetTextFrom } from './text-pages.js';

export const enum NodeKind {
  Root,
  Element,
  Attribute,
  Text,
  Comment,
  Instruction,
  Namespace,
}

export const KIND_BITS = 3;
export const KIND_MASK = 7;
export const NO_NODE = -1;

export const BYTES_PER_NODE = 24;
const INITIAL_NODES = 1 << 14;
const INITIAL_TEXT = 1 << 17;
const MAX_IDLE_BYTES = 48 * 1024 * 1024;
const SHRINK_AFTER_MS = 1000;

/** Kind and expanded name in one integer. For the kinds that have no name, it is the kind. */
export function nodeType(kind: NodeKind, name: QName): number {
  return (name.expandedId << KIND_BITS) | kind;
}

function grown(array: Int32Array, used: number, capacity: number): Int32Array {
  const larger = new Int32Array(capacity);
  larger.set(array.subarray(0, used));
  return larger;
}

export class NodeStore {
  /** See `nodeType`. */
  type: Int32Array = new Int32Array(INITIAL_NODES);
  /** The id of the node's QName; 0 where it has none. An instruction's target is its local name. */
  name: Int32Array = new Int32Array(INITIAL_NODES);
  /** NO_NODE for a root. */
  parent: Int32Array = new Int32Array(INITIAL_NODES);
  /** The first node past this one's attributes and descendants: its next sibling, if it has one. */
  end: Int32Array = new Int32Array(INITIAL_NODES);
  /** The id of an element's NamespaceScope; unspecified for other kinds. */
  scope: Int32Array = new Int32Array(INITIAL_NODES);
  /** Node n's own text is `text[offset[n]]` up to `text[offset[n + 1]]`; empty for roots and elements. */
  offset: Int32Array = new Int32Array(INITIAL_NODES);
  /** UTF-8, with references expanded and line ends normalized. */
  text: Buffer = Buffer.allocUnsafeSlow(INITIAL_TEXT);

  /** Nodes in use. Except while a document is being built, `offset[count]` equals `textLength`. */
  count = 0;
  textLength = 0;
  /** The live documents, in order of their roots. */
  readonly documents: TreeDocument[] = [];
  /** By element, the namespace nodes made so far. They lie outside their document's run. */
  readonly namespaceNodes = new Map<number, number[]>();
  /** Bounds the bytes in use, which no heap limit sees. */
  byteLimit = Infinity;
  /** Hears of the bytes that the store and the drafts take, whenever that changes. */
  onResize: ((bytes: number) => void) | undefined = undefined;
  /** The bytes of trees under construction, which count against the limit too. */
  draftBytes = 0;
  /** Counts the documents made since the store was last empty. */
  serials = 0;
  /** The bytes of all the documents ever made, by which the work of freeing them is paced. */
  bytesMade = 0;
  /** For tests. If it is set, it is told of the nodes that are freed, and their numbers are not used again. */
  onFree: ((first: number, end: number) => void) | undefined = undefined;

  /** The keys of `namespaceNodes`, in order of their nodes. */
  private readonly namespaceOwners: number[] = [];
  /** `release` spares the nodes below this. */
  pinned = 0;
  private shrinkTimer: { refresh(): void } | undefined = undefined;

  /** Makes room for `total` nodes. It may replace every node array, so read them again afterwards. */
  reserveNodes(total: number): void {
    if (total < this.type.length) return;
    const affordable = this.affordable(total * BYTES_PER_NODE, this.textLength) / BYTES_PER_NODE;
    this.resizeNodes(Math.floor(Math.min(Math.max(total, this.type.length * 2), affordable)) + 1);
  }

  /** Makes room for `total` bytes of text. It may replace `text`. */
  reserveText(total: number): void {
    if (total <= this.text.length) return;
    const affordable = this.affordable(total, this.count * BYTES_PER_NODE);
    this.resizeText(Math.min(Math.max(total, this.text.length * 2), affordable));
  }

  /** Whether the limit leaves this much for a copy of a tree elsewhere. */
  hasRoomFor(bytes: number): boolean {
    return this.count * BYTES_PER_NODE + this.textLength + bytes <= this.byteLimit;
  }

  chargeForDraft(bytes: number): void {
    this.draftBytes += bytes;
    this.affordable(0, this.count * BYTES_PER_NODE + this.textLength);
    this.reportSize();
  }

  keepNamespaceNodes(element: number, list: number[]): void {
    this.namespaceNodes.set(element, list);
    this.namespaceOwners.push(element);
  }

  /** Frees the trees made since `count` was `mark`, unless they are pinned. Their node numbers will be used again. */
  release(mark: number): void {
    if (this.count <= mark || this.count <= this.pinned) return;
    const first = Math.max(mark, this.pinned);
    if (this.onFree === undefined) return this.truncate(first, true);
    this.forgetFrom(first);
    this.onFree(first, this.count);
  }

  /** Keeps every tree made so far until its `withTrees` returns. */
  pin(): void {
    this.pinned = this.count;
  }

  /** Drops every node from `count` on. */
  truncate(count: number, isRelease = false): void {
    this.forgetFrom(count);

    if (this.pinned > count) this.pinned = count;
    this.count = count;
    this.textLength = this.offset[count];
    forgetTextFrom(this.textLength, isRelease);
  }

  /** Forgets the documents and namespace nodes from `count` on, and leaves the arrays as they are. */
  forgetFrom(count: number): void {
    const { documents, namespaceNodes, namespaceOwners: owners } = this;
    while (documents.length > 0 && documents[documents.length - 1].root >= count) documents.pop();
    while (owners.length > 0 && namespaceNodes.get(owners[owners.length - 1])![0] >= count) {
      namespaceNodes.delete(owners.pop()!);
    }
  }

  /**
   * Gives back the memory that large jobs took, once they stop coming. Doing so after each would have the next one
   * fault all its pages in again, beside arrays that are not yet collected.
   */
  shrinkSoon(): void {
    if (this.type.length * BYTES_PER_NODE + this.text.length <= MAX_IDLE_BYTES) return;
    if (this.shrinkTimer === undefined) this.shrinkTimer = idleTimer(() => this.shrink(), SHRINK_AFTER_MS);
    else if (this.count * BYTES_PER_NODE + this.textLength > MAX_IDLE_BYTES / 4) this.shrinkTimer.refresh();
  }

  /** All work on trees is synchronous, so a timer finds the store empty. */
  private shrink(): void {
    const arrays = [this.type, this.name, this.parent, this.end, this.scope, this.offset, this.text];
    this.shrinkTimer = undefined;
    this.resizeNodes(INITIAL_NODES);
    this.resizeText(INITIAL_TEXT);
    freeAtOnce(arrays.map(({ buffer }) => buffer as ArrayBuffer));
  }

  private affordable(wanted: number, usedByOthers: number): number {
    const left = Math.min(this.byteLimit - usedByOthers - this.draftBytes, 2 ** 31 - 1);
    if (wanted > left) {
      throw new ApplyXsltError('memory-limit', 'The trees of this transformation exceed the memory limit.');
    }
    return left;
  }

  private resizeNodes(capacity: number): void {
    const used = this.count + 1;
    this.type = grown(this.type, used, capacity);
    this.name = grown(this.name, used, capacity);
    this.parent = grown(this.parent, used, capacity);
    this.end = grown(this.end, used, capacity);
    this.scope = grown(this.scope, used, capacity);
    this.offset = grown(this.offset, used, capacity);
    this.reportSize();
  }

  private resizeText(capacity: number): void {
    const resized = Buffer.allocUnsafeSlow(capacity);
    this.text.copy(resized, 0, 0, this.textLength);
    this.text = resized;
    this.reportSize();
  }

  private reportSize(): void {
    this.onResize?.(this.type.length * BYTES_PER_NODE + this.text.length + this.draftBytes);
  }
}

export const nodes = new NodeStore();

/** What is known of a document beyond its nodes. A node is given as its distance from the root. */
export interface DocumentFacts {
  /** The base URI; absolute, or empty for a made tree that has none. */
  uri: string;
  /** True for a tree of XSLT 2.0 or later that was constructed, and so has no document URI. */
  isMade?: boolean;
  hasDoctype?: true;
  /** The value of each attribute declared ID, and of each xml:id, to the first element that has it. */
  ids?: Map<string, number>;
  /** By the name of an element, those of its attributes that are declared IDREF or IDREFS. */
  idReferences?: Map<string, string[]>;
  /** Entity name to absolute URI. */
  unparsedEntities?: Map<string, string>;
  /** Entity name to public identifier, for the unparsed entities that have one. */
  publicIds?: Map<string, string>;
  /** The elements that the DTD lets hold only other elements, as their names are written. */
  elementOnlyNames?: Set<string>;
  /** Runs of nodes that came from an external entity, and so have its base URI; inner ones last. */
  entityRanges?: { start: number; end: number; uri: string }[];
  /** Where each element and attribute starts in its entity, if the parser was asked. */
  positions?: { lines: number[]; columns: number[] };
  /** Indexes worth keeping for as long as a snapshot is, by their owner, and the bytes that they take. */
  derived?: { byOwner: WeakMap<object, unknown>; byteLength: number };
}

/** Valid until it is released, or the `withTrees` call that it was made in returns. */
export interface TreeDocument {
  readonly root: number;
  readonly facts: DocumentFacts;
  /** Unlike `root`, it is not used again within a job. */
  readonly serial: number;
}

/** Registers the nodes from `root` to `nodes.count` as a document. */
export function finishDocument(root: number, facts: DocumentFacts): TreeDocument {
  nodes.end[root] = nodes.count;
  nodes.offset[nodes.count] = nodes.textLength;
  nodes.bytesMade += (nodes.count - root) * BYTES_PER_NODE + nodes.textLength - nodes.offset[root];
  const document = { root, facts, serial: nodes.serials++ };
  nodes.documents.push(document);
  return document;
}

let openScopes = 0;

/** Runs synchronous work, then frees every tree that it made. All trees are made inside such a call. */
export function withTrees<T>(work: () => T): T {
  const mark = nodes.count;
  openScopes++;
  try {
    return work();
  } finally {
    if (--openScopes === 0) nodes.shrinkSoon();
    nodes.truncate(mark);
    if (openScopes === 0) {
      nodes.serials = nodes.draftBytes = 0;
      names.emptyIfHeavy();
    }
  }
}

export function kindOf(node: number): NodeKind {
  return nodes.type[node] & KIND_MASK;
}

export function nameOf(node: number): QName {
  return names.byId[nodes.name[node]];
}

export function scopeOf(element: number): NamespaceScope {
  return names.scopes[nodes.scope[element]];
}

/** The first child, or `nodes.end[node]` if there is none. */
export function contentStart(node: number): number {
  const { type } = nodes;
  const end = nodes.end[node];
  let child = node + 1;
  while (child < end && (type[child] & KIND_MASK) === NodeKind.Attribute) child++;
  return child;
}

/** The node itself, or for an element's namespace node, which lies outside its document's run, that element. */
export function treeMember(node: number): number {
  return kindOf(node) === NodeKind.Namespace && nodes.parent[node] !== NO_NODE ? nodes.parent[node] : node;
}

export function documentOf(node: number): TreeDocument {
  const { documents } = nodes;
  const member = treeMember(node);
  let low = 0;
  let high = documents.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (documents[middle].root <= member) low = middle;
    else high = middle - 1;
  }
  return documents[low];
}

/** The URI of the entity that holds a node; base-uri.ts heeds xml:base too. */
export function baseUriOf(node: number): string {
  const { root, facts } = documentOf(node);
  const index = treeMember(node) - root;
  return facts.entityRanges?.findLast(({ start, end }) => start <= index && index < end)?.uri ?? facts.uri;
}

// key() (XSLT 3.0 §20.2). A tree is indexed when a key is first asked of it.

import { EqualityKeys, type HashKey } from '../../../xdm/atomic/hash-keys.js';
import { sliced } from '../../../xdm/collections/spans.js';
import { fail } from '../../../xdm/errors.js';
import { type Atomic, EMPTY, type Held } from '../../../xdm/items.js';
import { countBelow, inDocumentOrder, type NodeSet } from '../../../xml/node-sets.js';
import { documentOf, kindOf, NodeKind, nodes, type TreeDocument, treeMember } from '../../../xml/tree.js';
import { collationOf } from '../../../xpath31/collations/collations.js';
import { compositeKey } from './grouping.js';

export interface KeyDefinition {
  fill(root: number, index: KeyIndex): void;
  collation: string;
  isComposite: boolean;
  /** As in XSLT 1.0, every value is first made a string. */
  comparesText: boolean;
}

export class KeyIndex {
  private readonly lists = new Map<HashKey, number[]>();
  private readonly hashKeys: EqualityKeys;

  constructor(private readonly definition: KeyDefinition) {
    this.hashKeys = new EqualityKeys(collationOf(definition.collation));
  }

  /** Nodes are added in document order. */
  add(value: Atomic, node: number): void {
    this.addUnder(this.hashKeyOf(value), node);
  }

  addComposite(values: readonly Atomic[], node: number): void {
    this.addUnder(compositeKey(values, this.hashKeys), node);
  }

  find(value: Atomic): NodeSet {
    if (this.definition.isComposite) return this.findAll([value]);
    const hashKey = this.hashKeyOf(value);
    // A Map would find NaN, which equals nothing.
    return Number.isNaN(hashKey) ? EMPTY : (this.lists.get(hashKey) ?? EMPTY);
  }

  findAll(values: readonly Atomic[]): NodeSet {
    if (this.definition.isComposite) return this.lists.get(compositeKey(values, this.hashKeys)) ?? EMPTY;
    if (values.length === 1) return this.find(values[0]);
    return inDocumentOrder([...new Set(values.map((value) => this.find(value)))].flat());
  }

  private hashKeyOf(value: Atomic): HashKey {
    const isText = typeof value === 'string' || this.definition.comparesText;
    return isText ? this.hashKeys.keyOfText(value.toString()) : this.hashKeys.keyOf(value);
  }

  private addUnder(hashKey: HashKey, node: number): void {
    const list = this.lists.get(hashKey);
    if (list === undefined) this.lists.set(hashKey, [node]);
    else if (list[list.length - 1] !== node) list.push(node);
  }
}

/** One key in one run. */
export class KeyIndexes {
  /** Null while an index is being built. */
  private readonly byTree = new WeakMap<TreeDocument, KeyIndex | null>();

  constructor(
    private readonly name: string,
    private readonly definition: KeyDefinition,
  ) {}

  indexFor(node: number): KeyIndex {
    const tree = documentOf(node);
    const known = this.byTree.get(tree);
    if (known === null) fail('XTDE0640', `The key "${this.name}" is defined in terms of itself.`);
    if (known !== undefined) return known;
    if (kindOf(tree.root) !== NodeKind.Root)
      fail('XTDE1270', 'key() can search only a tree that has a document node.');
    const index = new KeyIndex(this.definition);
    this.byTree.set(tree, null);
    try {
      this.definition.fill(tree.root, index);
    } finally {
      this.byTree.delete(tree);
    }
    this.byTree.set(tree, index);
    return index;
  }
}

/** Those that are `top` or lie below it. */
export function nodesWithin(found: NodeSet, top: number): Held {
  if (kindOf(top) === NodeKind.Root) return found;
  // Namespace nodes lie apart from their trees. Without them, a subtree is a run of the list.
  if (nodes.namespaceNodes.size === 0)
    return sliced(found, countBelow(found, top), countBelow(found, nodes.end[top]));
  return found.filter(
    (node) => node === top || (top <= treeMember(node) && treeMember(node) < nodes.end[top]),
  );
}

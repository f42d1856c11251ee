// xsl:key and key() (XSLT 1.0 §12.2). A document is indexed when a key is first asked of it.

import { fail } from '../../../runtime/fail.js';
import { inDocumentOrder } from '../../../xml/node-sets.js';
import { stringValue } from '../../../xml/string-value.js';
import { documentOf, NO_NODE, type TreeDocument } from '../../../xml/tree.js';
import { isNodeSet, type NodeSet, toString, type Value } from '../../../xpath1/runtime/values.js';

export interface KeyDefinition {
  build(root: number, index: KeyIndex): void;
  /** Whether it depends on the document alone, so that its index can outlive a run. */
  isFixed: boolean;
}

const NOTHING: NodeSet = [];
const BYTES_PER_VALUE = 160;
const BYTES_PER_NODE = 12;

export class KeyIndex {
  byteLength = 0;
  /** Lists already moved by `shift`. */
  private readonly shifted = new Map<string, NodeSet>();

  /** `shift` is how far the document lies from where it was when `lists` were made. */
  constructor(
    readonly root: number,
    private readonly lists = new Map<string, number[]>(),
    private readonly shift = 0,
  ) {}

  /** The same index, for a copy of the document. */
  movedTo(root: number): KeyIndex {
    return root === this.root ? this : new KeyIndex(root, this.lists, root - this.root);
  }

  /** Nodes are added in document order. */
  add(value: string, node: number): void {
    const list = this.lists.get(value);
    if (list === undefined) this.lists.set(value, [node]);
    else if (list[list.length - 1] !== node) list.push(node);
    this.byteLength += list === undefined ? BYTES_PER_VALUE + value.length : BYTES_PER_NODE;
  }

  addValue(value: Value, node: number): void {
    if (isNodeSet(value)) for (const holder of value) this.add(stringValue(holder), node);
    else this.add(toString(value), node);
  }

  find(value: string): NodeSet {
    const list = this.lists.get(value);
    if (list === undefined || this.shift === 0) return list ?? NOTHING;
    if (!this.shifted.has(value))
      this.shifted.set(
        value,
        list.map((node) => node + this.shift),
      );
    return this.shifted.get(value)!;
  }

  findByNode(node: number): NodeSet {
    return node === NO_NODE ? NOTHING : this.find(stringValue(node));
  }

  findByValue(value: Value): NodeSet {
    if (!isNodeSet(value)) return this.find(toString(value));
    if (value.length === 1) return this.findByNode(value[0]);
    return inDocumentOrder([...new Set(value.map(stringValue))].flatMap((text) => this.find(text)));
  }
}

export class Keys {
  /** Null while an index is being built. */
  private readonly indexes = new Map<TreeDocument, Map<string, KeyIndex | null>>();

  constructor(private readonly definitions: ReadonlyMap<string, KeyDefinition>) {}

  index(name: string, context: number): KeyIndex {
    const document = documentOf(context);
    let byName = this.indexes.get(document);
    if (byName === undefined) {
      byName = new Map();
      this.indexes.set(document, byName);
    }
    let index = byName.get(name);
    if (index === null) return fail('XTDE0640', `The key "${name}" is defined in terms of itself.`);
    if (index === undefined) {
      byName.set(name, null);
      index = this.obtain(name, document);
      byName.set(name, index);
    }
    return index;
  }

  private obtain(name: string, { root, facts: { derived } }: TreeDocument): KeyIndex {
    const definition = this.definitions.get(name);
    const kept = definition && (derived?.byOwner.get(definition) as KeyIndex | undefined);
    if (kept !== undefined) return kept.movedTo(root);
    // As in libxslt, a key that is not declared finds nothing.
    const index = new KeyIndex(root);
    definition?.build(root, index);
    if (definition?.isFixed && derived !== undefined) {
      derived.byOwner.set(definition, index);
      derived.byteLength += index.byteLength;
    }
    return index;
  }
}

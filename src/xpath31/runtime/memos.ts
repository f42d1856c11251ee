// Where generated code keeps values for reuse. Each `get` gives null for a value that is not yet known.
//
// The number of a freed node is given to another, so whatever is known of a node is kept with its TreeDocument.

import { stringOf } from '../../xdm/atomize.js';
import type { Item, Sequence } from '../../xdm/items.js';
import { documentOf, type TreeDocument } from '../../xml/tree.js';

export class RunMemo {
  private value: unknown = null;

  get(): unknown {
    return this.value;
  }

  set(_: unknown, value: unknown): void {
    this.value = value;
  }
}

/** Stands for the tree of an item that is absent, or is no node. */
const NO_TREE = {};

const treeOf = (item: Item | undefined): object => (typeof item === 'number' ? documentOf(item) : NO_TREE);

/** One value for each document. Most runs ask about one document only. */
export class DocumentMemo {
  private first: object | undefined = undefined;
  private firstValue: unknown = null;
  private others: WeakMap<object, { value: unknown }> | undefined = undefined;

  get(item: Item | undefined): unknown {
    const document = treeOf(item);
    if (document === this.first) return this.firstValue;
    const known = this.others?.get(document);
    return known === undefined ? null : known.value;
  }

  set(item: Item | undefined, value: unknown): void {
    const document = treeOf(item);
    this.first ??= document;
    if (document === this.first) this.firstValue = value;
    else (this.others ??= new WeakMap()).set(document, { value });
  }
}

/** One value for each node. */
export class NodeMemo<Value> {
  private readonly byDocument = new DocumentMemo();

  get(node: number): Value | null {
    return (this.byDocument.get(node) as Map<number, Value> | null)?.get(node) ?? null;
  }

  set(node: number, value: Value): void {
    let byNode = this.byDocument.get(node) as Map<number, Value> | null;
    if (byNode === null) this.byDocument.set(node, (byNode = new Map()));
    byNode.set(node, value);
  }
}

/** The value for the last anchor only: one node, or any other sequence by its identity. */
export class AnchorMemo {
  private key: unknown = undefined;
  private document: TreeDocument | undefined = undefined;
  private value: unknown = null;

  get(anchor: Sequence): unknown {
    const node = onlyNode(anchor);
    const isSame =
      node === undefined ? this.key === anchor : this.key === node && this.document === documentOf(node);
    return isSame ? this.value : null;
  }

  set(anchor: Sequence, value: unknown): void {
    const node = onlyNode(anchor);
    this.key = node ?? anchor;
    this.document = node === undefined ? undefined : documentOf(node);
    this.value = value;
  }
}

function onlyNode(items: Sequence): number | undefined {
  return items.length === 1 && typeof items[0] === 'number' ? items[0] : undefined;
}

/** Shorter lists are searched more quickly than a set is made. */
const LONG_LIST = 8;

/** Tests whether a list of strings or nodes has a text. A list that is searched again is first put in a set. */
export class TextSets {
  private list: Sequence = [];
  private set: Set<string> | undefined = undefined;

  has(list: Sequence, text: string): boolean {
    if (list !== this.list || list.length < LONG_LIST) {
      this.list = list;
      this.set = undefined;
      for (let index = 0; index < list.length; index++) if (stringOf(list[index]) === text) return true;
      return false;
    }
    return (this.set ??= new Set(list.map(stringOf))).has(text);
  }
}

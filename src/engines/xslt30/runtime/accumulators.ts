// Accumulators (XSLT 3.0 §18.2). Each walks a tree only as far as it is asked to, so they may read one another.

import { flat } from '../../../xdm/collections/spans.js';
import { fail } from '../../../xdm/errors.js';
import type { Held, Sequence } from '../../../xdm/items.js';
import { anchor } from '../../../xml/compaction.js';
import { contentStart, documentOf, kindOf, NodeKind, nodes, type TreeDocument } from '../../../xml/tree.js';

export type AccumulatorNames = string[] | '#all';

/** `start` and `end` give the value after a visit to a node. */
export interface AccumulatorDefinition {
  initial(root: number): Held;
  start(node: number, value: Held): Held;
  end(node: number, value: Held): Held;
}

class Walk {
  /** By distance from the root. */
  private readonly before: Held[] = [];
  private readonly after: Held[] = [];
  private value: Held | undefined = undefined;
  private node: number;
  private isLeaving = false;
  private isBusy = false;

  constructor(
    private readonly name: string,
    private readonly definition: AccumulatorDefinition,
    private readonly root: number,
  ) {
    this.node = root;
  }

  valueAt(node: number, isAfter: boolean): Sequence {
    const values = isAfter ? this.after : this.before;
    const index = node - this.root;
    if (values[index] !== undefined) return flat(values[index]);
    if (this.isBusy) fail('XTDE3400', `The accumulator "${this.name}" depends on itself.`);
    const mark = nodes.count;
    this.isBusy = true;
    try {
      while (values[index] === undefined) this.step();
    } finally {
      this.isBusy = false;
      if (nodes.count !== mark) nodes.pin();
    }
    return flat(values[index]);
  }

  private step(): void {
    const { node, root, definition } = this;
    const value = (this.value ??= definition.initial(root));
    if (!this.isLeaving) {
      this.before[node - root] = this.value = definition.start(node, value);
      const child = contentStart(node);
      if (child < nodes.end[node]) this.node = child;
      else this.isLeaving = true;
      return;
    }
    this.after[node - root] = this.value = definition.end(node, value);
    if (node === root) return;
    const parent = nodes.parent[node];
    this.isLeaving = nodes.end[node] === nodes.end[parent];
    this.node = this.isLeaving ? parent : nodes.end[node];
  }
}

interface TreeState {
  walks: Map<string, Walk>;
  applicable: AccumulatorNames;
  /** For a tree that takes its values from another: one of its nodes, and the node that this is a copy of. */
  copied?: { copy: number; original: number };
}

export class Accumulators {
  private readonly trees = new WeakMap<TreeDocument, TreeState>();

  constructor(private readonly definitions: ReadonlyMap<string, AccumulatorDefinition>) {}

  /** Only these apply to the node's tree. */
  restrict(node: number, applicable: AccumulatorNames): void {
    if (this.definitions.size > 0) this.stateOf(node).applicable = applicable;
  }

  /** Gives back `copy`, whose subtree and ancestors now have the values of those of `original`. */
  copied(copy: number, original: number): number {
    if (this.definitions.size > 0) this.stateOf(copy).copied = { copy, original };
    return copy;
  }

  value(name: string, node: number, isAfter: boolean): Sequence {
    const definition =
      this.definitions.get(name) ?? fail('XTDE3340', `There is no accumulator named "${name}".`);
    if (kindOf(node) === NodeKind.Attribute || kindOf(node) === NodeKind.Namespace)
      fail('XTTE3360', 'An attribute or a namespace node has no accumulator values.');
    const { walks, applicable, copied } = this.stateOf(node);
    if (copied !== undefined) return this.value(name, originalOf(node, copied), isAfter);
    if (applicable !== '#all' && !applicable.includes(name))
      fail(
        'XTDE3362',
        `The accumulator "${name}" does not apply to this document; name it in use-accumulators.`,
      );
    if (!walks.has(name)) walks.set(name, new Walk(name, definition, documentOf(node).root));
    return walks.get(name)!.valueAt(node, isAfter);
  }

  private stateOf(node: number): TreeState {
    const document = documentOf(node);
    let state = this.trees.get(document);
    if (state === undefined) {
      state = { walks: new Map(), applicable: '#all' };
      this.trees.set(document, state);
      anchor(document);
    }
    return state;
  }
}

function originalOf(node: number, { copy, original }: NonNullable<TreeState['copied']>): number {
  for (; node < copy; copy = nodes.parent[copy]) original = nodes.parent[original];
  return original + (node - copy);
}

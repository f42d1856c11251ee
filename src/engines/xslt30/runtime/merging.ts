// xsl:merge (XSLT 3.0 §15). Nothing is streamed, so the inputs are checked, joined and sorted.

import { fail } from '../../../xdm/errors.js';
import type { Item, Sequence } from '../../../xdm/items.js';
import type { KeyValue, SortOrder } from './sorting.js';

interface Entry {
  item: Item;
  /** The name of its xsl:merge-source. */
  source: string | undefined;
  keys: KeyValue[];
}

export class MergeGroup {
  constructor(
    private readonly entries: Entry[],
    private readonly names: (string | undefined)[],
  ) {}

  get first(): Item {
    return this.entries[0].item;
  }

  get key(): Sequence {
    return this.entries[0].keys.filter((key) => key !== undefined);
  }

  items(source?: string): Sequence {
    if (source !== undefined && !this.names.includes(source))
      fail('XTDE3490', `There is no xsl:merge-source named "${source}".`);
    return this.entries
      .filter((entry) => source === undefined || entry.source === source)
      .map(({ item }) => item);
  }
}

export class Merger {
  private readonly inputs: Entry[][] = [];
  private readonly orders: SortOrder[];
  private input: Entry[] = [];

  /** The name and the keys' orders of each source. */
  constructor(
    private readonly names: (string | undefined)[],
    [first, ...others]: SortOrder[][],
  ) {
    this.orders = first;
    if (
      others.some((orders) => orders.some(({ attributes }, index) => attributes !== first[index].attributes))
    )
      fail('XTDE2210', 'The merge keys of two sources are ordered differently.');
  }

  add(source: string | undefined, item: Item, keys: KeyValue[]): void {
    this.input.push({
      item,
      source,
      keys: keys.map((key, index) => this.orders[index].converted(key)),
    });
  }

  endInput(mayBeUnsorted: boolean): void {
    const { input } = this;
    if (
      !mayBeUnsorted &&
      input.some((entry, index) => index > 0 && this.compare(input[index - 1], entry) > 0)
    )
      fail('XTDE2220', 'An input of xsl:merge is not in the order of its keys.');
    this.inputs.push(input);
    this.input = [];
  }

  groups(): MergeGroup[] {
    const runs: Entry[][] = [];
    for (const entry of this.inputs.flat().sort((left, right) => this.compare(left, right))) {
      const last = runs.at(-1);
      if (last !== undefined && this.compare(last[0], entry) === 0) last.push(entry);
      else runs.push([entry]);
    }
    return runs.map((entries) => new MergeGroup(entries, this.names));
  }

  private compare(left: Entry, right: Entry): number {
    let order = 0;
    for (let index = 0; order === 0 && index < left.keys.length; index++)
      order = this.orders[index].compare(left.keys[index], right.keys[index], 'XTTE2230');
    return order;
  }
}

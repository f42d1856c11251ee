// The four ways of xsl:for-each-group (XSLT 3.0 §14.1).

import { type Collation, sameValue } from '../../../xdm/atomic/compare.js';
import { EqualityKeys, type HashKey } from '../../../xdm/atomic/hash-keys.js';
import { fail } from '../../../xdm/errors.js';
import { type Atomic, type Item } from '../../../xdm/items.js';

export interface Group {
  items: Item[];
  /** An untyped key is compared as a string, but stays untyped as in Saxon, which stylesheets count on. */
  key: readonly Atomic[] | undefined;
  /** The number of the last item that joined, so that none joins twice. */
  lastMember: number;
}

export function compositeKey(values: readonly Atomic[], hashKeys: EqualityKeys): string {
  return values
    .map((value) => hashKeys.keyOf(value))
    .map((each) => (typeof each === 'string' ? JSON.stringify(each) : each))
    .join();
}

/** Is given each item of the population in turn. */
export class Grouper {
  readonly groups: Group[] = [];
  /** Counts the items, for `addBy`. */
  count = 0;
  private readonly byKey = new Map<HashKey, Group>();
  private readonly hashKeys: EqualityKeys;
  private hasEnded = true;

  constructor(private readonly collation: Collation | undefined) {
    this.hashKeys = new EqualityKeys(collation);
  }

  /** Once for each of the item's keys. */
  addBy(item: Item, key: Atomic): void {
    const hashKey = this.hashKeys.keyOf(key);
    const group = this.byKey.get(hashKey);
    if (group === undefined) this.byKey.set(hashKey, this.start(item, [key]));
    else if (group.lastMember !== this.count) {
      group.items.push(item);
      group.lastMember = this.count;
    }
  }

  addByComposite(item: Item, key: readonly Atomic[]): void {
    const hashKey = compositeKey(key, this.hashKeys);
    const group = this.byKey.get(hashKey);
    if (group === undefined) this.byKey.set(hashKey, this.start(item, key));
    else group.items.push(item);
  }

  addAdjacent(item: Item, key: readonly Atomic[], isComposite: boolean): void {
    if (!isComposite && key.length !== 1)
      fail('XTTE1100', `"group-adjacent" must give one value, not ${key.length}.`);
    const last = this.groups.at(-1);
    const isSame =
      last?.key!.length === key.length &&
      key.every((value, index) => sameValue(value, last.key![index], this.collation));
    if (isSame) last.items.push(item);
    else this.start(item, key);
  }

  addStartingWith(item: Item, matches: boolean): void {
    if (matches || this.groups.length === 0) this.start(item, undefined);
    else this.groups.at(-1)!.items.push(item);
  }

  addEndingWith(item: Item, matches: boolean): void {
    this.addStartingWith(item, this.hasEnded);
    this.hasEnded = matches;
  }

  private start(item: Item, key: readonly Atomic[] | undefined): Group {
    const group = { items: [item], key, lastMember: this.count };
    this.groups.push(group);
    return group;
  }
}

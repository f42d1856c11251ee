// A path can reach each node many times over, so the list that gathers them could grow far beyond the documents' size.

import { checkLength, MAX_ITEMS } from '../../runtime/limits.js';
import { inDocumentOrder } from '../../xml/node-sets.js';

export const MAX_GATHERED = 2 * MAX_ITEMS;

/** A list that has grown to MAX_GATHERED, without its repeats. */
export function thinned(list: number[]): number[] {
  const distinct = inDocumentOrder(list) as number[];
  checkLength(distinct.length);
  return distinct;
}

/** Gathers node-sets that may overlap. */
export class Gathering {
  private list: number[] = [];

  add(set: readonly number[]): void {
    for (const node of set) {
      this.list.push(node);
      if (this.list.length === MAX_GATHERED) this.list = thinned(this.list);
    }
  }

  finish(): readonly number[] {
    return inDocumentOrder(this.list);
  }
}

// How the keys of a join compare under XPath 1.0's rules.

import type { JoinIndex } from '../../runtime/joins.js';
import type { NodeSet } from '../../xml/node-sets.js';
import { stringValue } from '../../xml/string-value.js';
import { isNodeSet, stringToNumber, toString, type Value } from './values.js';

/** The nodes that could have a key equal to the probe (XPath 1.0 §3.4). */
export function joinCandidates(index: JoinIndex<number, string>, probe: Value): NodeSet {
  if (typeof probe === 'boolean') return index.list;
  if (typeof probe === 'number') return index.find(stringToNumber, [probe]) ?? index.list;
  return index.find(String, isNodeSet(probe) ? probe.map(stringValue) : [toString(probe)]) ?? index.list;
}

/** The list that a path gave from the nodes that it last started at. */
export class LastPath {
  private start: NodeSet = [];
  list: NodeSet = [];

  startsAt(start: NodeSet): boolean {
    return (
      start === this.start || (start.length === 1 && this.start.length === 1 && start[0] === this.start[0])
    );
  }

  keep(start: NodeSet, list: NodeSet): void {
    this.start = start;
    this.list = list;
  }
}

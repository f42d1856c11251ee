// What generated code does with nodes, beyond what XPath 1.0 does.

import { describeItem, fail, XPathError } from '../../xdm/errors.js';
import type { Item, Sequence } from '../../xdm/items.js';
import { includesNode, inDocumentOrder, type NodeSet } from '../../xml/node-sets.js';
import { kindOf, NodeKind } from '../../xml/tree.js';
import { rethrowIfOuter } from './deferred.js';
import { noFocus } from './sequences.js';

export function contextNode(item: Item | undefined): number {
  if (typeof item === 'number') return item;
  return item === undefined
    ? noFocus()
    : fail('XPTY0020', `The context item must be a node, not ${describeItem(item)}.`);
}

export function asDocument(root: number): number {
  if (kindOf(root) === NodeKind.Root) return root;
  return fail(
    'XPDY0050',
    `A path starts with "/", but the root of the context node's tree is ${describeItem(root)}.`,
  );
}

/** What the last step of a path gave, where its type is known only now (XPath 3.1 §3.3.1.1). */
export function pathResult(items: Sequence): Sequence {
  let nodeCount = 0;
  for (let index = 0; index < items.length; index++) if (typeof items[index] === 'number') nodeCount++;
  if (nodeCount === 0 || items.length === 1) return items;
  if (nodeCount === items.length) return inDocumentOrder(items.slice() as number[]);
  return fail('XPTY0018', 'The last step of a path gives both nodes and other items.');
}

export function intersection(left: NodeSet, right: NodeSet): NodeSet {
  if (left.length > right.length) return intersection(right, left);
  return left.filter((node) => includesNode(right, node));
}

export function difference(left: NodeSet, right: NodeSet): NodeSet {
  return right.length === 0 ? left : left.filter((node) => !includesNode(right, node));
}

/** An error in a pattern means that it does not match, unless the pattern needs its own result (XSLT 3.0 §5.5.4). */
export function ignoreInPattern(error: unknown, attempt: number | undefined): void {
  if (attempt !== undefined) rethrowIfOuter(error, attempt);
  if (!(error instanceof XPathError) || error.details.w3cCode === 'XTDE0640') throw error;
}

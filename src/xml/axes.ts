// The axes and node tests of XPath, and the order in which a loop over an axis reaches its nodes.

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;
export type Axis = (typeof AXES)[number];

export type NodeTest =
  | { kind: 'name'; uri: string; local: string }
  | { kind: 'namespace'; uri: string }
  | { kind: 'processing-instruction'; target?: string }
  | { kind: 'any-name' | 'node' | 'text' | 'comment' };

/** What is known of the order in which generated loops reach their nodes; each level implies those after it. */
export const enum Order {
  Single,
  /** In document order, and none is an ancestor of another. */
  Peers,
  Document,
  Distinct,
  Unknown,
}

const ORDER_FROM_ONE_NODE: Record<Axis, Order> = {
  self: Order.Single,
  parent: Order.Single,
  child: Order.Peers,
  attribute: Order.Peers,
  namespace: Order.Peers,
  'following-sibling': Order.Peers,
  descendant: Order.Document,
  'descendant-or-self': Order.Document,
  following: Order.Document,
  ancestor: Order.Distinct,
  'ancestor-or-self': Order.Distinct,
  preceding: Order.Distinct,
  'preceding-sibling': Order.Distinct,
};

/** The order after following an axis from each of some nodes in turn. */
export function orderOnAxis(before: Order, axis: Axis): Order {
  if (before === Order.Single) return ORDER_FROM_ONE_NODE[axis];
  if (axis === 'self' || before === Order.Unknown) return before;
  if (axis === 'attribute' || axis === 'namespace') return before <= Order.Document ? Order.Peers : before;
  if (axis === 'child') return before === Order.Peers ? before : Order.Distinct;
  const descends = axis === 'descendant' || axis === 'descendant-or-self';
  return descends && before === Order.Peers ? Order.Document : Order.Unknown;
}

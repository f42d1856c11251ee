// An axis is a loop over the store's arrays, in the axis's own direction (XPath 1.0 §2.2).

import type { Axis, NodeTest } from '../xml/axes.js';
import { KIND_MASK, NodeKind } from '../xml/tree.js';
import { type Code, js } from './code.js';
import type { Emitter } from './emitter.js';

export type NodeBody = (node: Code) => void;

const kindIs = (node: Code, kind: NodeKind): Code => js`(nodes.type[${node}] & ${KIND_MASK}) === ${kind}`;
const isAttribute = (node: Code): Code => kindIs(node, NodeKind.Attribute);

export function principalKind(axis: Axis): NodeKind {
  if (axis === 'attribute') return NodeKind.Attribute;
  return axis === 'namespace' ? NodeKind.Namespace : NodeKind.Element;
}

/** The value of `nodes.type` for a name, which is known once the program is linked. */
export function typeConstant(kind: NodeKind, uri: string, local: string, emit: Emitter): Code {
  return emit.shared(js`typeNamed(${kind}, ${uri}, ${local})`);
}

export function nodeTest(test: NodeTest, axis: Axis, node: Code, emit: Emitter): Code {
  const principal = principalKind(axis);
  switch (test.kind) {
    case 'name':
      return js`nodes.type[${node}] === ${typeConstant(principal, test.uri, test.local, emit)}`;
    case 'namespace':
      return js`${kindIs(node, principal)} && nameOf(${node}).uri === ${test.uri}`;
    case 'any-name':
      return kindIs(node, principal);
    case 'text':
      return js`nodes.type[${node}] === ${NodeKind.Text}`;
    case 'comment':
      return js`nodes.type[${node}] === ${NodeKind.Comment}`;
    case 'processing-instruction':
      if (test.target === undefined) return kindIs(node, NodeKind.Instruction);
      return js`nodes.type[${node}] === ${typeConstant(NodeKind.Instruction, '', test.target, emit)}`;
    case 'node':
      return js`true`;
  }
}

/** `reverse-child` is the child axis, last child first. */
export function eachOnAxis(
  axis: Axis | 'reverse-child',
  test: NodeTest,
  from: Code,
  emit: Emitter,
  body: NodeBody,
): void {
  const node = axis === 'self' ? from : emit.name(js`node`);
  const end = emit.name(js`end`);
  const passes = nodeTest(test, axis === 'reverse-child' ? 'child' : axis, node, emit);
  // Loops over a range meet attributes too, which only node() would let through.
  const passesAsContent = test.kind === 'node' ? js`!(${isAttribute(node)})` : passes;
  const loop = (head: Code, condition: Code): void =>
    emit.block(js`for (let ${node} = ${head})`, () => emit.when(condition, () => body(node)));
  const upTo = (first: Code, limit: Code, next: Code): Code =>
    js`${first}, ${end} = ${limit}; ${node} < ${end}; ${next}`;
  const chain = (first: Code, next: Code): Code => js`${first}; ${node} >= 0; ${node} = ${next}`;
  const ownEnd = js`nodes.end[${from}]`;
  const skip = js`${node} = nodes.end[${node}]`;
  const advance = js`${node}++`;

  switch (axis) {
    case 'self':
      return emit.when(passes, () => body(node));
    case 'parent':
      emit.line(js`const ${node} = nodes.parent[${from}];`);
      return emit.when(js`${node} >= 0 && ${passes}`, () => body(node));
    case 'child':
      return loop(
        upTo(test.kind === 'node' ? js`contentStart(${from})` : js`${from} + 1`, ownEnd, skip),
        passes,
      );
    case 'reverse-child':
      return loop(chain(js`lastChild(${from})`, js`previousSibling(${node})`), passes);
    case 'attribute':
      return loop(upTo(js`${from} + 1`, js`contentStart(${from})`, advance), passes);
    case 'descendant':
      return loop(upTo(js`${from} + 1`, ownEnd, advance), passesAsContent);
    case 'descendant-or-self':
      return loop(
        upTo(from, ownEnd, advance),
        test.kind === 'node' ? js`${node} === ${from} || ${passesAsContent}` : passes,
      );
    case 'following-sibling':
      return loop(upTo(ownEnd, js`siblingsEnd(${from})`, skip), passes);
    case 'preceding-sibling':
      return loop(chain(js`previousSibling(${from})`, js`previousSibling(${node})`), passes);
    case 'ancestor':
      return loop(chain(js`nodes.parent[${from}]`, js`nodes.parent[${node}]`), passes);
    case 'ancestor-or-self':
      return loop(chain(from, js`nodes.parent[${node}]`), passes);
    case 'following':
      return loop(
        upTo(js`followingStart(${from})`, js`nodes.end[rootOf(${from})]`, advance),
        passesAsContent,
      );
    case 'preceding': {
      const anchor = emit.constant(js`treeMember(${from})`);
      const isNoAncestor = js`nodes.end[${node}] <= ${anchor}`;
      const head = js`${anchor} - 1, ${end} = rootOf(${from}); ${node} > ${end}; ${node}--`;
      return loop(head, js`${passesAsContent} && ${isNoAncestor}`);
    }
    case 'namespace':
      return emit.block(js`for (const ${node} of namespaceNodes(${from}))`, () =>
        emit.when(passes, () => body(node)),
      );
  }
}

/** One pass over a node's attributes and children. */
export function eachAttributeOrChild(from: Code, emit: Emitter, body: NodeBody): void {
  const node = emit.name(js`node`);
  const end = emit.name(js`end`);
  const head = js`let ${node} = ${from} + 1, ${end} = nodes.end[${from}]; ${node} < ${end}; ${node} = nodes.end[${node}]`;
  emit.block(js`for (${head})`, () => body(node));
}

/** Whether a node of unknown kind is one that a child or attribute step could reach. */
export function nodeTestWithAxis(test: NodeTest, axis: Axis, node: Code, emit: Emitter): Code {
  if (test.kind === 'node') return axis === 'attribute' ? isAttribute(node) : js`isChild(${node})`;
  const isKindTest =
    test.kind === 'text' || test.kind === 'comment' || test.kind === 'processing-instruction';
  return axis === 'attribute' && isKindTest ? js`false` : nodeTest(test, axis, node, emit);
}

/** For axes on which most starting nodes reach only what another does: the function that keeps the others. */
export const NARROWERS: Partial<Record<Axis, Code>> = {
  'following-sibling': js`firstOfEachParent`,
  'preceding-sibling': js`lastOfEachParent`,
  following: js`widestFollowing`,
  preceding: js`lastOfEachDocument`,
  descendant: js`outermost`,
};

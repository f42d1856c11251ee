// Which expressions are patterns (XSLT 3.0 §5.5.2), what each could match, and its default priority (§6.5).

import type { ItemType } from '../../../xdm/sequence-type.js';
import type { Axis } from '../../../xml/axes.js';
import { FN_NAMESPACE } from '../../../xml/names.js';
import { NodeKind } from '../../../xml/tree.js';
import { StaticError } from '../../../xpath31/parse/scanner.js';
import type { AxisStep, Expression, StepTest } from '../../../xpath31/parse/syntax.js';
import { CHILD_KINDS, type Target } from '../../shared/rules.js';

/** One operand of a pattern's union. */
export interface PatternShape extends Target {
  expression: Expression;
  priority: number;
  /** The type of what it matches. */
  type: ItemType;
  /** Whether it matches every node of its kinds and name, or with `.` every item. */
  isUnconditional: boolean;
  /** Whether testing it could raise an error. */
  mayFail: boolean;
}

const ALL_KINDS = [...CHILD_KINDS, NodeKind.Attribute, NodeKind.Root, NodeKind.Namespace];
const FORWARD_AXES: Axis[] = ['child', 'attribute', 'namespace', 'self', 'descendant', 'descendant-or-self'];
const STARTING_FUNCTIONS = ['doc', 'id', 'element-with-id', 'key', 'root'];
const SIMPLE_ARGUMENTS = ['variable', 'string', 'integer', 'decimal', 'double'];

const withoutPredicates = (expression: Expression): Expression =>
  expression.kind === 'filter' ? withoutPredicates(expression.base) : expression;

export function shapesOf(pattern: Expression): PatternShape[] {
  if (withoutPredicates(pattern).kind === 'context') {
    const isBare = pattern.kind === 'context';
    return [
      {
        expression: pattern,
        priority: isBare ? -1 : 1,
        type: { kind: 'item' },
        kinds: ALL_KINDS,
        isUnconditional: isBare,
        mayFail: !isBare,
      },
    ];
  }
  check(pattern, true);
  return operandsOf(pattern).map((expression) => {
    const { kinds, name } = targetOf(expression);
    const type: ItemType = { kind: 'node', nodeKind: kinds.length === 1 ? kinds[0] : undefined, name };
    return {
      expression,
      priority: priorityOf(expression),
      type,
      kinds,
      name,
      isUnconditional: isUnconditional(expression),
      mayFail: mayFail(expression),
    };
  });
}

function operandsOf(pattern: Expression): Expression[] {
  return pattern.kind === 'union' || pattern.kind === 'sequence'
    ? pattern.operands.flatMap(operandsOf)
    : [pattern];
}

function check(part: Expression, isFirst: boolean): void {
  const demand = (condition: boolean): void => {
    if (!condition)
      throw new StaticError('XTSE0340', 'This is an expression, but not one that a pattern may be.');
  };
  switch (part.kind) {
    case 'step':
      return demand(FORWARD_AXES.includes(part.axis));
    case 'filter':
      return check(part.base, isFirst);
    case 'sequence':
    case 'union':
      demand(part.kind === 'union' || part.operands.length === 1);
      return part.operands.forEach((operand) => check(operand, true));
    case 'path':
    case 'intersect':
    case 'except':
      check(part.left, true);
      return check(part.right, part.kind !== 'path');
    case 'call':
      demand(isFirst && part.name.uri === FN_NAMESPACE && STARTING_FUNCTIONS.includes(part.name.local));
      demand(part.name.local !== 'root' || part.args.length === 0);
      return demand(
        part.args.every((argument) => argument !== undefined && SIMPLE_ARGUMENTS.includes(argument.kind)),
      );
    default:
      return demand(isFirst && (part.kind === 'root' || part.kind === 'variable'));
  }
}

function targetOf(part: Expression): Target {
  switch (part.kind) {
    case 'root':
      return { kinds: [NodeKind.Root] };
    case 'step':
      return targetOfStep(part);
    case 'path':
      return targetOf(part.right);
    case 'filter':
      return targetOf(part.base);
    case 'intersect':
    case 'except':
      return targetOf(part.left);
    case 'sequence':
    case 'union': {
      const targets = part.operands.map(targetOf);
      return targets.length === 1
        ? targets[0]
        : { kinds: [...new Set(targets.flatMap(({ kinds }) => kinds))] };
    }
    default:
      return { kinds: ALL_KINDS };
  }
}

function targetOfStep({ axis, test: { nodeKind, uri, local } }: AxisStep): Target {
  let reachable: readonly NodeKind[] =
    axis === 'self' || axis === 'descendant-or-self' ? ALL_KINDS : CHILD_KINDS;
  if (axis === 'attribute' || axis === 'namespace')
    reachable = [axis === 'attribute' ? NodeKind.Attribute : NodeKind.Namespace];
  if (axis === 'child' && nodeKind === NodeKind.Root) reachable = [nodeKind];
  const kinds = reachable.filter((kind) => kind === (nodeKind ?? kind));
  return {
    kinds,
    name: uri === undefined || local === undefined || kinds.length === 0 ? undefined : { uri, local },
  };
}

function isUnconditional(part: Expression): boolean {
  if (part.kind !== 'step') return part.kind === 'root';
  const { uri, local, type } = part.test;
  const isPlainTest = type === undefined && (uri === undefined) === (local === undefined);
  return isPlainTest && part.predicates.length === 0 && part.axis !== 'descendant';
}

function mayFail(part: Expression): boolean {
  if (part.kind === 'path') return mayFail(part.left) || mayFail(part.right);
  return part.kind === 'step' ? part.predicates.length > 0 : part.kind !== 'root';
}

function priorityOf(part: Expression): number {
  if (part.kind === 'intersect' || part.kind === 'except') return priorityOf(part.left);
  if (part.kind === 'root') return -0.5;
  return part.kind === 'step' && part.predicates.length === 0 ? priorityOfTest(part.test) : 0.5;
}

function priorityOfTest({ uri, local, type }: StepTest): number {
  if (type?.kind === 'node') {
    const { name, annotation } = type.documentElement?.kind === 'node' ? type.documentElement : type;
    return name && annotation ? 0.25 : name || annotation ? 0 : -0.5;
  }
  if (uri === undefined && local === undefined) return -0.5;
  return uri === undefined || local === undefined ? -0.25 : 0;
}

// Patterns (XSLT 3.0 §5.5). A pattern is tested from its last step upwards. The forms for which that cannot be done
// are evaluated as the expressions that they are, from each node that they could start at.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import type { ItemType } from '../../../xdm/sequence-type.js';
import { type Axis, Order } from '../../../xml/axes.js';
import { NodeKind } from '../../../xml/tree.js';
import { Effects } from '../../../xpath31/effects.js';
import type { AxisStep, Expression } from '../../../xpath31/parse/syntax.js';
import { planExpression, planPredicate } from '../../../xpath31/plan/expression.js';
import { filter, isPositional, type Predicate } from '../../../xpath31/plan/filters.js';
import { choose, connective, negated, quantified } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed } from '../../../xpath31/plan/forms.js';
import { booleanOf, listOf, someOf, streams, valueOf } from '../../../xpath31/plan/generate.js';
import { booleanLiteral } from '../../../xpath31/plan/literals.js';
import { Binding, computed, type Plan, type Traits, traitsOf } from '../../../xpath31/plan/plan.js';
import { keptValue } from '../../../xpath31/plan/reuse.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { orderOf, passesTest, reached, typeOfMoves } from '../../../xpath31/plan/steps.js';
import { BOOLEAN, ITEM, NODE, one } from '../../../xpath31/plan/types.js';
import { type PatternShape, shapesOf } from '../parse/patterns.js';

/** The key under which a scope holds what current() gives. */
export const CURRENT = '#current';

/** One operand of a pattern's union. */
export interface Alternative extends PatternShape, Traits {
  focus: FocusBindings;
  test: Plan;
}

/** Throws a StaticError if the expression is no pattern. */
export function planPattern(pattern: Expression, scope: Scope): Alternative[] {
  return shapesOf(pattern).map((shape) => {
    const focus = new FocusBindings(shape.type);
    const inner = scope.withFocus(focus).withVariable(CURRENT, focus.item);
    const test =
      shape.type.kind === 'item'
        ? itemMatches(shape.expression, focus.item, inner)
        : matches(shape.expression, focus.item, inner);
    return { ...shape, ...traitsOf([test], undefined, focus.bindings), focus, test };
  });
}

/** Whether an item, in the form of its type, matches. An error on the way counts as no match (§5.5.4). */
export function matchCode(
  alternatives: readonly Alternative[],
  item: Code,
  itemType: ItemType,
  emit: Emitter,
): Code {
  const candidate = emit.constant(boxed(item, itemType, emit));
  const tests = alternatives.map((alternative) =>
    computed(BOOLEAN, [], () => {
      const guard =
        alternative.type.kind === 'node' && itemType.kind !== 'node'
          ? js`typeof ${candidate} === "number"`
          : js`true`;
      const found = emit.variable(js`false`);
      emit.when(guard, () => emit.line(js`${found} = ${alternativeCode(alternative, candidate, emit)};`));
      return found;
    }),
  );
  return tests.length === 0 ? js`false` : booleanOf(connective('or', tests), emit);
}

const matchers = new WeakMap<Alternative, Code>();

/** For an Item that is a node, unless the alternative takes any item. */
export function alternativeCode(alternative: Alternative, item: Code, emit: Emitter): Code {
  const { focus, test, free, mayFail } = alternative;
  const write = (candidate: Code): Code => {
    const found = emit.variable(js`false`);
    // The error of a variable that is declared outside the pattern is not the pattern's.
    const attempt = mayFail && free.length > 0 ? emit.variable(js`beginAttempt()`) : undefined;
    emit.block(mayFail ? js`try` : js``, () => {
      focus.bind(emit, candidate);
      emit.line(js`${found} = ${valueOf(test, emit)};`);
    });
    if (mayFail) emit.line(js`catch (error) { ignoreInPattern(error, ${attempt}); }`);
    return found;
  };
  if (free.length > 0) return write(item);
  // A function of its own keeps a mode's function small enough to be optimized.
  if (!matchers.has(alternative)) {
    const name = emit.name(js`matches`);
    matchers.set(
      alternative,
      emit.declareFunction(name, [js`item`], () => emit.line(js`return ${write(js`item`)};`)),
    );
  }
  return js`${matchers.get(alternative)}(${item})`;
}

/** What else must hold of the node from which a part of a pattern was reached; nothing for the first part. */
type Rest = ((origin: Plan) => Plan) | undefined;

const all = (tests: (Plan | undefined)[]): Plan =>
  connective(
    'and',
    tests.filter((test) => test !== undefined),
  );
const exists = (plan: Plan): Plan => computed(BOOLEAN, [plan], (emit) => someOf(plan, emit));
const along = (axis: Axis, node: Plan): Plan => reached(node, [{ axis, test: {} }]);
const holds = (node: Plan, test: (node: Code, emit: Emitter) => Code): Plan =>
  computed(BOOLEAN, [node], (emit) => js`(${test(emit.constant(valueOf(node, emit)), emit)})`);

/** `.`, with predicates. */
function itemMatches(pattern: Expression, item: Plan, scope: Scope): Plan {
  if (pattern.kind !== 'filter') return booleanLiteral(true);
  return all([
    itemMatches(pattern.base, item, scope),
    exists(filter(item, planPredicate(pattern.predicate, ITEM, scope))),
  ]);
}

function matches(pattern: Expression, node: Plan, scope: Scope, rest?: Rest): Plan {
  switch (pattern.kind) {
    case 'root':
      return holds(node, (code) => js`nodes.type[${code}] === ${NodeKind.Root}`);
    case 'step':
      return stepMatches(pattern, node, scope, rest);
    case 'path':
      return matches(pattern.right, node, scope, (origin) => matches(pattern.left, origin, scope, rest));
    case 'sequence':
    case 'union':
      return connective(
        'or',
        pattern.operands.map((operand) => matches(operand, node, scope, rest)),
      );
    case 'intersect':
    case 'except': {
      // Both operands start from the same node, which goes without saying only if that is the parent.
      if (rest !== undefined || !startsAtParent(pattern)) return isSelected(pattern, node, scope, rest);
      const second = matches(pattern.right, node, scope);
      return all([matches(pattern.left, node, scope), pattern.kind === 'except' ? negated(second) : second]);
    }
    case 'filter': {
      const predicate = planPredicate(pattern.predicate, NODE, scope);
      if (isPositional(predicate)) return isSelected(pattern, node, scope, rest);
      return all([matches(pattern.base, node, scope, rest), exists(filter(node, predicate))]);
    }
    default:
      return all([isAmong(node, planExpression(pattern, scope)), rest?.(node)]);
  }
}

function startsAtParent(pattern: Expression): boolean {
  if (pattern.kind === 'step') return pattern.axis === 'child' || pattern.axis === 'attribute';
  if (pattern.kind === 'intersect' || pattern.kind === 'except')
    return startsAtParent(pattern.left) && startsAtParent(pattern.right);
  return (pattern.kind === 'union' || pattern.kind === 'sequence') && pattern.operands.every(startsAtParent);
}

const CONVERSE_AXES: Partial<Record<Axis, Axis>> = {
  self: 'self',
  descendant: 'ancestor',
  'descendant-or-self': 'ancestor-or-self',
};

function stepMatches(step: AxisStep, node: Plan, scope: Scope, rest: Rest): Plan {
  const { test } = step;
  // §5.5.3: without an axis of its own, document-node() is on the self axis.
  const axis =
    step.axis === 'child' && test.nodeKind === NodeKind.Root && rest === undefined ? 'self' : step.axis;
  const converse = CONVERSE_AXES[axis] ?? 'parent';
  const predicates = step.predicates.map((predicate) =>
    planPredicate(predicate, typeOfMoves([step]).item, scope),
  );
  const passes = holds(
    node,
    (code, emit) => js`${passesTest(test, code, emit)} && ${isOnAxis(axis, test.nodeKind, code)}`,
  );
  const isCounted = predicates.some(isPositional) && axis !== 'self';
  if (isCounted && converse !== 'parent') return all([passes, isSelected(step, node, scope, rest)]);
  const alone = predicates.length === 0 ? undefined : exists(predicates.reduce(filter, node));
  const needsOrigin = rest !== undefined || axis === 'descendant';
  const origin = needsOrigin
    ? quantified('some', along(converse, node), rest ?? (() => booleanLiteral(true)))
    : undefined;
  if (isCounted) return all([passes, origin, isAmongSiblings(step, predicates, node, alone!)]);
  // A parent's name is quicker to test than most predicates are.
  return all(
    converse === 'parent' && !(origin && origin.effects & Effects.Costly)
      ? [passes, origin, alone]
      : [passes, alone, origin],
  );
}

function isOnAxis(axis: Axis, kind: NodeKind | undefined, node: Code): Code {
  if (axis === 'self' || axis === 'descendant-or-self') return js`true`;
  if (axis === 'attribute' || axis === 'namespace') {
    const wanted = axis === 'attribute' ? NodeKind.Attribute : NodeKind.Namespace;
    return kind === wanted ? js`true` : js`kindOf(${node}) === ${wanted}`;
  }
  return kind === NodeKind.Element ? js`true` : js`isChild(${node})`;
}

/** Taking the step from the parent, once, answers for all the siblings. */
function isAmongSiblings(step: AxisStep, predicates: Predicate[], node: Plan, ifParentless: Plan): Plan {
  const parent = new Binding(one(NODE));
  const passing = predicates.reduce(filter, reached(parent, [step]));
  const isQuick = predicates.length === 1 && predicates[0].test.literals !== undefined;
  const among: Plan = {
    type: BOOLEAN,
    ...traitsOf([passing, node], undefined, [parent]),
    value: (emit) => {
      const code = emit.variable(js`nodes.parent[${valueOf(node, emit)}]`);
      parent.bind(emit, code);
      if (isQuick || passing.free.length > 1) return booleanOf(isAmong(node, passing), emit);
      const list = keptValue(passing, js`new NodeMemo()`, code, emit, () => listOf(passing, emit));
      return js`includesNode(${list}, ${valueOf(node, emit)})`;
    },
  };
  return choose([{ condition: exists(along('parent', node)), result: among }], ifParentless);
}

function isAmong(node: Plan, items: Plan): Plan {
  return computed(BOOLEAN, [node, items], (emit) => {
    const wanted = emit.constant(valueOf(node, emit));
    if (items.type.max > 1 && !streams(items, emit) && orderOf(items) <= Order.Document)
      return js`includesNode(${valueOf(items, emit)}, ${wanted})`;
    return someOf(items, emit, (item) => js`${boxed(item, items.type.item, emit)} === ${wanted}`);
  });
}

/** Whether the expression selects the node from the node itself or from one above it. */
function isSelected(expression: Expression, node: Plan, scope: Scope, rest: Rest): Plan {
  return quantified('some', along('ancestor-or-self', node), (origin) => {
    const focus = new FocusBindings(NODE);
    const selects = isAmong(node, planExpression(expression, scope.withFocus(focus)));
    const value = (emit: Emitter): Code => {
      focus.bind(emit, valueOf(origin, emit));
      return valueOf(selects, emit);
    };
    return all([
      rest?.(origin),
      { type: BOOLEAN, ...traitsOf([selects, origin], undefined, focus.bindings), value },
    ]);
  });
}

// count() and sum(). Stylesheets ask each of many siblings for a total over the others, which would take quadratic
// time if the common forms were not remembered.

import { type Code, js } from '../../codegen/code.js';
import { Order } from '../../xml/axes.js';
import { type Context, Uses } from '../analyze/environment.js';
import { hasPositionalPredicate, typeOf, usesOf } from '../analyze/properties.js';
import { type Expression, relativePath } from '../parse/syntax.js';
import { generateAs } from './expression.js';
import { inOrder, nodeSource, remembered } from './node-sets.js';

export function generateCount(set: Expression, context: Context): Code {
  const shortcut = context.isPlain
    ? undefined
    : (membershipCount(set, context) ?? siblingCount(set, context));
  return (
    shortcut ??
    sharedTotal(set, context, (inner) => {
      const { list } = nodeSource(set, inner);
      return list === undefined ? total(set, Order.Distinct, inner, () => js`1`) : js`${list()}.length`;
    })
  );
}

export function generateSum(set: Expression, context: Context): Code {
  return sharedTotal(set, context, (inner) =>
    total(set, Order.Document, inner, (node) => js`numberValue(${node})`),
  );
}

function total(
  set: Expression,
  order: Order.Document | Order.Distinct,
  context: Context,
  term: (node: Code) => Code,
): Code {
  const sum = context.emit.variable(js`0`);
  inOrder(order, nodeSource(set, context), context).each((node) =>
    context.emit.line(js`${sum} += ${term(node)};`),
  );
  return sum;
}

/** A total over `/a/b` is the same throughout a document, and one over `../b` for all siblings. */
function sharedTotal(set: Expression, context: Context, generate: (inner: Context) => Code): Code {
  const { environment, node } = context;
  if (context.isPlain || set.kind !== 'path') return generate(context);
  if (typeOf(set, environment) === 'node' || usesOf(set, environment) & Uses.Locals) return generate(context);
  if (set.start === 'root') return remembered(js`rootOf(${node})`, node, context, generate);
  const startsAtParent = set.start === 'context' && set.steps[0].axis === 'parent';
  return startsAtParent ? remembered(js`nodes.parent[${node}]`, node, context, generate) : generate(context);
}

/** The 1.0 idiom for membership: count(. | $set) = count($set). */
function membershipCount(set: Expression, context: Context): Code | undefined {
  const { environment } = context;
  if (set.kind !== 'union' || set.operands.length !== 2) return undefined;
  const [one, many] =
    typeOf(set.operands[0], environment) === 'node' ? set.operands : set.operands.toReversed();
  if (typeOf(one, environment) !== 'node') return undefined;
  return js`countWith(${generateAs('nodes', many, context)}, ${generateAs('node', one, context)})`;
}

/** Finds the node's place among all the siblings that pass the step. */
function siblingCount(set: Expression, context: Context): Code | undefined {
  const { environment, node } = context;
  if (set.kind !== 'path' || set.start !== 'context' || set.steps.length !== 1) return undefined;
  const [step] = set.steps;
  if (!step.axis.endsWith('-sibling') || hasPositionalPredicate(step, environment)) return undefined;
  if (usesOf(set, environment) & Uses.Locals) return undefined;
  const children = relativePath({ ...step, axis: 'child' });
  const parent = js`nodes.parent[${node}]`;
  const list = remembered(parent, parent, context, (inner) => generateAs('nodes', children, inner));
  const count = step.axis === 'preceding-sibling' ? js`countBelow` : js`countAbove`;
  return js`(isChild(${node}) ? ${count}(${list}, ${node}) : 0)`;
}

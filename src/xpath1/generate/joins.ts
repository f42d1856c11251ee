// Finds the predicates that an index can answer (see runtime/joins.ts).

import { type Code, js } from '../../codegen/code.js';
import { writeJoin } from '../../codegen/joins.js';
import { type Context, Uses } from '../analyze/environment.js';
import {
  hasPositionalPredicate,
  ignoresFocus,
  isNodeSet,
  isPositional,
  typeOf,
  usesOf,
} from '../analyze/properties.js';
import type { Expression, Path, Step } from '../parse/syntax.js';
import { generateAs } from './expression.js';
import { nodeSource, remembered } from './node-sets.js';

export interface Join {
  key: Expression;
  probe: Expression;
}

/** The two sides of the predicate's first comparison, if only one of them looks at the node. */
export function joinIn(predicate: Expression, { environment, isPlain }: Context): Join | undefined {
  if (isPlain) return undefined;
  const first = predicate.kind === 'and' ? predicate.operands[0] : predicate;
  if (first.kind !== 'comparison' || first.operator !== '=' || isPositional(predicate, environment))
    return undefined;
  const [key, probe] = ignoresFocus(first.left, environment)
    ? [first.right, first.left]
    : [first.left, first.right];
  const keyType = typeOf(key, environment);
  // A string is compared with the probe's nodes one by one, as nodes are.
  const isKey =
    (isNodeSet(keyType) || keyType === 'string') &&
    !(usesOf(key, environment) & Uses.Locals) &&
    !ignoresFocus(key, environment);
  const varies = (usesOf(probe, environment) & Uses.Locals) !== 0;
  return isKey && varies && ignoresFocus(probe, environment) ? { key, probe } : undefined;
}

/** Those nodes of a list that could pass. */
export function candidates(list: Code, { key, probe }: Join, context: Context): Code {
  const eachKey = (node: Code, add: (key: Code) => void): void => {
    const inner = { ...context, node };
    if (typeOf(key, context.environment) === 'string') add(generateAs('string', key, inner));
    else nodeSource(key, inner).each((holder) => add(js`stringValue(${holder})`));
  };
  return writeJoin(list, context.emit, eachKey, () => generateAs('any', probe, context));
}

/**
 * Splits a path before the predicates of its first step that is a join, if the part up to there is likely to give
 * the same list next time. `list` writes the candidates.
 */
export function splitAtJoin(
  { start, steps }: Path,
  context: Context,
): { list: () => Code; step: Step; rest: Step[] } | undefined {
  const { environment } = context;
  const index = steps.findIndex(({ predicates }) => predicates.length > 0 && joinIn(predicates[0], context));
  if (index < 0 || hasPositionalPredicate(steps[index], environment)) return undefined;
  const step = steps[index];
  const base: Path = { kind: 'path', start, steps: [...steps.slice(0, index), { ...step, predicates: [] }] };
  const kept = typeOf(base, environment) === 'nodes' ? keptList(base, context) : undefined;
  return (
    kept && {
      list: () => candidates(kept(), joinIn(step.predicates[0], context)!, context),
      step,
      rest: steps.slice(index + 1),
    }
  );
}

function keptList(base: Path, context: Context): (() => Code) | undefined {
  const { emit, environment, node } = context;
  const { start, steps } = base;
  const nodesOf = (inner: Context): Code => generateAs('nodes', base, inner);
  if (usesOf({ ...base, start: 'context' }, environment) & Uses.Locals) return undefined;
  if (start === 'root') return () => remembered(js`rootOf(${node})`, node, context, nodesOf);
  if (start === 'context')
    return steps[0].axis === 'parent'
      ? () => remembered(js`nodes.parent[${node}]`, node, context, nodesOf)
      : undefined;
  if (ignoresFocus(start, environment) && !(usesOf(start, environment) & Uses.Locals))
    return () => remembered(js`0`, node, context, nodesOf);
  if (start.kind !== 'variable') return undefined;
  return () => {
    const last = emit.constant(js`(${emit.runVariable()} ??= new LastPath())`);
    const starts = emit.constant(generateAs('nodes', start, context));
    emit.when(js`!${last}.startsAt(${starts})`, () =>
      emit.line(js`${last}.keep(${starts}, ${nodesOf(context)});`),
    );
    return js`${last}.list`;
  };
}

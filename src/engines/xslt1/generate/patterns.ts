// A pattern is tested from its last step upwards (XSLT 1.0 §5.2).

import { eachOnAxis, nodeTestWithAxis } from '../../../codegen/axes.js';
import { type Code, js } from '../../../codegen/code.js';
import { NodeKind } from '../../../xml/tree.js';
import { type Context, type Environment, Uses } from '../../../xpath1/analyze/environment.js';
import { hasPositionalPredicate, usesOf } from '../../../xpath1/analyze/properties.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import { remembered } from '../../../xpath1/generate/node-sets.js';
import { isDoubleSlash, type Path, relativePath, type Step } from '../../../xpath1/parse/syntax.js';
import type { Pattern } from '../parse/model.js';

export function usesOfPattern(pattern: Pattern, environment: Environment): Uses {
  return pattern.reduce((uses, path) => uses | usesOf(path, environment), Uses.Nothing);
}

/** Whether the context node matches. */
export function generateMatch(pattern: Pattern, context: Context): Code {
  const { emit } = context;
  const matches = emit.variable(js`false`);
  emit.escapable((leave) => {
    for (const path of pattern) whenMatches(path, context, () => emit.line(js`${matches} = true; ${leave}`));
  });
  return matches;
}

/** Writes the test for the context node. What `onMatch` writes must leave, or it may run more than once. */
export function whenMatches(path: Path, context: Context, onMatch: () => void): void {
  matchFrom(path.steps.length - 1, path, context, onMatch);
}

function matchFrom(index: number, path: Path, context: Context, onMatch: () => void): void {
  const { emit, node } = context;
  const { start, steps } = path;
  if (index < 0) {
    if (start === 'context') return onMatch();
    const isStart =
      start === 'root'
        ? js`nodes.type[${node}] === ${NodeKind.Root}`
        : js`includesNode(${generateAs('nodes', start, context)}, ${node})`;
    return emit.when(isStart, onMatch);
  }
  const matchRest = (outer: Code): void => matchFrom(index - 1, path, { ...context, node: outer }, onMatch);
  if (isDoubleSlash(steps[index])) {
    // Every node has a root above it.
    if (index === 0 && typeof start === 'string') return onMatch();
    return eachOnAxis('ancestor-or-self', { kind: 'node' }, node, emit, matchRest);
  }
  whenPassesStep(steps[index], context, () => {
    if (index === 0 && start === 'context') onMatch();
    else matchRest(emit.constant(js`nodes.parent[${node}]`));
  });
}

function whenPassesStep(step: Step, context: Context, body: () => void): void {
  const { emit, environment, node } = context;
  const passesPredicates = ([predicate, ...rest]: Step['predicates']): void => {
    if (predicate === undefined) body();
    else emit.when(generateAs('boolean', predicate, context), () => passesPredicates(rest));
  };
  emit.when(nodeTestWithAxis(step.test, step.axis, node, emit), () => {
    if (!hasPositionalPredicate(step, environment)) return passesPredicates(step.predicates);
    // Taking the step from the parent, once, answers for all the siblings.
    const path = relativePath(step);
    const select = (from: Context): Code => generateAs('nodes', path, from);
    const parent = emit.constant(js`nodes.parent[${node}]`);
    const isFixed = (usesOf(path, environment) & Uses.Locals) === 0;
    const passing = isFixed
      ? remembered(parent, parent, context, select)
      : select({ ...context, node: parent });
    emit.when(js`includesNode(${passing}, ${node})`, body);
  });
}

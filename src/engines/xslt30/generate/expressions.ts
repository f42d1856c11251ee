// Where an element or an expression stands: the program that it is part of, and its static context.

import type { Expression } from '../../../xpath31/parse/syntax.js';
import { planExpression } from '../../../xpath31/plan/expression.js';
import { located, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope, StaticContext as XPathContext } from '../../../xpath31/plan/scope.js';
import { placed } from '../parse/context.js';
import type { Container } from '../parse/model.js';
import { CURRENT } from './patterns.js';
import type { ProgramWriter } from './program.js';

export interface HostContext extends XPathContext {
  program: ProgramWriter;
}

const isHostContext = (context: XPathContext): context is HostContext => 'program' in context;

export function programOf({ context }: Scope): ProgramWriter {
  if (isHostContext(context)) return context.program;
  throw new Error('An expression that is compiled by itself is part of no program.');
}

/** Plans what one element of the stylesheet stands for. Its errors, now or when it runs, are reported there. */
export function atElement(
  { context }: Pick<Container, 'context'>,
  scope: Scope,
  plan: (scope: Scope) => Plan,
): Plan {
  const program = programOf(scope);
  const origin = program.originOf(context);
  return located(
    placed(context, () => plan(scope.at(program.contextOf(context)))),
    origin,
  );
}

export function planXPath(expression: Expression, scope: Scope): Plan {
  return planExpression(expression, scope.focus ? scope.withVariable(CURRENT, scope.focus.item) : scope);
}

// The values of variables and parameters (XSLT 3.0 §9.3).

import { coerce } from '../../../xpath31/plan/coercion.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import { stringLiteral } from '../../../xpath31/plan/literals.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { letIn } from '../../../xpath31/plan/variables.js';
import type { Binding, Xsl } from '../parse/model.js';
import { inTemporaryState } from './context.js';
import { atElement } from './expressions.js';
import { planBody, planValue } from './instructions.js';
import { asUntyped, documentNode, textNode } from './nodes.js';
import { isTextNodes, NO_SEPARATOR, simpleContent } from './text.js';

const makesTree = ({ select, as, body }: Binding): boolean =>
  select === undefined && as === undefined && body.length > 0;

const TYPE_ERRORS = { variable: 'XTTE0570', 'with-param': 'XTTE0590', param: 'XTTE0600' };

export function planBinding(binding: Binding, outer: Scope): Plan {
  return atElement(binding, binding.select === undefined ? inTemporaryState(outer) : outer, (scope) => {
    const { kind, name, select, as } = binding;
    if (makesTree(binding)) return documentNode(planBody(binding, scope), scope);
    if (as === undefined) return select === undefined ? stringLiteral('') : planValue(binding, scope);
    const what = kind === 'param' ? 'The default value' : 'The value';
    return coerce(planValue(binding, scope), as, TYPE_ERRORS[kind], `${what} of $${name}`);
  });
}

export function withLocalVariable(
  variable: Xsl<'variable'>,
  scope: Scope,
  planRest: (scope: Scope) => Plan,
): Plan {
  const bound = (value: Plan): Plan => planRest(scope.withVariable(variable.name, value));
  if (!makesTree(variable)) return letIn(planBinding(variable, scope), bound);
  const content = planBody(variable, inTemporaryState(scope));
  const treeOf = (children: Plan): Plan => atElement(variable, scope, (here) => documentNode(children, here));
  if (!isTextNodes(content)) return letIn(treeOf(content), bound);
  // Such a variable is mostly read as a string, and then its tree is never built.
  return letIn(simpleContent(content, NO_SEPARATOR), (text) =>
    letIn(treeOf(textNode(text, scope)), (tree) =>
      bound({
        ...computed(tree.type, [tree], (emit) => valueOf(tree, emit)),
        atomized: () => asUntyped(text),
      }),
    ),
  );
}

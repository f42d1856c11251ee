// xsl:apply-templates (XSLT 3.0 §6.3).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { treat } from '../../../xpath31/plan/coercion.js';
import { planExpression } from '../../../xpath31/plan/expression.js';
import { forEach } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed } from '../../../xpath31/plan/forms.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import { inFocus } from '../../../xpath31/plan/paths.js';
import type { Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { NODE, one } from '../../../xpath31/plan/types.js';
import type { Xsl } from '../parse/model.js';
import { argumentsOf, currentMode, planPassed, type TemplateCall, writeFinishedCall } from './calls.js';
import { planXPath, programOf } from './expressions.js';
import { written } from './nodes.js';
import { sortedPlan } from './sorting.js';

const CHILDREN: Expression = { kind: 'step', axis: 'child', test: {}, predicates: [] };

function planChildren(scope: Scope): Plan {
  const parent = treat(
    inFocus(scope, 'item'),
    one(NODE),
    'XTTE0510',
    'The context item of xsl:apply-templates',
  );
  return parent === scope.focus?.item
    ? planExpression(CHILDREN, scope)
    : forEach(parent, (focus) => planExpression(CHILDREN, scope.withFocus(focus)));
}

export function planApplyTemplates(instruction: Xsl<'apply-templates'>, scope: Scope): TemplateCall {
  const { select, mode: name = instruction.context.defaultMode } = instruction;
  const program = programOf(scope);
  const items = sortedPlan(
    select === undefined ? planChildren(scope) : planXPath(select, scope),
    instruction,
    scope,
  );
  const mode = name === '#current' ? currentMode(scope) : program.mode(name).plan;
  const passed = planPassed(instruction, scope);
  const args = argumentsOf(passed, scope);

  const parts = [items, mode, passed.inherited, args];

  const eachCall = (emit: Emitter, out: Code, write: (callee: Code, args: Code[]) => void): void => {
    const rest = [passed.inherited, args].map((plan) => emit.constant(valueOf(plan, emit)));
    const focus = new FocusBindings(items.type.item);
    const needs = (mode.known === undefined ? program.allModes : [mode.known]).map((each) => each.needs);
    const counts = (['position', 'size'] as const).flatMap((part) =>
      needs.some((each) => each[part]) ? focus[part].free : [],
    );
    focus.loop(items, { free: counts, effects: Effects.None }, emit, (item) => {
      const codes = [
        boxed(item, items.type.item, emit),
        valueOf(focus.position, emit),
        valueOf(focus.size, emit),
      ];
      write(valueOf(mode, emit), [out, ...codes, ...rest]);
    });
  };
  const write = (emit: Emitter, out: Code): void =>
    eachCall(emit, out, (callee, codes) => writeFinishedCall(out, emit, () => js`${callee}(${codes})`));
  const plan = written(ANYTHING, parts, scope, write, Effects.Unknown);

  if (items.type.max <= 1) {
    const asTail = (emit: Emitter, out: Code): void =>
      eachCall(emit, out, (callee, codes) => emit.line(js`return ${callee}.bind(undefined, ${codes});`));
    return { ...plan, asTail };
  }
  // A recursion that only goes down a tree is no deeper than the tree, and direct calls are quicker.
  if (select === undefined || goesDown(select)) return plan;

  // Which item is the last shows only afterwards, so each call waits for the next item.
  const asTail = (emit: Emitter, out: Code): void => {
    const pending = emit.variable(js`undefined`);
    eachCall(emit, out, (callee, codes) => {
      emit.when(js`${pending} !== undefined`, () => writeFinishedCall(out, emit, () => js`${pending}()`));
      emit.line(js`${pending} = ${callee}.bind(undefined, ${codes});`);
    });
    emit.line(js`return ${pending};`);
  };
  return { ...plan, asTail };
}

/** Whether an expression is sure to select only nodes below the context node. */
function goesDown(expression: Expression): boolean {
  switch (expression.kind) {
    case 'step':
      return ['child', 'attribute', 'descendant', 'descendant-or-self'].includes(expression.axis);
    case 'union':
    case 'sequence':
      return expression.operands.every(goesDown);
    case 'path':
      return (expression.left.kind === 'context' || goesDown(expression.left)) && goesDown(expression.right);
    case 'except':
    case 'intersect':
      return goesDown(expression.left);
    case 'filter':
      return goesDown(expression.base);
    default:
      return false;
  }
}

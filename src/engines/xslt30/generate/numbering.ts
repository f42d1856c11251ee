// xsl:number (XSLT 3.0 §12).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { Effects } from '../../../xpath31/effects.js';
import { atomize, treat } from '../../../xpath31/plan/coercion.js';
import { booleanOf, listOf, valueOf } from '../../../xpath31/plan/generate.js';
import { EMPTY_PLAN } from '../../../xpath31/plan/literals.js';
import { Binding, computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { NODE, one, STRING } from '../../../xpath31/plan/types.js';
import type { Xsl } from '../parse/model.js';
import { OPAQUE } from './context.js';
import { planXPath } from './expressions.js';
import { planMatch } from './matching.js';
import { textNode } from './nodes.js';
import { madeOf, present } from './optional-attributes.js';
import { planOptionalTemplate } from './text.js';

const LEVELS = { single: js`single`, multiple: js`multiple`, any: js`any` };

/** The numbers that a node's place in its tree gives it. */
function planPlace(number: Xsl<'number'>, scope: Scope): Plan {
  const node =
    number.select === undefined
      ? treat(scope.focus?.boundItem ?? EMPTY_PLAN, one(NODE), 'XTTE0990', 'The context item of xsl:number')
      : treat(planXPath(number.select, scope), one(NODE), 'XTTE1000', 'What xsl:number selects');
  const candidate = new Binding(one(NODE));
  const patterns = [number.count, number.from].map(
    (pattern) => pattern && planMatch(pattern, candidate, scope),
  );
  const traits = traitsOf(present(...patterns), Effects.Costly, [candidate]);
  const isFixed = traits.free.length === 0;

  const matcherOf = (pattern: Plan, emit: Emitter): Code => {
    const [matcher, parameter] = [emit.name(js`matcher`), emit.name(js`candidate`)];
    const body = (): void => {
      candidate.bind(emit, parameter);
      emit.line(js`return ${booleanOf(pattern, emit)};`);
    };
    if (isFixed) emit.declareFunction(matcher, [parameter], body);
    else emit.block(js`const ${matcher} = (${parameter}) =>`, body);
    return matcher;
  };
  return computed(OPAQUE, [node, traits], (emit) => {
    const current = emit.constant(valueOf(node, emit));
    const matchers = patterns.map((pattern) => pattern && matcherOf(pattern, emit));
    const counters = isFixed ? js`(${emit.runVariable()} ??= new WeakMap())` : undefined;
    const numbers = js`counterFor(${current}, ${matchers}, ${counters}).${LEVELS[number.level ?? 'single']}(${current})`;
    return number.level === 'any' ? js`${numbers}.filter(Boolean)` : numbers;
  });
}

export function planNumber(number: Xsl<'number'>, scope: Scope): Plan {
  const values = number.value && atomize(planXPath(number.value, scope));
  const numbers =
    values === undefined
      ? planPlace(number, scope)
      : computed(
          OPAQUE,
          [values],
          (emit) => js`suppliedNumbers(${listOf(values, emit)}, ${scope.context.isBackwardsCompatible})`,
        );
  const names = [
    'format',
    'lang',
    'letter-value',
    'ordinal',
    'start-at',
    'grouping-separator',
    'grouping-size',
  ] as const;
  const attributes = names.map((name) => planOptionalTemplate(number[name], scope));
  const text = computed(STRING, [numbers, ...present(...attributes)], (emit) => {
    const formatter = madeOf(attributes, emit, (codes) => js`new NumberFormatter(${codes})`);
    return js`${formatter}.format(${valueOf(numbers, emit)})`;
  });
  return textNode(text, scope);
}

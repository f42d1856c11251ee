// Calls to the operator's functions in JavaScript.

import { js } from '../../../codegen/code.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { valueAs } from '../../../xpath31/plan/generate.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Callable, Scope } from '../../../xpath31/plan/scope.js';

export function javaScriptFunction(name: string, arity: number, isPure: boolean): Callable {
  const call = (args: Plan[], scope: Scope): Plan =>
    computed(
      ANYTHING,
      args,
      (emit) =>
        js`callInJavaScript(${scope.site(emit)}, ${name}, [${args.map((each) => valueAs(each, ANYTHING, emit))}])`,
      isPure ? Effects.Costly : Effects.Unknown,
    );
  return { parameters: new Array(arity).fill(ANYTHING), result: ANYTHING, call };
}

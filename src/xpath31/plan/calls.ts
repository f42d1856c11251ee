// Static and dynamic function calls, and the expressions that make function items (XPath 3.1 §3.1.5 to §3.1.7).

import { type Code, data, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { ANYTHING, type SequenceType, type Signature } from '../../xdm/sequence-type.js';
import { XSD_NAMESPACE, FN_NAMESPACE } from '../../xml/names.js';
import { Effects } from '../effects.js';
import { builtInFunctions } from '../functions/index.js';
import { StaticError } from '../parse/scanner.js';
import { LIST_TYPES, type Name } from '../parse/syntax.js';
import { isCastTarget } from '../parse/types.js';
import { cast } from './casts.js';
import { coerce, treat } from './coercion.js';
import { compatibleArgument } from './compatibility.js';
import { heldOf, storedAs, valueOf } from './generate.js';
import { INLINERS, intrinsic, KEEPS_ITEMS, withItemsOfArgument } from './intrinsics.js';
import { callableOf, typeNamed } from './library.js';
import { EMPTY_PLAN } from './literals.js';
import { Binding, computed, type Plan, traitsOf } from './plan.js';
import type { Callable, Scope } from './scope.js';
import { one } from './types.js';
import { letIn } from './variables.js';

export function builtInFunction(
  { uri, local }: Pick<Name, 'uri' | 'local'>,
  arity: number,
): Callable | undefined {
  if (uri === XSD_NAMESPACE) return arity === 1 && isCastTarget(local) ? constructorOf(local) : undefined;
  const definition = builtInFunctions.get(`{${uri}}${local}#${arity}`);
  if (uri !== FN_NAMESPACE) return definition && callableOf(definition);
  const callable = intrinsic(local, arity) ?? (definition && callableOf(definition, INLINERS.get(local)));
  if (callable === undefined || !KEEPS_ITEMS.has(local)) return callable;
  return { ...callable, call: (args, scope) => withItemsOfArgument(callable.call(args, scope), args[0]) };
}

function constructorOf(target: string): Callable {
  const member = LIST_TYPES.get(target);
  return {
    parameters: [typeNamed('xs:anyAtomicType?')],
    result: typeNamed(member === undefined ? `xs:${target}?` : `xs:${member}*`),
    call: ([value], scope) => cast(value, target, true, scope),
  };
}

function requiredFunction(name: Name, arity: number, scope: Scope): Callable {
  const callable = scope.context.function(name, arity) ?? builtInFunction(name, arity);
  if (callable !== undefined) return callable;
  const count = arity === 1 ? '1 argument' : `${arity} arguments`;
  throw new StaticError('XPST0017', `There is no function ${name.lexical}() that takes ${count}.`);
}

function argumentFor(plan: Plan, type: SequenceType, index: number, callee: string, scope: Scope): Plan {
  const given = scope.context.isBackwardsCompatible ? compatibleArgument(plan, type) : plan;
  return coerce(given, type, 'XPTY0004', `Argument ${index + 1} of ${callee}`);
}

/** An argument is absent where a `?` stands for it. */
export function staticCall(name: Name, args: (Plan | undefined)[], scope: Scope): Plan {
  const callable = requiredFunction(name, args.length, scope);
  const { parameters, result } = callable;
  const coerced = (plan: Plan, index: number): Plan =>
    argumentFor(plan, parameters[index], index, `${name.lexical}()`, scope);
  if (args.every((plan) => plan !== undefined)) return callable.call(args.map(coerced), scope);

  const signature = { parameters: parameters.filter((_, index) => args[index] === undefined), result };
  const bindFrom = (index: number, fixed: (Plan | undefined)[]): Plan => {
    if (index === args.length) {
      return functionItem(undefined, signature, scope, (open) => {
        const waiting = [...open];
        return callable.call(
          fixed.map((plan, at) => plan ?? coerced(waiting.shift()!, at)),
          scope,
        );
      });
    }
    const plan = args[index];
    if (plan === undefined) return bindFrom(index + 1, [...fixed, undefined]);
    return letIn(coerced(plan, index), (variable) => bindFrom(index + 1, [...fixed, variable]));
  };
  return bindFrom(0, []);
}

/** A scope has this key where a call is made through a reference such as `name#1`. */
export const BY_REFERENCE = '#by-reference';

/** Only concat() takes more arguments than this, and then no code is written for each. */
const MAX_WRITTEN_ARITY = 200;

function wideConcat(signature: Signature): Plan {
  const [parameter] = signature.parameters;
  return computed(
    one({ kind: 'function' }),
    [],
    () => js`concatOfArity(${signature.parameters.length}, ${data(parameter)})`,
  );
}

export function functionReference(name: Name, arity: number, scope: Scope): Plan {
  const { parameters, result, call } = requiredFunction(name, arity, scope);
  if (arity > MAX_WRITTEN_ARITY && name.uri === FN_NAMESPACE) return wideConcat({ parameters, result });
  return functionItem(name, { parameters, result }, scope, (args) =>
    call(
      args.map((plan, index) => argumentFor(plan, parameters[index], index, `${name.lexical}()`, scope)),
      scope.withVariable(BY_REFERENCE, EMPTY_PLAN),
    ),
  );
}

/** `planBody` is given the arguments as they arrive, not yet coerced. */
export function functionItem(
  name: Name | undefined,
  signature: Signature,
  scope: Scope,
  planBody: (args: Plan[]) => Plan,
): Plan {
  const parameters = signature.parameters.map(() => new Binding(ANYTHING));
  const body = planBody(parameters);
  scope.context.onFunctionItem?.(body.effects);

  const value = (emit: Emitter): Code => {
    const invoke = emit.name(js`invoke`);
    const codes = parameters.map(() => emit.name(js`argument`));
    emit.block(js`const ${invoke} = (${codes}) =>`, () => {
      parameters.forEach((parameter, index) => parameter.bind(emit, codes[index]));
      emit.line(js`return ${heldOf(body, emit)};`);
    });
    const prefix =
      name === undefined || name.lexical.startsWith('Q{')
        ? ''
        : name.lexical.slice(0, -name.local.length - 1);
    const qName = name && emit.shared(js`new QNameValue(${prefix}, ${name.local}, ${name.uri})`);
    return js`new FunctionItem(${qName}, ${emit.shared(data(signature))}, ${invoke})`;
  };
  // The body's effects belong to whatever calls the function.
  return {
    type: one({ kind: 'function', signature }),
    free: traitsOf([body], undefined, parameters).free,
    effects: Effects.None,
    value,
  };
}

export function dynamicCall(given: Plan, args: (Plan | undefined)[]): Plan {
  const callee = treat(given, one({ kind: 'function' }), 'XPTY0004', 'What is called');
  const fixed = args.filter((plan) => plan !== undefined);
  const calleeCode = (emit: Emitter): Code =>
    emit.constant(js`withArity(${valueOf(callee, emit)}, ${args.length})`);
  const codes = (emit: Emitter): (Code | undefined)[] =>
    args.map((plan) => plan && storedAs(plan, ANYTHING, emit));
  if (fixed.length < args.length)
    return computed(
      one({ kind: 'function' }),
      [callee, ...fixed],
      (emit) => js`partiallyApplied(${calleeCode(emit)}, [${codes(emit)}])`,
    );
  const { kind } = callee.type.item;
  const effects = kind === 'map' || kind === 'array' ? Effects.None : Effects.OfDynamicCall;
  return {
    type: ANYTHING,
    ...traitsOf([callee, ...fixed], effects),
    held: (emit) => js`${calleeCode(emit)}.invoke(${codes(emit)})`,
  };
}

// Calls to the functions that are declared in tables (see functions/definition.ts).

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import { XSD_NAMESPACE } from '../../xml/names.js';
import { Effects } from '../effects.js';
import { arityOf, type FunctionDefinition } from '../functions/definition.js';
import { parseSequenceType } from '../parse/parser.js';
import { coerce, stringOfOne } from './coercion.js';
import { textOfItem } from './forms.js';
import { valueAs, valueOf } from './generate.js';
import { mapItems } from './mapping.js';
import { inFocus } from './paths.js';
import { computed, type Plan } from './plan.js';
import type { Callable, Scope } from './scope.js';
import { exactly, isExact, STRING } from './types.js';

const SIGNATURE_NAMES = { namespaces: new Map([['xs', XSD_NAMESPACE]]), defaultElementNamespace: '' };
const parsedTypes = new Map<string, SequenceType>();

export function typeNamed(text: string): SequenceType {
  let type = parsedTypes.get(text);
  if (type === undefined) parsedTypes.set(text, (type = parseSequenceType(text, SIGNATURE_NAMES)));
  return type;
}

/** The type whose form a table's function takes or gives for a declared type. */
function formOf(type: SequenceType): SequenceType {
  const { item, max } = type;
  if (item.kind !== 'atomic') return type;
  return item.name === 'string' || (item.name === 'integer' && max === 1)
    ? { ...type, item: exactly(item.name) }
    : type;
}

function argumentCode(plan: Plan, parameter: SequenceType, emit: Emitter): Code {
  const form = formOf(parameter);
  const { item } = plan.type;
  if (form.item.kind !== 'atomic' || form.item.name !== 'string' || isExact(item))
    return valueAs(plan, form, emit);
  if (plan.type.max > 1 && plan.each === undefined) return js`bareStrings(${valueOf(plan, emit)})`;
  return valueAs(
    mapItems(plan, STRING.item, (code) => textOfItem(code, item)),
    form,
    emit,
  );
}

/** Writes a call that needs no table, or gives nothing for arguments that it has no better way with. */
export type Inliner = (args: Plan[], scope: Scope) => Plan | undefined;

/** Generated code finds the definition in its `library`, under `{uri}local#arity`. */
export function callableOf(definition: FunctionDefinition, inline?: Inliner): Callable {
  const { name, contextDefault } = definition;
  const parameters = definition.parameters.map(typeNamed);
  const result = typeNamed(definition.result);
  const arity = arityOf(definition);
  const key = `{${name.uri}}${name.local}#${arity}`;
  const callsItem = parameters.some(({ item }) => item.kind === 'function');
  const effects =
    (definition.effects ?? Effects.Unknown) | (callsItem ? Effects.OfDynamicCall : Effects.Costly);

  const call = (given: Plan[], scope: Scope): Plan => {
    if (definition.effects === undefined) scope.context.onFunctionItem?.(Effects.Unknown);

    const args = [...given];
    if (contextDefault !== undefined) {
      const item = contextDefault === 'string' ? stringOfOne(inFocus(scope, 'item')) : inFocus(scope, 'item');
      args.push(coerce(item, parameters[arity], 'XPTY0004', `The context item of ${name.local}()`));
    }
    const value = (emit: Emitter): Code => {
      const entry = js`library.get(${key})`;
      const callee = definition.bind
        ? emit.instance(js`${entry}.bind(${scope.site(emit)})`)
        : emit.shared(js`${entry}.call`);
      return js`${callee}(${args.map((argument, index) => argumentCode(argument, parameters[index], emit))})`;
    };
    return inline?.(args, scope) ?? computed(formOf(result), args, value, effects);
  };
  return { parameters: parameters.slice(0, arity), result, call };
}

// The functions that XSLT adds to XPath (XSLT 3.0 Appendix G.2). Those that read the dynamic context are planned here;
// the others are in a table.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { Order } from '../../../xml/axes.js';
import { FN_NAMESPACE } from '../../../xml/names.js';
import { Effects } from '../../../xpath31/effects.js';
import { BY_REFERENCE } from '../../../xpath31/plan/calls.js';
import { stringOfOne, treat } from '../../../xpath31/plan/coercion.js';
import { converted, wholeOfItem } from '../../../xpath31/plan/forms.js';
import { valueOf } from '../../../xpath31/plan/generate.js';
import { callableOf, typeNamed } from '../../../xpath31/plan/library.js';
import { EMPTY_PLAN, failure } from '../../../xpath31/plan/literals.js';
import { computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Callable, Scope } from '../../../xpath31/plan/scope.js';
import { ANY_ATOMIC, isText, many, NODE, one, STRING } from '../../../xpath31/plan/types.js';
import { refuse } from '../parse/context.js';
import { xsltFunctions } from '../runtime/functions.js';
import {
  ABSENT,
  CAPTURED,
  GROUP,
  GROUPING_KEY,
  IN_PATTERN,
  inheritedPart,
  type InheritedPart,
  MERGE_GROUP,
  OPAQUE,
  OUTPUT_URI,
} from './context.js';
import { CURRENT } from './patterns.js';
import { untypedAsStrings } from './sorting.js';

type Planner = (args: Plan[], scope: Scope) => Plan;

/** A function item does not keep XSLT's part of the dynamic context (XSLT 3.0 §5.3.4). */
const partHere = (part: InheritedPart, scope: Scope): Plan =>
  scope.local(BY_REFERENCE) ? ABSENT : inheritedPart(part, scope);

function current(_: Plan[], scope: Scope): Plan {
  const item = scope.local(BY_REFERENCE) ? undefined : scope.local(CURRENT);
  return item ?? failure('XTDE1360', 'current() has no value here.');
}

function refuseInPattern(name: string, w3cCode: string, scope: Scope): void {
  if (scope.local(IN_PATTERN) !== undefined) refuse(w3cCode, `A pattern cannot call ${name}().`);
}

function groupPart(
  name: string,
  part: typeof GROUP | typeof GROUPING_KEY,
  staticCode: string,
  dynamicCode: string,
): Planner {
  return (_, scope) => {
    refuseInPattern(name, staticCode, scope);
    const value = partHere(part, scope);
    const absent = failure(dynamicCode, `${name}() has no value here: no xsl:for-each-group gives it one.`);
    if (value.type !== OPAQUE) return value;
    return computed(
      part === GROUP ? ANYTHING : many(ANY_ATOMIC),
      [value],
      (emit) => js`(${valueOf(value, emit)} ?? ${valueOf(absent, emit)})`,
    );
  };
}

function mergePart(
  name: string,
  staticCode: string,
  dynamicCode: string,
  read: (args: Code[]) => Code,
): Planner {
  return (args, scope) => {
    refuseInPattern(name, staticCode, scope);
    const group = scope.local(BY_REFERENCE) ? undefined : scope.local(MERGE_GROUP);
    if (group === undefined) return failure(dynamicCode, `${name}() has a value only in xsl:merge-action.`);
    const texts = args.map(stringOfOne);
    return computed(
      ANYTHING,
      [group, ...texts],
      (emit) => js`${valueOf(group, emit)}.${read(texts.map((text) => valueOf(text, emit)))}`,
    );
  };
}

function regexGroup([number]: Plan[], scope: Scope): Plan {
  const captured = partHere(CAPTURED, scope);
  return computed(
    STRING,
    [captured, number],
    (emit) =>
      js`(${valueOf(captured, emit)}?.[${wholeOfItem(valueOf(number, emit), number.type.item)}] ?? "")`,
  );
}

function currentOutputUri(_: Plan[], scope: Scope): Plan {
  const uri = partHere(OUTPUT_URI, scope);
  return computed(typeNamed('xs:anyURI?'), [uri], (emit) => js`optionalUri(${valueOf(uri, emit)})`);
}

/** The context node, for a function that has its own error for lacking one. */
function contextNodeOf(name: string, scope: Scope, ifAbsent: string, ifNoNode = ifAbsent): Plan {
  const role = `The context item of ${name}()`;
  return treat(
    treat(scope.focus?.boundItem ?? EMPTY_PLAN, typeNamed('item()'), ifAbsent, role),
    one(NODE),
    ifNoNode,
    role,
  );
}

function key([name, values, top]: Plan[], scope: Scope): Plan {
  const node = top ?? contextNodeOf('key', scope, 'XTDE1270');
  // What depends only on the root can be kept for the whole document.
  const place = top === undefined && node === scope.focus?.boundItem ? scope.focus.root : node;
  const [text, sought] = [stringOfOne(name), untypedAsStrings(values)];
  const isOneText = sought.type.min === 1 && sought.type.max === 1 && isText(sought.type.item);
  const value = (emit: Emitter): Code => {
    const named = js`keyNamed(${scope.site(emit)}, ${valueOf(text, emit)})`;
    const within = emit.constant(valueOf(place, emit));
    const index = js`${name.literals ? js`(${emit.runVariable()} ??= ${named})` : named}.indexFor(${within})`;
    const found = isOneText
      ? js`${index}.find(${valueOf(stringOfOne(sought), emit)})`
      : js`${index}.findAll(${converted(valueOf(sought, emit), sought.type, ANYTHING, emit)})`;
    return top === undefined ? found : js`nodesWithin(${found}, ${within})`;
  };
  const common = {
    type: many(NODE),
    ...traitsOf([text, sought, place], Effects.Costly),
    order: Order.Document,
  };
  return top === undefined ? { ...common, value } : { ...common, held: value };
}

function accumulator(local: string): Planner {
  return ([name], scope) => {
    const [text, node] = [stringOfOne(name), contextNodeOf(local, scope, 'XTDE3350', 'XTTE3360')];
    return computed(
      ANYTHING,
      [text, node],
      (emit) =>
        js`accumulatorValue(${scope.site(emit)}, ${valueOf(text, emit)}, ${valueOf(node, emit)}, ${local === 'accumulator-after'})`,
    );
  };
}

function ofContextDocument(local: string, w3cCode: string): Planner {
  return ([name], scope) =>
    xsltFunction({ uri: FN_NAMESPACE, local }, 2)!.call([name, contextNodeOf(local, scope, w3cCode)], scope);
}

/** By `local#arity`. */
export const plannedFunctions = new Map<string, [parameters: string[], result: string, call: Planner]>([
  ['current#0', [[], 'item()', current]],
  ['current-group#0', [[], 'item()*', groupPart('current-group', GROUP, 'XTSE1060', 'XTDE1061')]],
  [
    'current-grouping-key#0',
    [[], 'xs:anyAtomicType*', groupPart('current-grouping-key', GROUPING_KEY, 'XTSE1070', 'XTDE1071')],
  ],
  [
    'current-merge-group#0',
    [[], 'item()*', mergePart('current-merge-group', 'XTSE3470', 'XTDE3480', () => js`items()`)],
  ],
  [
    'current-merge-group#1',
    [
      ['xs:string'],
      'item()*',
      mergePart('current-merge-group', 'XTSE3470', 'XTDE3480', (args) => js`items(${args})`),
    ],
  ],
  [
    'current-merge-key#0',
    [[], 'xs:anyAtomicType*', mergePart('current-merge-key', 'XTSE3500', 'XTDE3510', () => js`key`)],
  ],
  ['current-output-uri#0', [[], 'xs:anyURI?', currentOutputUri]],
  ['regex-group#1', [['xs:integer'], 'xs:string', regexGroup]],
  ['key#2', [['xs:string', 'xs:anyAtomicType*'], 'node()*', key]],
  ['key#3', [['xs:string', 'xs:anyAtomicType*', 'node()'], 'node()*', key]],
  ['accumulator-before#1', [['xs:string'], 'item()*', accumulator('accumulator-before')]],
  ['accumulator-after#1', [['xs:string'], 'item()*', accumulator('accumulator-after')]],
  [
    'unparsed-entity-uri#1',
    [['xs:string'], 'xs:anyURI', ofContextDocument('unparsed-entity-uri', 'XTDE1370')],
  ],
  [
    'unparsed-entity-public-id#1',
    [['xs:string'], 'xs:string', ofContextDocument('unparsed-entity-public-id', 'XTDE1380')],
  ],
]);

export function xsltFunction(
  { uri, local }: { uri: string; local: string },
  arity: number,
): Callable | undefined {
  const planned = uri === FN_NAMESPACE ? plannedFunctions.get(`${local}#${arity}`) : undefined;
  if (planned !== undefined)
    return { parameters: planned[0].map(typeNamed), result: typeNamed(planned[1]), call: planned[2] };
  const definition = xsltFunctions.get(`{${uri}}${local}#${arity}`);
  return definition && callableOf(definition);
}

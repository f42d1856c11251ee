// The functions that are written into the generated code, since they need the focus or gain from static types.

import { type Code, joined, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { ANYTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { Effects } from '../effects.js';
import { isDoubleLike } from './arithmetic.js';
import { atomize, joinedText, stringOfOne, treat } from './coercion.js';
import { numberOf } from './compatibility.js';
import { negated, sequence, toBoolean } from './flow.js';
import { boxed, converted, doubleOfItem } from './forms.js';
import { eachOf, someOf, valueAs, valueOf } from './generate.js';
import { type Inliner, typeNamed } from './library.js';
import { booleanLiteral, stringLiteral } from './literals.js';
import { mapOptional } from './mapping.js';
import { distinct, inFocus } from './paths.js';
import { computed, type Plan } from './plan.js';
import { count, first, slice } from './positions.js';
import type { Callable, Scope } from './scope.js';
import { atomic, BOOLEAN, INTEGER, isA, ITEM, one, optional, STRING } from './types.js';

type Intrinsic = [parameters: string[], result: string, call: (args: Plan[], scope: Scope) => Plan];

const exists = (plan: Plan): Plan => computed(BOOLEAN, [plan], (emit) => someOf(plan.ofNodes ?? plan, emit));

export function concatenation(operands: Plan[]): Plan {
  const texts = operands.map(stringOfOne);
  return computed(
    STRING,
    texts,
    (emit) =>
      js`(${joined(
        texts.map((text) => valueOf(text, emit)),
        js` + `,
      )})`,
  );
}

function functionLookup([name, arity]: Plan[], scope: Scope): Plan {
  scope.context.onFunctionItem?.(Effects.Unknown);
  const { focus } = scope;
  const parts = focus ? [focus.boundItem, focus.boundPosition, focus.boundSize] : [];
  return computed(optional({ kind: 'function' }), [name, arity, ...parts], (emit) => {
    const focusCode = parts.map((part, index) =>
      index === 0 ? valueAs(part, optional(ITEM), emit) : valueOf(part, emit),
    );
    return js`functionNamed(${[scope.site(emit), valueOf(name, emit), valueAs(arity, INTEGER, emit), ...focusCode]})`;
  });
}

/** By `local#arity`. No table defines these. */
const INTRINSICS = new Map<string, Intrinsic>([
  ['position#0', [[], 'xs:integer', (_, scope) => inFocus(scope, 'position')]],
  ['last#0', [[], 'xs:integer', (_, scope) => inFocus(scope, 'size')]],
  ['true#0', [[], 'xs:boolean', () => booleanLiteral(true)]],
  ['false#0', [[], 'xs:boolean', () => booleanLiteral(false)]],
  ['not#1', [['item()*'], 'xs:boolean', ([value]) => negated(value)]],
  ['boolean#1', [['item()*'], 'xs:boolean', ([value]) => toBoolean(value)]],
  ['exists#1', [['item()*'], 'xs:boolean', ([value]) => exists(value)]],
  ['empty#1', [['item()*'], 'xs:boolean', ([value]) => negated(exists(value))]],
  ['count#1', [['item()*'], 'xs:integer', ([value]) => value.length?.() ?? count(distinct(value))]],
  ['data#0', [[], 'xs:anyAtomicType*', (_, scope) => atomize(inFocus(scope, 'item'))]],
  ['data#1', [['item()*'], 'xs:anyAtomicType*', ([value]) => atomize(value)]],
  ['string#0', [[], 'xs:string', (_, scope) => stringOfOne(inFocus(scope, 'item'))]],
  ['string#1', [['item()?'], 'xs:string', ([value]) => stringOfOne(value)]],
  ['head#1', [['item()*'], 'item()?', ([value]) => first(value)]],
  ['tail#1', [['item()*'], 'item()*', ([value]) => slice(value, [], () => js`1`)]],
  ['function-lookup#2', [['xs:QName', 'xs:integer'], 'function(*)?', functionLookup]],
]);

const MAX_CONCAT_ARITY = 130_000;

export function intrinsic(local: string, arity: number): Callable | undefined {
  if (local === 'concat' && arity >= 2 && arity <= MAX_CONCAT_ARITY)
    return {
      parameters: new Array<SequenceType>(arity).fill(typeNamed('xs:anyAtomicType?')),
      result: typeNamed('xs:string'),
      call: concatenation,
    };
  const found = INTRINSICS.get(`${local}#${arity}`);
  return found && { parameters: found[0].map(typeNamed), result: typeNamed(found[1]), call: found[2] };
}

const ofName =
  (part: Code): Inliner =>
  ([node]) =>
    computed(STRING, [node], (emit) =>
      mapOptional(node, emit, (code) => js`nameOf(${code}).${part}`, js`""`),
    );

const searching =
  (method: Code): Inliner =>
  (args, scope) => {
    if (args.length > 2 || scope.collation !== undefined) return undefined;
    const [text, part] = args.map(stringOfOne);
    return computed(
      BOOLEAN,
      args,
      (emit) => js`${valueOf(text, emit)}.${method}(${valueOf(part, emit)})`,
      Effects.Costly,
    );
  };

/** The sum of doubles, which is the integer 0 if there are none. */
function sum([values, zero]: Plan[]): Plan | undefined {
  const { item } = values.type;
  if (zero !== undefined || values.each === undefined) return undefined;
  if (!isDoubleLike(item) && !isA(item, 'decimal')) return undefined;
  const value = (emit: Emitter): Code => {
    const total = emit.variable(js`undefined`);
    eachOf(values, emit, (code) => {
      const term = emit.constant(isDoubleLike(item) ? doubleOfItem(code, item) : boxed(code, item, emit));
      emit.line(
        js`${total} = ${total} === undefined ? ${term} : ${isDoubleLike(item) ? js`${total} + ${term}` : js`add(${total}, ${term})`};`,
      );
    });
    return js`(${total} === undefined ? ${boxed(js`0`, INTEGER.item, emit)} : ${isDoubleLike(item) ? js`double(${total})` : total})`;
  };
  return computed(one(atomic(isDoubleLike(item) ? 'numeric' : 'decimal')), [values], value, Effects.Costly);
}

function subsequence([items, ...bounds]: Plan[]): Plan {
  const rounded = (bound: Plan, emit: Emitter): Code => js`Math.round(${valueOf(bound, emit)})`;
  const [start, length] = bounds;
  // Either bound may be NaN, which selects nothing.
  const skip = (emit: Emitter): Code => js`skippedBefore(${rounded(start, emit)})`;
  return slice(
    items,
    bounds,
    skip,
    length && ((emit) => js`(${rounded(start, emit)} + ${rounded(length, emit)} - 1 || 0)`),
  );
}

const isFirst = ({ literals }: Plan): boolean => literals?.length === 1 && `${literals[0]}` === '1';

/** For functions that give some of their first argument's items: the call, with the type of those. */
export function withItemsOfArgument(call: Plan, { type }: Plan): Plan {
  const narrowed = { ...call.type, item: type.item };
  return type.max === 0 || call.type.item === type.item
    ? call
    : computed(narrowed, [call], (emit) => converted(valueOf(call, emit), call.type, narrowed, emit));
}

export const KEEPS_ITEMS = new Set([
  'reverse',
  'remove',
  'distinct-values',
  'sort',
  'filter',
  'unordered',
  'trace',
]);

/** By local name, for functions that a table defines too. The arguments include any that the context stands in for. */
export const INLINERS = new Map<string, Inliner>([
  ['name', ofName(js`lexical`)],
  ['local-name', ofName(js`local`)],
  ['contains', searching(js`includes`)],
  ['starts-with', searching(js`startsWith`)],
  ['ends-with', searching(js`endsWith`)],
  ['number', ([value]) => numberOf(value)],
  [
    'string-join',
    ([values, separator]) =>
      joinedText(values, separator === undefined ? stringLiteral('') : stringOfOne(separator)),
  ],
  ['sum', sum],
  ['subsequence', subsequence],
  // At the front, these are how XSLT 2.0 stylesheets shorten and grow a list, which a Span does without copying.
  ['remove', ([items, position]) => (isFirst(position) ? slice(items, [], () => js`1`) : undefined)],
  ['insert-before', ([items, position, more]) => (isFirst(position) ? sequence([more, items]) : undefined)],
  ['exactly-one', ([value]) => treat(value, one(ITEM), 'FORG0005', 'The argument of exactly-one()')],
  ['zero-or-one', ([value]) => treat(value, optional(ITEM), 'FORG0003', 'The argument of zero-or-one()')],
  [
    'one-or-more',
    ([value]) => treat(value, { ...ANYTHING, min: 1 }, 'FORG0004', 'The argument of one-or-more()'),
  ],
  ['root', ([node], { focus }) => (focus !== undefined && node === focus.item ? focus.root : undefined)],
]);

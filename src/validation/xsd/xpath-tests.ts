// The XPath of assertions and type alternatives (§3.13.4). Our XPath knows only untyped trees, so wherever an
// expression would atomize nodes, it is rewritten to ask for their typed values first.

import { isAtomicTypeName } from '../../xdm/atomic/types.js';
import { atomizeNode, effectiveBoolean } from '../../xdm/atomize.js';
import { XPathError } from '../../xdm/errors.js';
import { ANYTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { FunctionItem, type Held, type Item } from '../../xdm/values.js';
import { FN_NAMESPACE } from '../../xml/names.js';
import { type CompiledXPath, compileXPath } from '../../xpath31/compile.js';
import { DynamicContext, type ResourceResolver } from '../../xpath31/dynamic-context.js';
import { parseXPath } from '../../xpath31/parse/parser.js';
import { StaticError } from '../../xpath31/parse/scanner.js';
import { type Call, CONTEXT_ITEM, NOTHING, type Expression } from '../../xpath31/parse/syntax.js';
import { builtInFunction } from '../../xpath31/plan/calls.js';
import type { Test, TypedValues } from './components.js';
import type { Source } from './read/source.js';

type InstanceTest = Extract<Expression, { type: SequenceType; operand: Expression }>;

/** No expression can spell this name. */
const TYPED = '#typed';

/** An assertion sees no other document (§3.13.4.2). */
const NO_READS: ResourceResolver = { read: () => undefined, document: () => undefined };

const ATOMIZING = [
  'general-comparison',
  'value-comparison',
  'arithmetic',
  'range',
  'negation',
  'unary-plus',
  'cast',
  'castable',
  'concat',
];
const LITERALS = ['string', 'integer', 'decimal', 'double'];

function typed(operand: Expression): Expression {
  if (LITERALS.includes(operand.kind)) return operand;
  const callee: Expression = { kind: 'variable', name: { uri: '', local: TYPED, lexical: TYPED } };
  return { kind: 'dynamic-call', callee, args: [operand] };
}

function typedCall(call: Call): Expression {
  const { name, args } = call;
  if (name.uri === FN_NAMESPACE && name.local === 'data')
    return { ...call, args: [typed(args[0] ?? CONTEXT_ITEM)] };
  // The default collection is empty.
  if (name.uri === FN_NAMESPACE && name.local === 'collection' && args.length === 0) return NOTHING;

  const parameters = builtInFunction(name, args.length)?.parameters ?? [];
  return {
    ...call,
    args: args.map((given, index) =>
      given && parameters[index]?.item.kind === 'atomic' ? typed(given) : given,
    ),
  };
}

/** `x instance of element(*, xs:date)` asks whether x is an element whose typed value is an xs:date. */
function typedInstance(instance: InstanceTest): Expression {
  const { operand, type } = instance;
  if (type.item.kind !== 'node') return instance;
  const { annotation = '', ...item } = type.item;
  if (!isAtomicTypeName(annotation)) return instance;

  const values: SequenceType = { ...ANYTHING, item: { kind: 'atomic', name: annotation } };
  const operands: Expression[] = [
    { kind: 'instance', operand, type: { ...type, item } },
    { kind: 'instance', operand: typed(operand), type: values },
  ];
  return { kind: 'and', operands };
}

/** It walks every part of the syntax tree, whether an expression or not. */
function rewritten(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(rewritten);
  if (typeof part !== 'object' || part === null) return part;

  const copy = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, rewritten(inner)]));
  if (copy.kind === 'call') return typedCall(copy as unknown as Call);
  if (copy.kind === 'instance') return typedInstance(copy as unknown as InstanceTest);
  if (!ATOMIZING.includes(copy.kind as string)) return copy;

  for (const key of ['left', 'right', 'operand']) if (key in copy) copy[key] = typed(copy[key] as Expression);
  if ('operands' in copy) copy.operands = (copy.operands as Expression[]).map(typed);
  return copy;
}

function atomizerOf(typedValues: TypedValues | undefined): FunctionItem {
  const valuesOf = (item: Item): Item | Item[] =>
    typeof item === 'number' ? (typedValues?.(item) ?? atomizeNode(item)) : item;
  const invoke = (items: Held): Held =>
    (Array.isArray(items) ? items : (items as { flat(): Item[] }).flat()).flatMap(valuesOf);
  return new FunctionItem(undefined, { parameters: [ANYTHING], result: ANYTHING }, invoke);
}

function compile(source: Source): CompiledXPath {
  const context = { namespaces: source.namespaces, defaultElementNamespace: source.xpathNamespace };
  try {
    const expression = rewritten(parseXPath(source.get('test')!, context)) as Expression;
    const variables = source.kind === 'alternative' ? [TYPED] : [TYPED, 'value'];
    return compileXPath(expression, { ...context, baseUri: source.text.file, variables });
  } catch (error) {
    if (!(error instanceof StaticError || error instanceof XPathError)) throw error;
    return source.fault(`The test is not valid. ${error.message}`);
  }
}

/** `onVolatile` is called whenever a test reads the clock. */
export function compileTest(source: Source, onVolatile: () => void): Test {
  const expression = compile(source);
  return {
    text: source.get('test')!.trim().replace(/\s+/g, ' '),
    message: source.get('message'),
    evaluate(item, value, typedValues) {
      const run = new DynamicContext({ resolver: NO_READS, onVolatile });
      try {
        return effectiveBoolean(expression(run, { item, values: [[atomizerOf(typedValues)], value] }));
      } catch (error) {
        if (error instanceof XPathError) return error.message;
        throw error;
      }
    },
  };
}

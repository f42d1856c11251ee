// These take an evaluator and a focus before their arguments. A string that is no expression gives nothing.

import { clarkName, names } from '../../../xml/names.js';
import { includesNode, union } from '../../../xml/node-sets.js';
import type { StaticType } from '../../../xpath1/analyze/environment.js';
import { Gathering } from '../../../xpath1/runtime/gathering.js';
import { isNodeSet, type NodeSet, toNumber, toString, type Value } from '../../../xpath1/runtime/values.js';
import type { Evaluator, Focus, Run } from '../runtime/run.js';
import { COMMON_NAMESPACE } from './common.js';
import { newElements } from './extension.js';
import { extremeOf } from './math.js';
import { XALAN_NAMESPACES } from './xalan.js';

const DYNAMIC_NAMESPACE = 'http://exslt.org/dynamic';

interface Call {
  run: Run;
  evaluate: Evaluator;
  focus: Focus;
}

export interface DynamicFunction {
  parameters: StaticType[];
  returns: StaticType;
  call(call: Call, ...args: never[]): Value;
}

/** One at a time, since each may be a long list. */
function* valuesFor({ evaluate, focus }: Call, set: NodeSet, expression: string): Generator<Value> {
  for (const [index, node] of set.entries()) {
    const value = evaluate(expression, {
      node,
      position: index + 1,
      size: set.length,
      current: focus.current,
    });
    if (value !== undefined) yield value;
  }
}

function asNodes(value: Value, run: Run): NodeSet {
  if (typeof value === 'object') return isNodeSet(value) ? value : [value.root()];
  const name = names.intern('exsl', typeof value, COMMON_NAMESPACE);
  return newElements(run, name, [value === false ? '' : toString(value)]);
}

function map(call: Call, set: NodeSet, expression: string): NodeSet {
  const found = new Gathering();
  for (const value of valuesFor(call, set, expression)) found.add(asNodes(value, call.run));
  return found.finish();
}

function closure(call: Call, start: NodeSet, expression: string): NodeSet {
  let reached: NodeSet = [];
  let fresh = start;
  while (fresh.length > 0) {
    const found = new Gathering();
    for (const value of valuesFor(call, fresh, expression)) if (isNodeSet(value)) found.add(value);
    fresh = found.finish().filter((node) => !includesNode(reached, node));
    reached = union(reached, fresh);
  }
  return reached;
}

const overNumbers = (combine: (numbers: number[]) => number): DynamicFunction => ({
  parameters: ['nodes', 'string'],
  returns: 'number',
  call: (call, set: NodeSet, expression: string) =>
    combine(Array.from(valuesFor(call, set, expression), toNumber)),
});

export const dynamicFunctions: Record<string, DynamicFunction> = {
  evaluate: {
    parameters: ['string'],
    returns: 'any',
    call: ({ evaluate, focus }, expression: string) => evaluate(expression, focus) ?? [],
  },
  map: { parameters: ['nodes', 'string'], returns: 'nodes', call: map },
  closure: { parameters: ['nodes', 'string'], returns: 'nodes', call: closure },
  min: overNumbers((numbers) => extremeOf(numbers, Math.min)),
  max: overNumbers((numbers) => extremeOf(numbers, Math.max)),
  sum: overNumbers((numbers) => numbers.reduce((sum, number) => sum + number, 0)),
};

/** By `{uri}local`, the key in `dynamicFunctions`. */
export const dynamicCalls: ReadonlyMap<string, string> = new Map([
  ...Object.keys(dynamicFunctions).map((local) => [clarkName(DYNAMIC_NAMESPACE, local), local] as const),
  ...XALAN_NAMESPACES.map((uri) => [clarkName(uri, 'evaluate'), 'evaluate'] as const),
]);

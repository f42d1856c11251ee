// These take an evaluator and a focus before their arguments. A string that is no expression gives nothing.

import { names } from '../../../xml/names.js';
import { inDocumentOrder, includesNode, union } from '../../../xml/node-sets.js';
import type { StaticType } from '../../../xpath1/analyze/environment.js';
import { isNodeSet, type NodeSet, toNumber, toString, type Value } from '../../../xpath1/runtime/values.js';
import type { Evaluator, Focus, Run } from '../runtime/run.js';
import { COMMON_NAMESPACE } from './common.js';
import { newElements } from './extension.js';
import { extremeOf } from './math.js';

export const DYNAMIC_NAMESPACE = 'http://exslt.org/dynamic';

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

function valuesFor({ evaluate, focus }: Call, set: NodeSet, expression: string): Value[] {
  return set
    .map((node, index) =>
      evaluate(expression, { node, position: index + 1, size: set.length, current: focus.current }),
    )
    .filter((value) => value !== undefined);
}

function map(call: Call, set: NodeSet, expression: string): NodeSet {
  const asNodes = (value: Value): NodeSet => {
    if (typeof value === 'object') return isNodeSet(value) ? value : [value.root()];
    const name = names.intern('exsl', typeof value, COMMON_NAMESPACE);
    return newElements(call.run, name, [value === false ? '' : toString(value)]);
  };
  return inDocumentOrder(valuesFor(call, set, expression).flatMap(asNodes));
}

function closure(call: Call, start: NodeSet, expression: string): NodeSet {
  let reached: NodeSet = [];
  for (let fresh = start; fresh.length > 0; reached = union(reached, fresh)) {
    const found = inDocumentOrder(valuesFor(call, fresh, expression).filter(isNodeSet).flat());
    fresh = found.filter((node) => !includesNode(reached, node));
  }
  return reached;
}

const overNumbers = (combine: (numbers: number[]) => number): DynamicFunction => ({
  parameters: ['nodes', 'string'],
  returns: 'number',
  call: (call, set: NodeSet, expression: string) => combine(valuesFor(call, set, expression).map(toNumber)),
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

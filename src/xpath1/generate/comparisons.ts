// XPath 1.0 §3.4. What the static types settle is settled here; the rest is left to runtime/comparisons.ts.

import { type Code, js } from '../../codegen/code.js';
import type { Context, StaticType } from '../analyze/environment.js';
import { isNodeSet, typeOf } from '../analyze/properties.js';
import { type Comparison, type ComparisonOperator, CONTEXT_NODE, type Expression } from '../parse/syntax.js';
import { convert } from './conversions.js';
import { generateAs } from './expression.js';
import { nodeSource, someOf } from './node-sets.js';

const OPERATORS: Record<ComparisonOperator, { native: Code; general: Code; mirrored: ComparisonOperator }> = {
  '=': { native: js`===`, general: js`isEqual`, mirrored: '=' },
  '!=': { native: js`!==`, general: js`isUnequal`, mirrored: '!=' },
  '<': { native: js`<`, general: js`isLess`, mirrored: '>' },
  '<=': { native: js`<=`, general: js`isLessOrEqual`, mirrored: '>=' },
  '>': { native: js`>`, general: js`isGreater`, mirrored: '<' },
  '>=': { native: js`>=`, general: js`isGreaterOrEqual`, mirrored: '<=' },
};

/** The operand that ranks higher is put on the left. */
const RANK: Record<StaticType, number> = { nodes: 2, node: 1, any: 0, boolean: 0, number: 0, string: 0 };

export function generateComparison({ operator, left, right }: Comparison, context: Context): Code {
  const { environment } = context;
  const leftType = typeOf(left, environment);
  const rightType = typeOf(right, environment);
  const { native, general, mirrored } = OPERATORS[operator];
  if (RANK[rightType] > RANK[leftType]) {
    return generateComparison({ kind: 'comparison', operator: mirrored, left: right, right: left }, context);
  }
  const as = (type: StaticType, operand: Expression): Code => generateAs(type, operand, context);
  const natively = (type: StaticType): Code => js`(${as(type, left)} ${native} ${as(type, right)})`;
  const either = (type: StaticType): boolean => leftType === type || rightType === type;
  const isEquality = operator === '=' || operator === '!=';

  const [leftNode, rightNode] = [identifiedNode(left, context), identifiedNode(right, context)];
  if (isEquality && leftNode && rightNode)
    return js`(${as('node', leftNode)} ${native} ${as('node', rightNode)})`;

  if (operator === '=' && leftType === 'node' && rightType === 'any') {
    return js`nodeEquals(${as('node', left)}, ${as('any', right)})`;
  }
  if (either('any') || rightType === 'nodes') return js`${general}(${as('any', left)}, ${as('any', right)})`;
  if (!isNodeSet(leftType)) {
    if (!isEquality) return natively('number');
    return natively(either('boolean') ? 'boolean' : either('number') ? 'number' : 'string');
  }
  if (rightType === 'boolean') return natively('boolean');

  return compareEachNode({ kind: 'comparison', operator, left, right }, context);
}

/** The left operand is a node-set. The right is a string, a number or at most one node, and is evaluated once. */
function compareEachNode({ operator, left, right }: Comparison, context: Context): Code {
  const { emit, environment } = context;
  const rightType = typeOf(right, environment);
  const asText = (operator === '=' || operator === '!=') && rightType !== 'number';
  const type = asText ? 'string' : 'number';
  const other = rightType === 'node' ? emit.constant(generateAs('node', right, context)) : undefined;
  const value = emit.constant(
    other === undefined ? generateAs(type, right, context) : convert(other, 'node', type),
  );

  const test = (node: Code): Code => {
    if (!asText) return js`numberValue(${node}) ${OPERATORS[operator].native} ${value}`;
    return operator === '=' ? js`hasValue(${node}, ${value})` : js`!hasValue(${node}, ${value})`;
  };
  const holds = someOf(nodeSource(left, context), context, test);
  return other === undefined ? holds : js`(${other} >= 0 && ${holds})`;
}

/** The argument of a call such as generate-id(), whose results need not be made to be compared. */
function identifiedNode(operand: Expression, { environment }: Context): Expression | undefined {
  const identifies = operand.kind === 'call' && environment.function(operand).identifiesNode;
  return identifies ? (operand.args[0] ?? CONTEXT_NODE) : undefined;
}

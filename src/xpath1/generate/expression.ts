import { type Code, js } from '../../codegen/code.js';
import type { Context, StaticType } from '../analyze/environment.js';
import { isNodeSet, typeOf } from '../analyze/properties.js';
import type { ArithmeticOperator, Expression } from '../parse/syntax.js';
import { generateComparison } from './comparisons.js';
import { convert } from './conversions.js';
import { firstOf, listOf, nodeSource, someOf } from './node-sets.js';

const ARITHMETIC: Record<ArithmeticOperator, Code> = {
  '+': js`+`,
  '-': js`-`,
  '*': js`*`,
  div: js`/`,
  mod: js`%`,
};

/**
 * Writes whatever statements an expression needs, and returns a JavaScript operand for its value, converted to
 * `wanted`. The operand is to be used once, before the current block ends. For `node`, it is the first node.
 */
export function generateAs(wanted: StaticType, expression: Expression, context: Context): Code {
  const { environment } = context;
  const as = (type: StaticType, operand: Expression): Code => generateAs(type, operand, context);
  const giving = (code: Code): Code => convert(code, typeOf(expression, environment), wanted);
  switch (expression.kind) {
    case 'string':
    case 'number':
      return giving(js`${expression.value}`);
    case 'variable':
      return giving(environment.variable(expression).generate());
    case 'call':
      return giving(environment.function(expression).generate(expression.args, context));
    case 'failure':
      return js`fail(${expression.w3cCode}, ${expression.message})`;
    case 'negation':
      return giving(js`(-${as('number', expression.operand)})`);
    case 'arithmetic': {
      const { left, operator, right } = expression;
      return giving(js`(${as('number', left)} ${ARITHMETIC[operator]} ${as('number', right)})`);
    }
    case 'comparison':
      return giving(generateComparison(expression, context));
    case 'and':
    case 'or':
      return giving(shortCircuit(expression.kind, expression.operands, context));
    case 'union':
      if (
        wanted === 'boolean' &&
        expression.operands.every((operand) => isNodeSet(typeOf(operand, environment)))
      ) {
        return shortCircuit('or', expression.operands, context);
      }
      return nodeSetAs(wanted, expression, context);
    case 'path':
    case 'filter':
      return nodeSetAs(wanted, expression, context);
  }
}

function nodeSetAs(wanted: StaticType, expression: Expression, context: Context): Code {
  const source = nodeSource(expression, context);
  if (wanted === 'boolean') return someOf(source, context);
  if (wanted === 'nodes' || wanted === 'any') return listOf(source, context);
  return convert(firstOf(source, context), 'node', wanted);
}

function shortCircuit(kind: 'and' | 'or', operands: Expression[], context: Context): Code {
  const { emit } = context;
  const operator = kind === 'and' ? js`&&` : js`||`;
  let sofar = generateAs('boolean', operands[0], context);
  for (const operand of operands.slice(1)) {
    const { result, lines } = emit.capture(() => generateAs('boolean', operand, context));
    if (lines.length === 0) {
      sofar = js`${sofar} ${operator} ${result}`;
      continue;
    }
    const outcome = emit.variable(sofar);
    sofar = outcome;
    emit.when(kind === 'and' ? outcome : js`!${outcome}`, () => {
      emit.replay(lines);
      emit.line(js`${outcome} = ${result};`);
    });
  }
  return js`(${sofar})`;
}

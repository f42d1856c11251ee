// The binary operators of XPath 3.1, by precedence (§A.4).

import type { ArithmeticOperator, Comparison, Expression, Relation } from './syntax.js';

export interface Operator {
  precedence: number;
  /** `a = b = c` and `a to b to c` are errors. */
  chains: boolean;
  combine(left: Expression, right: Expression): Expression;
}

type Level = Record<string, Operator['combine']>;

/** Long chains stay flat, so that no later pass recurses along them. */
const flat =
  (kind: 'or' | 'and' | 'concat' | 'union'): Operator['combine'] =>
  (left, right) => {
    if (left.kind !== kind) return { kind, operands: [left, right] };
    left.operands.push(right);
    return left;
  };

const pair =
  (kind: 'range' | 'intersect' | 'except'): Operator['combine'] =>
  (left, right) => ({ kind, left, right });

function arithmetic(...operators: ArithmeticOperator[]): Level {
  return Object.fromEntries(
    operators.map((operator) => [operator, (left, right) => ({ kind: 'arithmetic', operator, left, right })]),
  );
}

function comparisons(kind: Comparison['kind'], relations: Record<string, Relation>): Level {
  return Object.fromEntries(
    Object.entries(relations).map(([text, relation]) => [
      text,
      (left, right) => ({ kind, relation, left, right }),
    ]),
  );
}

const COMPARISONS: Level = {
  ...comparisons('general-comparison', { '=': '=', '!=': '!=', '<': '<', '<=': '<=', '>': '>', '>=': '>=' }),
  ...comparisons('value-comparison', { eq: '=', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' }),
  ...comparisons('node-comparison', { is: '=', '<<': '<', '>>': '>' }),
};
const RANGE: Level = { to: pair('range') };

const LEVELS: Level[] = [
  { or: flat('or') },
  { and: flat('and') },
  COMPARISONS,
  { '||': flat('concat') },
  RANGE,
  arithmetic('+', '-'),
  arithmetic('*', 'div', 'idiv', 'mod'),
  { union: flat('union'), '|': flat('union') },
  { intersect: pair('intersect'), except: pair('except') },
];

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  LEVELS.flatMap((level, precedence) =>
    Object.entries(level).map(
      ([text, combine]) =>
        [text, { precedence, chains: level !== COMPARISONS && level !== RANGE, combine }] as const,
    ),
  ),
);

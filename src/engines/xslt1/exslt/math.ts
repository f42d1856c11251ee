import { Uses } from '../../../xpath1/analyze/environment.js';
import { type NodeSet, numberValue } from '../../../xpath1/runtime/values.js';
import { type Extension, extension, type ExtensionModule } from './extension.js';

/** NaN if there are no numbers, or any is NaN. */
export function extremeOf(numbers: number[], pick: (left: number, right: number) => number): number {
  return numbers.length === 0 ? NaN : numbers.reduce((left, right) => pick(left, right));
}

function extremeNodes(set: NodeSet, pick: (left: number, right: number) => number): NodeSet {
  const numbers = set.map(numberValue);
  const extreme = extremeOf(numbers, pick);
  return set.filter((_, index) => numbers[index] === extreme);
}

const unary = (compute: (value: number) => number): Extension =>
  extension(['number'], 'number', (_, value) => compute(value));

// SQRRT2 is EXSLT's spelling.
const CONSTANTS = new Map(
  Object.entries({
    PI: Math.PI,
    E: Math.E,
    SQRRT2: Math.SQRT2,
    LN2: Math.LN2,
    LN10: Math.LN10,
    LOG2E: Math.LOG2E,
    SQRT1_2: Math.SQRT1_2,
  }),
);

export const math: ExtensionModule = {
  min: extension(['nodes'], 'number', (_, set) => extremeOf(set.map(numberValue), Math.min)),
  max: extension(['nodes'], 'number', (_, set) => extremeOf(set.map(numberValue), Math.max)),
  lowest: extension(['nodes'], 'nodes', (_, set) => extremeNodes(set, Math.min)),
  highest: extension(['nodes'], 'nodes', (_, set) => extremeNodes(set, Math.max)),
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  log: unary(Math.log),
  exp: unary(Math.exp),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  atan2: extension(['number', 'number'], 'number', (_, y, x) => Math.atan2(y, x)),
  power: extension(['number', 'number'], 'number', (_, base, exponent) =>
    Number.isNaN(base) ? NaN : base ** exponent,
  ),
  // As in libexslt, the precision counts characters, the point among them.
  constant: extension(['string', 'number'], 'number', (_, name, precision) =>
    Number.parseFloat(String(CONSTANTS.get(name)).slice(0, Math.max(precision, 0))),
  ),
  random: extension(
    [],
    'number',
    (run) => {
      run.markVolatile();
      return Math.random();
    },
    { uses: Uses.Everything },
  ),
};

// Numeric expressions, XSL 1.1 §5.9, and their functions, §5.10.

import { fixedLength, type Length, scaled, sumOf, ZERO } from './lengths.js';

/** A number has the power 0, and its value in `length.fixed`. A length has the power 1. */
export interface Numeric {
  length: Length;
  power: number;
}

export interface ExpressionScope {
  /** What 1em is. */
  fontSize: number;
  /** The value of a function that reads properties, such as from-parent(). Nothing if there is none. */
  call(name: string, property: string | undefined): Numeric | undefined;
}

/** As in FOP, a pixel is a point. */
const UNITS = new Map(
  Object.entries({ pt: 1000, px: 1000, pc: 12_000, in: 72_000, cm: 28_346.4567, mm: 2834.64567, mpt: 1 }),
);
const TOKEN = /\s*(?:(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?(%|[a-zA-Z]+)?|([a-zA-Z_][\w.-]*)|(\S))/y;
const MAX_EXPRESSION_LENGTH = 2000;
/** Stands for the base of a percentage where two lengths must be compared before layout. */
const LIKELY_BASE = 450_000;

const PROPERTY_FUNCTIONS = new Set([
  'from-parent',
  'inherited-property-value',
  'from-nearest-specified-value',
  'body-start',
  'label-end',
]);

export const numberOf = (value: number): Numeric => ({ length: fixedLength(value), power: 0 });
const sizeOf = ({ length }: Numeric): number => length.fixed + length.share * LIKELY_BASE;
const negated = ({ length, power }: Numeric): Numeric => ({ length: scaled(length, -1), power });
const isFixed = ({ length }: Numeric): boolean => length.share === 0 && length.units === 0;

const NUMBER_FUNCTIONS = new Map<string, (first: Numeric, second?: Numeric) => Numeric>(
  Object.entries({
    floor: (value: Numeric) => numberOf(Math.floor(sizeOf(value))),
    ceiling: (value: Numeric) => numberOf(Math.ceil(sizeOf(value))),
    round: (value: Numeric) => numberOf(Math.round(sizeOf(value))),
    abs: (value: Numeric) => (sizeOf(value) < 0 ? negated(value) : value),
    min: (first: Numeric, second = first) => (sizeOf(first) <= sizeOf(second) ? first : second),
    max: (first: Numeric, second = first) => (sizeOf(first) >= sizeOf(second) ? first : second),
    'proportional-column-width': (value: Numeric) => ({
      length: { ...ZERO, units: sizeOf(value) },
      power: 1,
    }),
  }),
);

class NotAnExpression extends Error {}

class Evaluator {
  private token: RegExpExecArray | null = null;
  private position = 0;

  constructor(
    private readonly text: string,
    private readonly scope: ExpressionScope,
  ) {
    this.advance();
  }

  whole(): Numeric {
    const value = this.sum();
    if (this.token !== null) throw new NotAnExpression();
    return value;
  }

  private advance(): void {
    TOKEN.lastIndex = this.position;
    this.token = TOKEN.exec(this.text);
    this.position = TOKEN.lastIndex;
  }

  private takes(symbol: string): boolean {
    if (this.token === null || (this.token[4] ?? this.token[5]) !== symbol) return false;
    this.advance();
    return true;
  }

  private expect(symbol: string): void {
    if (!this.takes(symbol)) throw new NotAnExpression();
  }

  private sum(): Numeric {
    let left = this.product();
    for (;;) {
      let right: Numeric;
      if (this.takes('+')) right = this.product();
      else if (this.takes('-')) right = negated(this.product());
      else return left;

      if (left.power !== right.power && sizeOf(left) !== 0 && sizeOf(right) !== 0)
        throw new NotAnExpression();
      left = { length: sumOf(left.length, right.length), power: Math.max(left.power, right.power) };
    }
  }

  private product(): Numeric {
    let left = this.unary();
    for (;;) {
      if (this.takes('*')) {
        const right = this.unary();
        const length = isFixed(right)
          ? scaled(left.length, sizeOf(right))
          : scaled(right.length, sizeOf(left));
        left = { length, power: left.power + right.power };
      } else if (this.takes('div')) {
        const right = this.unary();
        left = { length: scaled(left.length, 1 / sizeOf(right)), power: left.power - right.power };
      } else if (this.takes('mod')) {
        left = { length: fixedLength(sizeOf(left) % sizeOf(this.unary())), power: left.power };
      } else {
        return left;
      }
    }
  }

  private unary(): Numeric {
    if (this.takes('-')) return negated(this.unary());
    if (this.takes('+')) return this.unary();
    if (this.takes('(')) {
      const value = this.sum();
      this.expect(')');
      return value;
    }

    if (this.token === null) throw new NotAnExpression();
    const [, digits, exponent = '0', unit, name] = this.token;
    this.advance();
    if (digits !== undefined) return this.quantity(Number(`${digits}e${exponent}`), unit);
    if (name === undefined) throw new NotAnExpression();
    this.expect('(');
    const value = PROPERTY_FUNCTIONS.has(name) ? this.propertyFunction(name) : this.numberFunction(name);
    this.expect(')');
    return value;
  }

  private quantity(value: number, unit: string | undefined): Numeric {
    if (unit === undefined) return numberOf(value);
    if (unit === '%') return { length: { ...ZERO, share: value / 100 }, power: 1 };
    const size = unit === 'em' ? this.scope.fontSize : UNITS.get(unit);
    if (size === undefined) throw new NotAnExpression();
    return { length: fixedLength(Math.trunc(value * size)), power: 1 };
  }

  private propertyFunction(name: string): Numeric {
    const property = this.token?.[4];
    if (property !== undefined) this.advance();
    const value = this.scope.call(name, property);
    if (value === undefined) throw new NotAnExpression();
    return value;
  }

  private numberFunction(name: string): Numeric {
    const apply = NUMBER_FUNCTIONS.get(name);
    if (apply === undefined) throw new NotAnExpression();
    const first = this.sum();
    return apply(first, this.takes(',') ? this.sum() : undefined);
  }
}

/** Nothing if the text is no numeric expression, or has no finite value. */
export function evaluate(text: string, scope: ExpressionScope): Numeric | undefined {
  if (text.length > MAX_EXPRESSION_LENGTH) return undefined;
  try {
    const value = new Evaluator(text, scope).whole();
    return Number.isFinite(sizeOf(value) + value.length.units) ? value : undefined;
  } catch (error) {
    if (error instanceof NotAnExpression) return undefined;
    throw error;
  }
}

// Random well-typed expressions, against SaxonJS. It holds integers and floats as doubles and divides to another
// precision, so here integers stay small, floats are left out and quotients are rounded. It also writes zero as "00"
// once rounded to tens. BigInt judges large numbers.

import fc from 'fast-check';
import SaxonJS from 'saxon-js';
import t from 'tap';
import { outcomeOf, prefixes } from '../support/xpath31.js';

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };

/** A template whose placeholders are arbitraries. */
const form = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const pick = (words) => fc.constantFrom(...words.split(' '));
const between = (min, max) => fc.integer({ min, max });
const twoDigits = (min, max) => between(min, max).map((value) => `${value}`.padStart(2, '0'));
const comparison = pick('eq ne lt le gt ge');

const { any } = fc.letrec((tie) => {
  const [integer, decimal, double, string, boolean, date, duration, integers, number] =
    'integer decimal double string boolean date duration integers number'.split(' ').map(tie);
  /** The second choice hides the type from the compiler, so that the general code runs as well as the special. */
  const oneOf = (literal, ...others) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'all' }, literal, form`($none, ${literal})[1]`, ...others);
  return {
    integer: oneOf(
      form`(${between(-30, 30)})`,
      form`(${integer} ${pick('+ - *')} ${integer})`,
      form`(${decimal} idiv ${between(1, 9)})`,
      form`(${integer} mod ${pick('2 -3 7')})`,
      form`xs:integer(${decimal})`,
      form`string-length(${string})`,
      form`${pick('count sum')}(${integers})`,
      form`${pick('month day')}-from-date(${date})`,
      form`${pick('days hours')}-from-duration(${duration})`,
      form`(if (${boolean}) then ${integer} else ${integer})`,
    ),
    decimal: oneOf(
      form`(${between(-99, 99)}.${between(0, 125)})`,
      form`(${decimal} ${pick('+ - *')} ${fc.oneof(decimal, integer)})`,
      form`(${decimal} mod ${pick('2 -0.3 1.25')})`,
      form`round(${decimal} div ${pick('3 -7 0.8 100')}, 4)`,
      form`${pick('abs floor ceiling round')}(${decimal})`,
      form`${pick('round round-half-to-even')}(${decimal}, ${between(0, 2)})`,
    ),
    double: oneOf(
      form`(${between(-999, 999)}e${between(-2, 2)})`,
      form`(${double} ${pick('+ - * div')} ${double})`,
      form`(xs:untypedAtomic(${integer}) ${pick('+ - *')} ${decimal})`,
      form`${pick('abs floor ceiling round')}(${double})`,
      form`number(${string})`,
    ),
    number: fc.oneof(integer, decimal, double),
    string: oneOf(
      form`'${fc.string({ unit: fc.constantFrom('a', 'B', '1', ' ', 'é'), maxLength: 4 })}'`,
      form`string(${fc.oneof(integer, decimal, boolean, date, duration)})`,
      form`(${string} || ${string})`,
      form`substring(${string}, ${decimal})`,
      form`${pick('min max')}((${string}, ${string}))`,
    ),
    boolean: oneOf(
      pick('true() false()'),
      form`(${number} ${comparison} ${number})`,
      ...[string, date, duration].map((type) => form`(${type} ${comparison} ${type})`),
      form`(${integers} ${pick('= != < >=')} ${integers})`,
      form`(${boolean} ${pick('and or')} ${fc.oneof(boolean, string, integer)})`,
      form`(${number} instance of xs:${pick('decimal double')})`,
      form`(${string} castable as xs:${pick('integer decimal boolean date NCName')})`,
      form`deep-equal(${integers}, ${integers})`,
    ),
    date: oneOf(
      form`xs:date('${between(1899, 2101)}-${twoDigits(1, 12)}-${twoDigits(1, 28)}${pick('Z +05:30 -11:00')}')`,
      form`(${date} ${pick('+ -')} ${duration})`,
      form`(${date} + xs:yearMonthDuration('P${between(0, 30)}M'))`,
    ),
    duration: oneOf(
      form`xs:dayTimeDuration('P${between(0, 400)}DT${between(0, 3000)}M')`,
      form`(${duration} ${pick('+ -')} ${duration})`,
      form`(${date} - ${date})`,
    ),
    integers: oneOf(
      form`(${between(-2, 3)} to ${between(0, 5)})`,
      form`(${integers}, ${integer})`,
      form`${pick('reverse sort tail')}(${integers})`,
      form`sort(distinct-values(${integers}))`,
      form`${pick('remove subsequence index-of')}(${integers}, ${between(-1, 4)})`,
      form`(${integers})[. ${comparison} ${integer}]`,
      form`(${integers} ! (. * ${integer}))`,
      form`array:reverse(array { ${integers} })?*`,
      form`sort(map:keys(map:merge(${integers} ! map { . mod 4: . })))`,
    ),
    any: fc.oneof(number, string, boolean, date, duration, integers),
  };
});

function bySaxon(expression) {
  const options = { namespaceContext: prefixes, params: { none: null } };
  return SaxonJS.XPath.evaluate(`string-join((${expression}), ' ')`, null, options);
}

function check(t, cases) {
  const property = fc.property(cases, ([expression, expected]) => {
    const found = outcomeOf(expression);
    if (found !== expected) throw new Error(`${expression} gave "${found}", not "${expected}"`);
  });
  t.doesNotThrow(() => fc.assert(property, { ...settings, includeErrorInReport: true }));
}

t.test('typed expressions give what SaxonJS gives', async (t) => {
  check(
    t,
    any.map((expression) => [expression, bySaxon(expression)]),
  );
});

t.test('large integers and decimals give what BigInt gives', async (t) => {
  const nearLimit = fc.tuple(
    fc.constantFrom(2n ** 53n, -(2n ** 53n), 94906266n, 2n ** 31n),
    fc.bigInt(-3n, 3n),
  );
  const whole = fc.oneof(
    fc.bigInt(-(10n ** 30n), 10n ** 30n),
    fc.bigInt(-99n, 99n),
    nearLimit.map(([a, b]) => a + b),
  );
  const operators = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    idiv: (a, b) => a / b,
    mod: (a, b) => a % b,
    lt: (a, b) => a < b,
  };
  const operands = fc.tuple(whole, fc.constantFrom(...Object.keys(operators)), whole.filter(Boolean));
  check(
    t,
    operands.map(([a, operator, b]) => [`(${a}) ${operator} (${b})`, `${operators[operator](a, b)}`]),
  );
  // In thousandths, and then scaled back to a whole number.
  const factors = { '+': ' * 1000', '-': ' * 1000', '*': ' * 1000000', mod: ' * 1000', idiv: '', lt: '' };
  check(
    t,
    operands.map(([a, operator, b]) => [
      `((${a} * 0.001) ${operator} (${b} div 1000))${factors[operator]}`,
      `${operators[operator](a, b)}`,
    ]),
  );
});

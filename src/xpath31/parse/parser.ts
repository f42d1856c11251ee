// The grammar of XPath 3.1 (§A.1), by recursive descent. Faults are thrown as StaticError.

import type { SequenceType } from '../../xdm/sequence-type.js';
import { AXES, type Axis } from '../../xml/axes.js';
import { FN_NAMESPACE } from '../../xml/names.js';
import { NodeKind } from '../../xml/tree.js';
import { OPERATORS } from './operators.js';
import { type NameContext, Scanner } from './scanner.js';
import {
  ANY_DEPTH,
  type Argument,
  CONTEXT_ITEM,
  type Expression,
  type Name,
  NOTHING,
  type StepTest,
} from './syntax.js';
import { KIND_TESTS, readCastTarget, readKindTest, readSequenceType } from './types.js';

const MAX_DEPTH = 400;
const RESERVED_NAMES = new Set([
  ...KIND_TESTS.keys(),
  ...['array', 'empty-sequence', 'function', 'if', 'item', 'map', 'switch', 'typeswitch'],
]);
const STEP_SYMBOLS = new Set(['*', '@', '.', '..', '(', '$', '[', '?']);

export function parseXPath(text: string, names: NameContext): Expression {
  const scanner = new Scanner(text, names);
  return whole(new Parser(scanner).expression(), scanner);
}

export function parseSequenceType(text: string, names: NameContext): SequenceType {
  const scanner = new Scanner(text, names);
  return whole(readSequenceType(scanner), scanner);
}

/** For value templates: reads from just after a `{`, and says where the text goes on after the `}`. */
export function parseEnclosed(
  text: string,
  start: number,
  names: NameContext,
): { expression: Expression; end: number } {
  const scanner = new Scanner(text, names, start);
  const expression = scanner.at('}') ? NOTHING : new Parser(scanner).expression();
  if (scanner.token.kind === 'end') scanner.fail('XTSE0350', 'A "{" has no "}".');
  if (!scanner.at('}')) scanner.unexpected('an operator or "}"');
  return { expression, end: scanner.token.offset + 1 };
}

function whole<T>(result: T, scanner: Scanner): T {
  return scanner.token.kind === 'end' ? result : scanner.unexpected('an operator or the end');
}

class Parser {
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  expression(): Expression {
    const operands = [this.single()];
    while (this.scanner.accept(',')) operands.push(this.single());
    return operands.length === 1 ? operands[0] : { kind: 'sequence', operands };
  }

  private single(): Expression {
    const { scanner } = this;
    if (++this.depth > MAX_DEPTH) scanner.fail('XPDY0130', 'The expression is nested too deeply.');
    const keyword = scanner.token.text;
    const binds = keyword === 'for' || keyword === 'let' || keyword === 'some' || keyword === 'every';
    let result: Expression;
    if (binds && scanner.peek().text === '$') result = this.binding(keyword);
    else result = scanner.at('if', '(') ? this.conditional() : this.binary(0);
    this.depth--;
    return result;
  }

  /** Starts at the keyword, or at the comma before a further variable. */
  private binding(kind: 'for' | 'let' | 'some' | 'every'): Expression {
    const { scanner } = this;
    scanner.advance();
    const name = this.variableName();
    scanner.expect(kind === 'let' ? ':=' : 'in');
    const source = this.single();
    if (scanner.at(',')) return { kind, name, source, body: this.binding(kind) };
    scanner.expect(kind === 'for' || kind === 'let' ? 'return' : 'satisfies');
    return { kind, name, source, body: this.single() };
  }

  private conditional(): Expression {
    const { scanner } = this;
    scanner.advance();
    scanner.advance();
    const condition = this.expression();
    scanner.expect(')');
    scanner.expect('then');
    const whenTrue = this.single();
    scanner.expect('else');
    return { kind: 'if', condition, whenTrue, whenFalse: this.single() };
  }

  private binary(lowest: number): Expression {
    const { scanner } = this;
    let left = this.typed();
    for (let highest = Infinity; ;) {
      const operator = OPERATORS.get(scanner.token.text);
      if (operator === undefined || operator.precedence < lowest || operator.precedence > highest)
        return left;
      scanner.advance();
      left = operator.combine(left, this.binary(operator.precedence + 1));
      highest = operator.chains ? operator.precedence : operator.precedence - 1;
    }
  }

  private typed(): Expression {
    const { scanner } = this;
    const acceptBoth = (first: string, second: string): boolean => {
      if (!scanner.at(first, second)) return false;
      scanner.advance();
      scanner.advance();
      return true;
    };

    let operand = this.unary();
    while (scanner.accept('=>')) operand = this.arrowCall(operand);
    for (const kind of ['cast', 'castable'] as const) {
      if (acceptBoth(kind, 'as'))
        operand = { kind, operand, target: readCastTarget(scanner), allowsEmpty: scanner.accept('?') };
    }
    if (acceptBoth('treat', 'as')) operand = { kind: 'treat', operand, type: readSequenceType(scanner) };
    if (acceptBoth('instance', 'of'))
      operand = { kind: 'instance', operand, type: readSequenceType(scanner) };
    return operand;
  }

  private arrowCall(first: Expression): Expression {
    const { scanner } = this;
    if (scanner.at('$') || scanner.at('('))
      return { kind: 'dynamic-call', callee: this.primary()!, args: [first, ...this.args()] };
    return { kind: 'call', name: scanner.name(FN_NAMESPACE), args: [first, ...this.args()] };
  }

  private unary(): Expression {
    const { scanner } = this;
    const hasSign = scanner.at('-') || scanner.at('+');
    let isNegative = false;
    while (scanner.at('-') || scanner.at('+')) {
      if (scanner.at('-')) isNegative = !isNegative;
      scanner.advance();
    }

    let operand = this.path();
    while (scanner.accept('!')) operand = { kind: 'simple-map', left: operand, right: this.path() };
    return hasSign ? { kind: isNegative ? 'negation' : 'unary-plus', operand } : operand;
  }

  private path(): Expression {
    const { scanner } = this;
    let left: Expression = scanner.at('/') || scanner.at('//') ? { kind: 'root' } : this.step();
    if (left.kind === 'root' && scanner.at('/')) {
      // A lone slash is the whole path only if nothing that could start a step follows (§A.1.2).
      const { kind, text } = scanner.peek();
      if (kind === 'end' || (kind === 'symbol' && !STEP_SYMBOLS.has(text))) {
        scanner.advance();
        return left;
      }
    }
    while (scanner.at('/') || scanner.at('//')) {
      if (scanner.advance().text === '//') left = { kind: 'path', left, right: ANY_DEPTH };
      left = { kind: 'path', left, right: this.step() };
    }
    return left;
  }

  private step(): Expression {
    const { scanner } = this;
    const primary = this.primary();
    if (primary !== undefined) return this.postfixes(primary);
    const { axis, test } = this.axisAndTest();
    const predicates: Expression[] = [];
    while (scanner.at('[')) predicates.push(this.predicate());
    return { kind: 'step', axis, test, predicates };
  }

  private axisAndTest(): { axis: Axis; test: StepTest } {
    const { scanner } = this;
    if (scanner.accept('..')) return { axis: 'parent', test: {} };
    if (scanner.accept('@')) return { axis: 'attribute', test: this.nodeTest('attribute') };
    if (scanner.token.kind === 'name' && scanner.peek().text === '::') {
      const axis = AXES.find((name) => scanner.at(name)) ?? scanner.unexpected('an axis');
      scanner.advance();
      scanner.advance();
      return { axis, test: this.nodeTest(axis) };
    }
    const test = this.nodeTest('child');
    if (test.nodeKind === NodeKind.Attribute) return { axis: 'attribute', test };
    return { axis: test.nodeKind === NodeKind.Namespace ? 'namespace' : 'child', test };
  }

  private nodeTest(axis: Axis): StepTest {
    const { scanner } = this;
    const { kind, text } = scanner.token;
    if (KIND_TESTS.has(text) && scanner.peek().text === '(') {
      const type = readKindTest(scanner);
      const asksMore = type.annotation !== undefined || type.documentElement !== undefined;
      return { nodeKind: type.nodeKind, ...type.name, type: asksMore ? type : undefined };
    }
    let nodeKind = NodeKind.Element;
    if (axis === 'attribute' || axis === 'namespace')
      nodeKind = axis === 'attribute' ? NodeKind.Attribute : NodeKind.Namespace;
    if (scanner.accept('*')) return { nodeKind };
    if (text.startsWith('*:')) return { nodeKind, local: scanner.advance().text.slice(2) };
    if (kind !== 'name' && kind !== 'wildcard') scanner.unexpected('an expression');
    const defaultUri = nodeKind === NodeKind.Element ? scanner.names.defaultElementNamespace : '';
    const { uri, local } = scanner.nameOrWildcard(defaultUri);
    return local === '*' ? { nodeKind, uri } : { nodeKind, uri, local };
  }

  private predicate(): Expression {
    this.scanner.advance();
    const predicate = this.expression();
    this.scanner.expect(']');
    return predicate;
  }

  private postfixes(primary: Expression): Expression {
    const { scanner } = this;
    for (let base = primary; ;) {
      if (scanner.at('[')) base = { kind: 'filter', base, predicate: this.predicate() };
      else if (scanner.at('(')) base = { kind: 'dynamic-call', callee: base, args: this.args() };
      else if (scanner.at('?')) base = this.lookup(base);
      else return base;
    }
  }

  private lookup(base: Expression): Expression {
    const { scanner } = this;
    scanner.advance();
    const { kind, text } = scanner.token;
    if (text === '(' || /^\d+$/.test(text)) return { kind: 'lookup', base, key: this.primary() };
    if ((kind !== 'name' && kind !== 'wildcard' && text !== '*') || text.includes('{'))
      scanner.unexpected('a key');
    // In `map { $m?a:b }` the colon is the map's.
    const [value] = text.split(':');
    scanner.advanceBy(value.length);
    return { kind: 'lookup', base, key: value === '*' ? undefined : { kind: 'string', value } };
  }

  private args(): Argument[] {
    const { scanner } = this;
    scanner.expect('(');
    return scanner.list(')', () => {
      if (!scanner.at('?', ',') && !scanner.at('?', ')')) return this.single();
      scanner.advance();
      return undefined;
    });
  }

  /** Nothing if an axis step stands here. */
  private primary(): Expression | undefined {
    const { scanner } = this;
    const { kind, text } = scanner.token;
    if (kind === 'name') return this.namedPrimary();
    if (kind === 'string') return { kind, value: scanner.string() };
    if (kind === 'number') {
      scanner.advance();
      return { kind: /e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer', text };
    }
    if (text === '$') return { kind: 'variable', name: this.variableName() };
    if (text === '(') return this.enclosed('(', ')');
    if (text === '?') return this.lookup(CONTEXT_ITEM);
    if (scanner.accept('['))
      return { kind: 'square-array', operands: scanner.list(']', () => this.single()) };
    return scanner.accept('.') ? CONTEXT_ITEM : undefined;
  }

  private namedPrimary(): Expression | undefined {
    const { scanner } = this;
    const { text } = scanner.token;
    const next = scanner.peek().text;
    if (next === '{' && scanner.accept('map')) return this.mapConstructor();
    if (next === '{' && scanner.accept('array'))
      return { kind: 'curly-array', operand: this.enclosed('{', '}') };
    if (next === '(' && scanner.accept('function')) return this.inlineFunction();
    if ((next !== '(' && next !== '#') || KIND_TESTS.has(text)) return undefined;
    if (RESERVED_NAMES.has(text)) scanner.fail('XPST0003', `"${text}" cannot name a function.`);
    const name = scanner.name(FN_NAMESPACE);
    if (!scanner.accept('#')) return { kind: 'call', name, args: this.args() };
    if (!/^\d+$/.test(scanner.token.text)) scanner.unexpected('a number of arguments');
    return { kind: 'function-reference', name, arity: Number(scanner.advance().text) };
  }

  private mapConstructor(): Expression {
    const { scanner } = this;
    scanner.advance();
    const entries = scanner.list('}', () => {
      const key = this.single();
      scanner.expect(':');
      return { key, value: this.single() };
    });
    return { kind: 'map', entries };
  }

  private inlineFunction(): Expression {
    const { scanner } = this;
    const declaredType = (): SequenceType | undefined =>
      scanner.accept('as') ? readSequenceType(scanner) : undefined;
    scanner.advance();
    const parameters = scanner.list(')', () => ({ name: this.variableName(), type: declaredType() }));
    return { kind: 'inline-function', parameters, result: declaredType(), body: this.enclosed('{', '}') };
  }

  /** Brackets leave a sequence of one, since `(a)[1]` and a pattern's `(a)` differ from those without. */
  private enclosed(opening: string, closing: string): Expression {
    const { scanner } = this;
    scanner.expect(opening);
    const inner = scanner.at(closing) ? NOTHING : this.expression();
    scanner.expect(closing);
    return inner.kind === 'sequence' ? inner : { kind: 'sequence', operands: [inner] };
  }

  private variableName(): Name {
    this.scanner.expect('$');
    return this.scanner.name('');
  }
}

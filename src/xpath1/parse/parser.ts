// Recursive descent over the grammar of XPath 1.0 §2 and §3.

import { AXES, type Axis, type NodeTest } from '../../xml/axes.js';
import { clarkName } from '../../xml/names.js';
import {
  type ArithmeticOperator,
  type ComparisonOperator,
  type Expression,
  type Path,
  type Step,
} from './syntax.js';
import { readToken, type Token, XPathSyntaxError } from './tokens.js';

export type PrefixResolver = (prefix: string) => string | undefined;

/** Keeps the compiler, and the JavaScript that it writes, within any thread's stack. */
const MAX_DEPTH = 400;
const NODE_TYPES = new Set(['node', 'text', 'comment', 'processing-instruction']);
/** Loosest first. */
const BINARY_OPERATORS = [
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];
const FIRST_ARITHMETIC_LEVEL = 2;
const OPERATOR_BEFORE_NUMBER = /^(?:and|or|div|mod)(?=[-.\d])/;

const anyNodeOn = (axis: Axis): Step => ({ axis, test: { kind: 'node' }, predicates: [] });

export function parseXPath(source: string, resolvePrefix: PrefixResolver): Expression {
  return new Parser(source, resolvePrefix).whole();
}

/** A sentence that quotes the expression and says where in it the fault is. */
export function describeSyntaxError({ message, offset }: XPathSyntaxError, source: string): string {
  const start = Math.max(0, offset - 60);
  const quoted = `${start > 0 ? '…' : ''}${source.slice(start, offset + 60)}${source.length > offset + 60 ? '…' : ''}`;
  return `In the expression "${quoted}", at character ${offset + 1}: ${message}.`;
}

class Parser {
  private token: Token;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly resolvePrefix: PrefixResolver,
  ) {
    this.token = readToken(source, 0);
  }

  whole(): Expression {
    const expression = this.expression();
    if (this.token.kind !== 'end') this.unexpected('an operator or the end');
    return expression;
  }

  private expression(): Expression {
    const { depth } = this;
    this.descend();
    const expression = this.list('or', 'or', () => this.list('and', 'and', () => this.binary(0)));
    this.depth = depth;
    return expression;
  }

  private list(kind: 'or' | 'and' | 'union', separator: string, operand: () => Expression): Expression {
    const operands = [operand()];
    while (this.accept(separator)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private binary(level: number): Expression {
    if (level === BINARY_OPERATORS.length) return this.unary();
    const { depth } = this;
    let left = this.binary(level + 1);
    while (BINARY_OPERATORS[level].includes(this.token.text)) {
      this.descend();
      const operator = this.advance().text;
      const right = this.binary(level + 1);
      left =
        level < FIRST_ARITHMETIC_LEVEL
          ? { kind: 'comparison', operator: operator as ComparisonOperator, left, right }
          : { kind: 'arithmetic', operator: operator as ArithmeticOperator, left, right };
    }
    this.depth = depth;
    return left;
  }

  private unary(): Expression {
    if (this.accept('-')) {
      this.descend();
      return { kind: 'negation', operand: this.unary() };
    }
    const operand = this.list('union', '|', () => this.path());
    // libxslt needs no space between an operator and a number, as in `position() mod2`.
    const operator = OPERATOR_BEFORE_NUMBER.exec(this.token.text)?.[0];
    if (operator !== undefined) this.token = { ...this.token, text: operator };
    return operand;
  }

  private path(): Expression {
    const { depth } = this;
    const start = this.token.text === '/' || this.token.text === '//' ? 'root' : (this.filter() ?? 'context');
    const path: Path = { kind: 'path', start, steps: [] };
    if (start === 'context') path.steps.push(this.step('an expression'));
    else if (start === 'root' && this.token.text === '/' && !startsStep(this.peek())) {
      this.advance();
      return path;
    }
    while (this.token.text === '/' || this.token.text === '//') {
      this.descend();
      if (this.advance().text === '//') path.steps.push(anyNodeOn('descendant-or-self'));
      path.steps.push(this.step('a step'));
    }
    this.depth = depth;
    return typeof start !== 'string' && path.steps.length === 0 ? start : path;
  }

  private step(expected: string): Step {
    if (!startsStep(this.token)) this.unexpected(expected);
    if (this.accept('.')) return { ...anyNodeOn('self'), predicates: this.predicates() };
    if (this.accept('..')) return { ...anyNodeOn('parent'), predicates: this.predicates() };
    return { axis: this.axis(), test: this.nodeTest(), predicates: this.predicates() };
  }

  private axis(): Axis {
    if (this.accept('@')) return 'attribute';
    if (this.peek().text !== '::') return 'child';
    const { text, offset } = this.advance();
    const axis = AXES.find((name) => name === text);
    if (axis === undefined) throw new XPathSyntaxError(`there is no axis "${text}"`, offset);
    this.advance();
    return axis;
  }

  private nodeTest(): NodeTest {
    if (this.token.kind !== 'name') this.unexpected('a name or a node test');
    const token = this.advance();
    if (token.text === '*') return { kind: 'any-name' };
    if (NODE_TYPES.has(token.text) && this.accept('(')) {
      const hasTarget = token.text === 'processing-instruction' && (this.token as Token).kind === 'string';
      const target = hasTarget ? this.advance().text.slice(1, -1) : undefined;
      this.expect(')');
      return { kind: token.text, target } as NodeTest;
    }
    const { uri, local } = this.resolve(token.text, token.offset);
    return local === '*' ? { kind: 'namespace', uri } : { kind: 'name', uri, local };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.accept('[')) {
      this.descend();
      predicates.push(this.expression());
      this.expect(']');
    }
    return predicates;
  }

  private filter(): Expression | undefined {
    const base = this.primary();
    if (base === undefined || this.token.text !== '[') return base;
    return { kind: 'filter', base, predicates: this.predicates() };
  }

  private primary(): Expression | undefined {
    const { kind, text, offset } = this.token;
    if (kind === 'string') return { kind, value: this.advance().text.slice(1, -1) };
    if (kind === 'number') return { kind, value: Number(this.advance().text) };
    if (kind === 'variable') {
      const lexical = this.advance().text.slice(1);
      return { kind, name: this.expandedName(lexical, offset), lexical };
    }
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    const isCall =
      kind === 'name' && !text.endsWith('*') && !NODE_TYPES.has(text) && this.peek().text === '(';
    return isCall ? this.call() : undefined;
  }

  private call(): Expression {
    const { text: lexical, offset } = this.advance();
    this.expect('(');
    const args: Expression[] = [];
    if (!this.accept(')')) {
      do args.push(this.expression());
      while (this.accept(','));
      this.expect(')');
    }
    return { kind: 'call', name: this.expandedName(lexical, offset), lexical, args };
  }

  private expandedName(lexical: string, offset: number): string {
    const { uri, local } = this.resolve(lexical, offset);
    return clarkName(uri, local);
  }

  private resolve(lexical: string, offset: number): { uri: string; local: string } {
    const colon = lexical.indexOf(':');
    if (colon < 0) return { uri: '', local: lexical };
    const prefix = lexical.slice(0, colon);
    const uri = this.resolvePrefix(prefix);
    if (uri === undefined)
      throw new XPathSyntaxError(`the prefix "${prefix}" is not declared`, offset, 'XPST0081');
    return { uri, local: lexical.slice(colon + 1) };
  }

  private descend(): void {
    if (++this.depth > MAX_DEPTH) throw new XPathSyntaxError('it is nested too deeply', this.token.offset);
  }

  private peek(): Token {
    return readToken(this.source, this.token.offset + this.token.text.length);
  }

  private advance(): Token {
    const { token } = this;
    this.token = this.peek();
    return token;
  }

  private accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.advance();
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  private unexpected(expected: string): never {
    const { kind, text, offset } = this.token;
    throw new XPathSyntaxError(
      `expected ${expected} but found ${kind === 'end' ? 'the end' : `"${text}"`}`,
      offset,
    );
  }
}

function startsStep({ kind, text }: Token): boolean {
  return kind === 'name' || text === '.' || text === '..' || text === '@';
}

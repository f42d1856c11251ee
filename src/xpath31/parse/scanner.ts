// The tokens of XPath 3.1 (§A.2). They are read on demand, since an expression may end inside a longer text.

import { normalizeSpace } from '../../runtime/strings.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../xml/names.js';
import { NC_NAME } from '../../xml/reader/characters.js';
import type { Name } from './syntax.js';

/** A fault that is found before an expression runs. */
export class StaticError extends Error {
  constructor(
    readonly w3cCode: string,
    message: string,
    /** Where in the expression's text, if the parser found it. */
    readonly offset?: number,
  ) {
    super(message);
  }
}

export interface NameContext {
  /** By prefix; `xml` need not be there. */
  namespaces: ReadonlyMap<string, string>;
  defaultElementNamespace: string;
}

export interface Token {
  /** Whether a `name`, or the symbol `*`, is an operator is the parser's to say. */
  kind: 'number' | 'string' | 'wildcard' | 'name' | 'symbol' | 'end';
  text: string;
  offset: number;
}

const TOKEN_KINDS = ['number', 'string', 'wildcard', 'name', 'symbol'] as const;
const BRACED_URI = 'Q\\{[^{}]*\\}';
const TOKEN = new RegExp(
  [
    '((?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)',
    `((?:"[^"]*")+|(?:'[^']*')+)`,
    `((?:${BRACED_URI}|${NC_NAME}:)\\*|\\*:${NC_NAME})`,
    `(${BRACED_URI}${NC_NAME}|${NC_NAME}(?::${NC_NAME})?)`,
    '(\\.\\.|::|:=|//|!=|<=|>=|<<|>>|=>|\\|\\||[()[\\]{}.@,/|+\\-=<>*$?!#:])',
  ].join('|'),
  'uy',
);
const NAME_OR_POINT = new RegExp(`${NC_NAME}|\\.`, 'uy');
const SPACE = /[ \t\r\n]*/y;
const COMMENT_MARK = /\(:|:\)/g;

export class Scanner {
  token: Token;

  constructor(
    private readonly source: string,
    readonly names: NameContext,
    start = 0,
  ) {
    this.token = this.read(start);
  }

  /** The token after this one, or after another. */
  peek({ offset, text }: Token = this.token): Token {
    return this.read(offset + text.length);
  }

  advance(): Token {
    const { token } = this;
    this.token = this.peek();
    return token;
  }

  /** Takes only the start of the token. */
  advanceBy(length: number): void {
    this.token = this.read(this.token.offset + length);
  }

  /** A string's text has its quotes, so it never passes for a keyword or a symbol. */
  at(text: string, next?: string): boolean {
    return this.token.text === text && (next === undefined || this.peek().text === next);
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  /** Reads what commas separate, up to and including a closing bracket. */
  list<T>(closing: string, member: () => T): T[] {
    const members: T[] = [];
    if (this.accept(closing)) return members;
    do members.push(member());
    while (this.accept(','));
    this.expect(closing);
    return members;
  }

  string(): string {
    const { text } = this.advance();
    return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
  }

  name(defaultUri: string): Name {
    if (this.token.kind !== 'name') this.unexpected('a name');
    return this.nameOrWildcard(defaultUri);
  }

  /** The local part of `p:*` is `*`. */
  nameOrWildcard(defaultUri: string): Name {
    const lexical = this.token.text;
    const brace = lexical.indexOf('}');
    const colon = lexical.indexOf(':');
    let uri = defaultUri;
    if (brace >= 0) uri = normalizeSpace(lexical.slice(2, brace));
    else if (colon >= 0) uri = this.uriOf(lexical.slice(0, colon));
    if (uri === XMLNS_NAMESPACE) this.fail('XQST0070', 'No name may be in the xmlns namespace.');
    this.advance();
    return { uri, local: lexical.slice((brace >= 0 ? brace : colon) + 1), lexical };
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.token;
    return this.fail(
      'XPST0003',
      `Expected ${wanted}, but ${kind === 'end' ? 'the expression ends' : `found "${text}"`}.`,
    );
  }

  fail(w3cCode: string, message: string, offset = this.token.offset): never {
    throw new StaticError(w3cCode, message, offset);
  }

  private uriOf(prefix: string): string {
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.names.namespaces.get(prefix);
    return uri ?? this.fail('XPST0081', `The prefix "${prefix}" is not declared.`);
  }

  private read(from: number): Token {
    const { source } = this;
    const offset = this.skipSpace(from);
    if (offset === source.length) return { kind: 'end', text: '', offset };

    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(source);
    if (match === null) {
      const character = String.fromCodePoint(source.codePointAt(offset)!);
      const isQuote = character === '"' || character === "'";
      this.fail(
        'XPST0003',
        isQuote ? 'A string is not closed.' : `"${character}" is not allowed here.`,
        offset,
      );
    }

    // The pattern has one group for each kind, and only the one that matched holds the token.
    const kind = TOKEN_KINDS[match.indexOf(match[0], 1) - 1];
    NAME_OR_POINT.lastIndex = TOKEN.lastIndex;
    if (kind === 'number' && NAME_OR_POINT.test(source))
      this.fail('XPST0003', `The number ${match[0]} needs a space after it.`, offset);
    return { kind, text: match[0], offset };
  }

  private skipSpace(from: number): number {
    for (let offset = from; ; offset = this.endOfComment(offset)) {
      SPACE.lastIndex = offset;
      SPACE.test(this.source);
      offset = SPACE.lastIndex;
      if (!this.source.startsWith('(:', offset)) return offset;
    }
  }

  private endOfComment(start: number): number {
    COMMENT_MARK.lastIndex = start;
    let depth = 0;
    do {
      const mark = COMMENT_MARK.exec(this.source) ?? this.fail('XPST0003', 'A comment is not closed.', start);
      depth += mark[0] === '(:' ? 1 : -1;
    } while (depth > 0);
    return COMMENT_MARK.lastIndex;
  }
}

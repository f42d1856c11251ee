// XPath 1.0 §3.7.

import { NC_NAME } from '../../xml/reader/characters.js';

export class XPathSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly w3cCode = 'XPST0003',
  ) {
    super(message);
  }
}

export interface Token {
  /** A `name` is a QName, `*` or `prefix:*`; whether it is an operator is the parser's to say. */
  kind: 'name' | 'variable' | 'string' | 'number' | 'symbol' | 'end';
  text: string;
  offset: number;
}

const TOKEN_KINDS = ['number', 'string', 'variable', 'name', 'symbol'] as const;
const TOKEN = new RegExp(
  [
    // libxslt reads an exponent too.
    '((?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)',
    `("[^"]*"|'[^']*')`,
    `(\\$(?:${NC_NAME}:)?${NC_NAME})`,
    `(${NC_NAME}(?::(?:${NC_NAME}|\\*))?|\\*)`,
    '(\\.\\.|::|//|!=|<=|>=|[()[\\].@,/|+\\-=<>])',
  ].join('|'),
  'uy',
);
const SPACE = /[ \t\r\n]*/y;

/** The token at or after an offset. */
export function readToken(source: string, from: number): Token {
  SPACE.lastIndex = from;
  SPACE.test(source);
  const offset = SPACE.lastIndex;
  if (offset === source.length) return { kind: 'end', text: '', offset };

  TOKEN.lastIndex = offset;
  const match = TOKEN.exec(source);
  if (match === null) {
    const character = String.fromCodePoint(source.codePointAt(offset)!);
    const isQuote = character === '"' || character === "'";
    throw new XPathSyntaxError(isQuote ? 'a string is not closed' : `"${character}" is not allowed`, offset);
  }
  // Each kind has a group, and the one that matched holds the whole token.
  const group = match.indexOf(match[0], 1);
  return { kind: TOKEN_KINDS[group - 1], text: match[0], offset };
}

// A compiled regular expression of XPath 3.1. It runs as a native RegExp.

import { fail, quoted } from '../../xdm/errors.js';
import { memoized } from '../memoized.js';
import { translate } from './translate.js';

/** xsl:analyze-string has codes of its own. */
export interface RegexErrorCodes {
  pattern: string;
  flags: string;
}

const FUNCTION_CODES: RegexErrorCodes = { pattern: 'FORX0002', flags: 'FORX0001' };

/** A part of a string: what one match took, or what lies between two. */
export interface Segment {
  text: string;
  /** For a match, the text of each group. Group 0 is the whole, and one that took no part is undefined. */
  groups: RegExpExecArray | undefined;
}

export class Regex {
  /** For `test`: it keeps no position. */
  readonly single: RegExp;
  readonly global: RegExp;
  /** For each group, the one that holds it. */
  readonly groupParents: readonly number[];
  readonly matchesEmpty: boolean;
  /** Whether it has the flag `q`. */
  readonly isLiteral: boolean;
  private withIndices: RegExp | undefined = undefined;

  constructor(pattern: string, flags: string, codes: RegexErrorCodes) {
    if (!/^[smixq]*$/.test(flags)) fail(codes.flags, `The flags "${flags}" may hold only s, m, i, x and q.`);
    const refuse = (fault: string): never =>
      fail(codes.pattern, `The regular expression ${quoted(pattern)} is not valid: ${fault}.`);
    const { source, ignoresCase, groupParents } = translate(pattern, flags, refuse);
    this.groupParents = groupParents;
    this.isLiteral = flags.includes('q');
    try {
      this.single = new RegExp(source, ignoresCase ? 'ui' : 'u');
      this.global = new RegExp(source, `g${this.single.flags}`);
      this.matchesEmpty = this.single.test('');
    } catch (error) {
      throw error instanceof SyntaxError ? refuse('it is too large') : error;
    }
  }

  /** All of the text, in order. A match may be empty (XSLT 3.0 §17.1); what lies between matches never is. */
  segments(text: string, needsIndices = false): Segment[] {
    const matcher = needsIndices
      ? (this.withIndices ??= new RegExp(this.global, `d${this.global.flags}`))
      : this.global;
    const segments: Segment[] = [];
    let end = (matcher.lastIndex = 0);
    for (let match = matcher.exec(text); match !== null; match = matcher.exec(text)) {
      if (match.index > end) segments.push({ text: text.slice(end, match.index), groups: undefined });
      segments.push({ text: match[0], groups: match });
      end = matcher.lastIndex;
      if (match[0] === '') matcher.lastIndex += text.codePointAt(end)! > 0xffff ? 2 : 1;
    }
    if (end < text.length) segments.push({ text: text.slice(end), groups: undefined });
    return segments;
  }
}

/** A compiler for one call site, which remembers its recent patterns. */
export function regexCompiler(codes = FUNCTION_CODES): (pattern: string, flags: string) => Regex {
  return memoized((pattern: string, flags: string) => new Regex(pattern, flags, codes));
}

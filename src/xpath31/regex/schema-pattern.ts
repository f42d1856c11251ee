// Parses a regular expression of XML Schema (Part 2, appendix G). Unlike XPath's, it has no anchors, no
// back-references and no reluctant quantifiers.

import { checkSyntaxLength } from '../../runtime/limits.js';
import { type CharacterSet, literal } from './classes.js';
import { Translator } from './translate.js';

export interface PatternPart {
  min: number;
  max: number;
  /** For one character: JavaScript that matches it, under the `u` flag. */
  label?: string;
  parts?: PatternPart[];
  isChoice?: boolean;
}

const QUANTIFIERS: Partial<Record<string, [min: number, max: number]>> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};

/** XML Schema has no such escapes, but .NET and libxml2 take them for the character, and so schemas have them. */
const NEEDLESS_ESCAPES = '!"#$%,/:;=>@`~';

const NOTHING = { min: 1, max: 1, label: '[]' };

class PatternParser extends Translator {
  constructor(
    pattern: string,
    refuse: (fault: string) => never,
    private readonly warn: (fault: string) => void,
  ) {
    super(pattern, '', refuse);
  }

  parse(): PatternPart {
    const whole = this.choice();
    return this.peek() === undefined ? whole : this.refuse('a ")" closes nothing');
  }

  protected override tolerate(fault: string): void {
    this.warn(fault);
  }

  protected override escape(): string | CharacterSet {
    const letter = this.peek() ?? '';
    if (letter !== 'u' && !NEEDLESS_ESCAPES.includes(letter)) return super.escape();

    this.tolerate(`"\\${this.next()}" is not an escape`);
    if (letter !== 'u') return letter;
    const unit = this.codeUnit();
    const isHalf = /[\ud800-\udbff]/.test(unit) && this.skip('\\') && this.skip('u');
    return isHalf ? unit + this.codeUnit() : unit;
  }

  private codeUnit(): string {
    const digits = this.next() + this.next() + this.next() + this.next();
    if (!/^[\da-f]{4}$/i.test(digits)) this.refuse(`"${digits}" is not the code of a character`);
    return String.fromCharCode(parseInt(digits, 16));
  }

  private choice(): PatternPart {
    const parts = [this.branch()];
    while (this.skip('|')) parts.push(this.branch());
    return { min: 1, max: 1, parts, isChoice: true };
  }

  private branch(): PatternPart {
    const parts: PatternPart[] = [];
    while (this.peek() !== undefined && this.peek() !== '|' && this.peek() !== ')') {
      const part = this.skip('(') ? this.group() : { label: this.character() };
      const [min, max] = this.bounds();
      if (min > max) parts.push(NOTHING);
      else if (max > 0) parts.push({ ...part, min, max });
    }
    return { min: 1, max: 1, parts };
  }

  private group(): PatternPart {
    const inner = this.choice();
    return this.skip(')') ? inner : this.refuse('a ")" is missing');
  }

  private character(): string {
    if (this.peek() === '{') this.tolerate('"{" needs a backslash here');
    return '^${'.includes(this.peek()!) ? literal(this.next()) : this.atom();
  }

  private bounds(): [min: number, max: number] {
    if (this.skip('{')) {
      const [least, most = least] = this.quantity().slice(1, -1).split(',');
      return [Number(least), most === '' ? Infinity : Number(most)];
    }
    const bounds = QUANTIFIERS[this.peek() ?? ''];
    if (bounds === undefined) return [1, 1];
    this.next();
    return bounds;
  }
}

/** `refuse` is told what is wrong with the pattern, or `warn` if it can still be read. */
export function parseSchemaPattern(
  pattern: string,
  refuse: (fault: string) => never,
  warn: (fault: string) => void,
): PatternPart {
  checkSyntaxLength(pattern, 'A pattern');
  return new PatternParser(pattern, refuse, warn).parse();
}

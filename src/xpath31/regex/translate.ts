// Rewrites a regular expression of XPath 3.1 (Functions and Operators §5.6.1, XML Schema 1.1 appendix G) as one of
// JavaScript, for the `u` flag. Its groups keep their numbers.

import { checkSyntaxLength } from '../../runtime/limits.js';
import {
  type CharacterSet,
  escapedSet,
  literal,
  propertyBody,
  sourceOfSet,
  sourceOfUnion,
  withCaseVariants,
} from './classes.js';

export interface Translation {
  source: string;
  /** Whether it needs JavaScript's `i` flag. */
  ignoresCase: boolean;
  /** For each group, the one that holds it. Group 0 is the whole match. */
  groupParents: number[];
}

const CONTROL_ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const SELF_ESCAPES = '\\|.?*+(){}-[]^$';
const SPACES = ' \t\n\r';
const QUANTITY = /^(\d+)(?:,(\d*))?$/;
// JavaScript's `m` flag would take three more characters for line ends, and see a line after the last.
const LINE_START = '(?:^|(?<=\\n)(?!$))';
const LINE_END = '(?:(?=\\n)|(?<!\\n)$)';
const NOT_CAPTURED = 0;

/** The flags must be valid. `refuse` is told what is wrong with the pattern. */
export function translate(pattern: string, flags: string, refuse: (fault: string) => never): Translation {
  checkSyntaxLength(pattern, 'A regular expression');
  if (!flags.includes('q')) return new Translator(pattern, flags, refuse).translate();
  return {
    source: Array.from(pattern, literal).join(''),
    ignoresCase: flags.includes('i'),
    groupParents: [0],
  };
}

export class Translator {
  private readonly characters: string[];
  private at = 0;
  private readonly groupParents = [0];
  private readonly openGroups: number[] = [];
  private isInClass = false;
  /** Case must not be ignored in `\p{Lu}`, as JavaScript's flag would. Then each letter gets its variants instead. */
  private readonly listsVariants: boolean;

  constructor(
    pattern: string,
    private readonly flags: string,
    protected readonly refuse: (fault: string) => never,
  ) {
    this.characters = [...pattern];
    this.listsVariants = flags.includes('i') && /\\p\{(L[ult]|Is)/i.test(pattern);
  }

  translate(): Translation {
    let source = '';
    while (this.peek() !== undefined) {
      if (this.skip('|')) source += '|';
      else if (this.skip('(')) source += this.openGroup();
      else source += this.atom() + this.quantifier();
    }
    if (this.openGroups.length > 0) this.refuse('a ")" is missing');
    const ignoresCase = this.flags.includes('i') && !this.listsVariants;
    return { source, ignoresCase, groupParents: this.groupParents };
  }

  /** For a fault that some processors of XML Schema read past. */
  protected tolerate(fault: string): void {
    this.refuse(fault);
  }

  protected peek(): string | undefined {
    const skipsSpace = !this.isInClass && this.flags.includes('x');
    while (skipsSpace && SPACES.includes(this.characters[this.at])) this.at++;
    return this.characters[this.at];
  }

  protected next(): string {
    const character = this.peek() ?? this.refuse('it ends too early');
    this.at++;
    return character;
  }

  protected skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private upToBrace(): string {
    let text = '';
    while (!this.skip('}')) text += this.next();
    return text;
  }

  private openGroup(): string {
    if (this.skip('?')) {
      if (!this.skip(':')) this.refuse('"(?" may be followed only by ":"');
      this.openGroups.push(NOT_CAPTURED);
      return '(?:';
    }
    this.groupParents.push(this.openGroups.findLast((group) => group !== NOT_CAPTURED) ?? 0);
    this.openGroups.push(this.groupParents.length - 1);
    return '(';
  }

  /** The end of a group stands for the group, since the quantifier follows it. */
  protected atom(): string {
    const character = this.next();
    switch (character) {
      case ')':
        return this.openGroups.pop() === undefined ? this.refuse('a ")" closes nothing') : ')';
      case '[':
        return this.characterClass();
      case '.':
        return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
      case '^':
        return this.flags.includes('m') ? LINE_START : '(?:^)';
      case '$':
        return this.flags.includes('m') ? LINE_END : '(?:$)';
      case '\\': {
        const escape = /[1-9]/.test(this.peek() ?? '') ? undefined : this.escape();
        if (escape === undefined) return this.backReference();
        return typeof escape === 'string' ? literal(escape) : sourceOfSet(escape);
      }
      default:
        // Like Saxon, and XML Schema 1.0's grammar, this takes a lone "}" for itself.
        if ('?*+{]'.includes(character)) this.refuse(`"${character}" needs a backslash here`);
        return this.listsVariants ? sourceOfSet(this.setOf(literal(character))) : literal(character);
    }
  }

  private quantifier(): string {
    const character = this.peek();
    if (character === undefined || !'?*+{'.includes(character)) return '';
    this.at++;
    return (character === '{' ? this.quantity() : character) + (this.skip('?') ? '?' : '');
  }

  protected quantity(): string {
    const text = this.upToBrace();
    const [, least, most] = QUANTITY.exec(text) ?? this.refuse(`"{${text}}" is not a quantifier`);
    if (most && Number(most) < Number(least)) this.tolerate(`the numbers in "{${text}}" are out of order`);
    return `{${text}}`;
  }

  /** It takes as many digits as still name a group that has begun. */
  private backReference(): string {
    let group = Number(this.next());
    while (/\d/.test(this.peek() ?? '') && Number(`${group}${this.peek()}`) < this.groupParents.length) {
      group = Number(group + this.next());
    }
    if (group >= this.groupParents.length || this.openGroups.includes(group)) {
      this.refuse(`"\\${group}" refers to no group that ends before it`);
    }
    return `(?:\\${group})`;
  }

  /** After a backslash: one character, or a set. */
  protected escape(): string | CharacterSet {
    const letter = this.next();
    if (SELF_ESCAPES.includes(letter)) return letter;
    if (letter !== 'p' && letter !== 'P') {
      return CONTROL_ESCAPES[letter] ?? escapedSet(letter) ?? this.refuse(`"\\${letter}" is not an escape`);
    }
    if (!this.skip('{')) this.refuse(`"\\${letter}" must be followed by "{"`);
    const name = this.upToBrace();
    const body = propertyBody(name);
    if (body === undefined && !name.startsWith('Is'))
      this.refuse(`"${name}" is no Unicode category or block`);
    if (body === undefined) this.tolerate(`"${name}" is no Unicode block`);
    return { body: body ?? '', isComplement: letter === 'P' };
  }

  private setOf(body: string): CharacterSet {
    return { body: this.listsVariants ? withCaseVariants(body) : body, isComplement: false };
  }

  /** After "[". Each group is subtracted from the one before it. */
  private characterClass(): string {
    this.isInClass = true;
    const groups = [this.characterGroup()];
    for (; this.startsSubtraction(this.at); groups.push(this.characterGroup())) this.at += 2;
    if (!groups.every(() => this.skip(']'))) this.refuse('a "]" is missing');
    this.isInClass = false;
    return groups.reduceRight((subtracted, group) => `(?:(?!${subtracted})${group})`);
  }

  private startsSubtraction(at: number): boolean {
    return this.characters[at] === '-' && this.characters[at + 1] === '[';
  }

  private endsGroup(at: number): boolean {
    return this.characters[at] === ']' || this.startsSubtraction(at);
  }

  private characterGroup(): string {
    const isNegated = this.skip('^');
    const sets: CharacterSet[] = [];
    while (!this.endsGroup(this.at)) sets.push(this.groupPart());
    if (sets.length === 0) this.tolerate('a character class is empty');
    return sourceOfUnion(sets, isNegated);
  }

  private groupPart(): CharacterSet {
    const startsWithHyphen = this.peek() === '-';
    const first = this.classCharacter();
    if (typeof first !== 'string') return first;
    const isRange = this.peek() === '-' && !this.endsGroup(this.at) && !this.endsGroup(this.at + 1);
    if (!isRange) return this.setOf(literal(first));
    this.at++;
    if (startsWithHyphen || this.peek() === '-')
      this.tolerate('a "-" at either end of a range needs a backslash');
    const last = this.classCharacter();
    if (typeof last !== 'string' || last.codePointAt(0)! < first.codePointAt(0)!) {
      this.refuse(`the range that starts at "${first}" must end at a later character`);
    }
    return this.setOf(`${literal(first)}-${literal(last)}`);
  }

  private classCharacter(): string | CharacterSet {
    const character = this.next();
    if (character === '[') this.refuse('a "[" inside a character class needs a backslash');
    return character === '\\' ? this.escape() : character;
  }
}

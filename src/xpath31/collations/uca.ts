// The Unicode Collation Algorithm (Functions and Operators 3.1, §5.3.3), on the platform's collators.

import { compareCodepoints } from '../../xdm/atomic/compare.js';
import { fail } from '../../xdm/errors.js';
import type { SearchingCollation } from './searching-collation.js';

type Comparison = (left: string, right: string) => number;
type Settings = Partial<Record<string, string>>;

const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
const SENSITIVITIES = ['base', 'accent', 'variant'] as const;
const YES_OR_NO = /^(yes|no)$/;

/** The values that we honour, by parameter. */
const SUPPORTED = new Map([
  ['fallback', YES_OR_NO],
  ['lang', /^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i],
  ['strength', new RegExp(`^([1-5]|${STRENGTHS.join('|')})$`)],
  ['maxVariable', /^(space|punct|symbol|currency)$/],
  ['alternate', /^(non-ignorable|shifted|blanked)$/],
  ['backwards', YES_OR_NO],
  ['normalization', YES_OR_NO],
  ['caseLevel', YES_OR_NO],
  ['caseFirst', /^(upper|lower)$/],
  ['numeric', YES_OR_NO],
]);

/** The characters that `alternate` sets aside, by `maxVariable`. */
const VARIABLE: Record<string, RegExp> = {
  space: /\s/gu,
  punct: /[\s\p{P}]/gu,
  symbol: /[\s\p{P}\p{Sm}\p{Sk}\p{So}]/gu,
  currency: /[\s\p{P}\p{S}]/gu,
};

/** Sorts after every character. */
const HIGHEST = '\uffff';

/** Takes parameters such as `lang=de`. Gives nothing if one of them is not supported and `fallback=no`. */
export function ucaCollation(parameters: string[]): SearchingCollation | undefined {
  const pairs = parameters.map((parameter) => parameter.split('='));
  const supported = pairs.filter(([name, value]) => SUPPORTED.get(name)?.test(value));
  const settings: Settings = Object.fromEntries(supported);
  return settings.fallback === 'no' && supported.length < pairs.length ? undefined : new Uca(settings);
}

function localesOf({ lang, backwards }: Settings): string[] {
  // Canadian French is the one locale that compares accents from the end.
  if (backwards === 'yes') return ['fr-CA'];
  try {
    // English stands behind an unknown language, so that no result depends on the machine's locale.
    return [...Intl.getCanonicalLocales(lang), 'en'];
  } catch {
    return ['en'];
  }
}

function collatorOf(settings: Settings, sensitivity: Intl.CollatorOptions['sensitivity']): Comparison {
  const { numeric, caseFirst, alternate = 'non-ignorable', maxVariable = 'punct' } = settings;
  const options = { sensitivity, numeric: numeric === 'yes', caseFirst } as Intl.CollatorOptions;
  const { compare } = new Intl.Collator(localesOf(settings), options);
  if (alternate === 'non-ignorable') return compare;
  const variable = VARIABLE[maxVariable];
  return (left, right) => compare(left.replace(variable, ''), right.replace(variable, ''));
}

/** Each level breaks the ties of those before it. */
function levelsOf(settings: Settings): Comparison[] {
  const { strength: named = 'tertiary', caseLevel, alternate } = settings;
  const strength = Number(named) || STRENGTHS.indexOf(named) + 1;
  const levels = [collatorOf(settings, SENSITIVITIES[Math.min(strength, 3) - 1])];
  if (strength < 3 && caseLevel === 'yes') levels.push(collatorOf(settings, 'case'));
  if (strength > 3 && alternate === 'shifted') {
    levels.push(collatorOf({ ...settings, alternate: undefined }, 'variant'));
  }
  if (strength === 5)
    levels.push((left, right) => compareCodepoints(left.normalize('NFD'), right.normalize('NFD')));
  return levels;
}

const after = (text: string, index: number): number => index + (text.codePointAt(index)! > 0xffff ? 2 : 1);

class Uca implements SearchingCollation {
  readonly compare: Comparison;
  private letters: Comparison | undefined = undefined;

  constructor(private readonly settings: Settings) {
    this.compare = levelsOf(settings).reduce(
      (major, minor) => (left, right) => major(left, right) || minor(left, right),
    );
  }

  find(text: string, part: string): [number, number] | undefined {
    this.checkSearchable();
    if (this.isIgnorable(part)) return [0, 0];
    for (let start = 0; start < text.length; start = after(text, start)) {
      if (this.isIgnorable(text.slice(start, after(text, start)))) continue;
      const end = this.endOfMatch(text, start, part);
      if (end >= 0) return [start, end];
    }
    return undefined;
  }

  startsWith(text: string, part: string): boolean {
    this.checkSearchable();
    return this.isIgnorable(part) || this.endOfMatch(text, 0, part) >= 0;
  }

  endsWith(text: string, part: string): boolean {
    this.checkSearchable();
    for (let start = text.length; start >= 0; start--)
      if (this.compare(text.slice(start), part) === 0) return true;
    return false;
  }

  private checkSearchable(): void {
    if (this.settings.numeric === 'yes')
      fail('FOCH0004', 'A numeric collation cannot look for a part of a string.');
  }

  private isIgnorable(text: string): boolean {
    return this.compare(text, '') === 0;
  }

  /** The platform does not show collation units, so a candidate grows for as long as its letters begin the part. */
  private endOfMatch(text: string, start: number, part: string): number {
    this.letters ??= collatorOf(this.settings, 'base');
    const { letters } = this;
    for (let end = start; end < text.length;) {
      end = after(text, end);
      const candidate = text.slice(start, end);
      if (this.compare(candidate, part) === 0) return end;
      if (letters(candidate, part) > 0 || letters(candidate + HIGHEST, part) < 0) break;
    }
    return -1;
  }
}

// How the text of a property becomes a value of its type, XSL 1.1 §5.11. A reader returns nothing for a wrong text.

import { type Color, parseColor } from './colors.js';
import { evaluate, type ExpressionScope } from './expressions.js';
import { clamped, fixedLength, type Length, lengthIn, POINT } from './lengths.js';

export type Reader<T> = (text: string, scope: ExpressionScope, inherited: T) => T | undefined;

/** The strength of keep="always". An integer is weaker, and `auto` is 0. */
export const ALWAYS = 1_000_000;
const MAX_FONT_SIZE = 10_000 * POINT;
const FONT_STEP = 1.2;
const FONT_SIZES = ['xx-small', 'x-small', 'small', 'medium', 'large', 'x-large', 'xx-large'];

export const text: Reader<string> = (value) => value;

export const color: Reader<Color> = parseColor;

export function oneOf<const T extends string>(...keywords: T[]): Reader<T> {
  return (value) => keywords.find((keyword) => keyword === value);
}

/** A reader that also takes these keywords. */
export function withKeywords<T, const K>(read: Reader<T>, keywords: Record<string, K>): Reader<T | K> {
  return (value, scope, inherited) =>
    Object.hasOwn(keywords, value) ? keywords[value] : read(value, scope, inherited as T);
}

const nothing: Reader<never> = () => undefined;

export const keywords = <const K>(values: Record<string, K>): Reader<K> => withKeywords(nothing, values);

export const flag: Reader<boolean> = keywords<boolean>({ true: true, false: false });

export function number(value: string, scope: ExpressionScope): number | undefined {
  const result = evaluate(value, scope);
  return result?.power === 0 ? clamped(result.length.fixed) : undefined;
}

export function integerBetween(least: number, most: number): Reader<number> {
  return (value, scope) => {
    const result = number(value, scope);
    return result === undefined ? undefined : Math.max(least, Math.min(most, Math.round(result)));
  };
}

/** As in FOP, a plain number is so many pixels. */
export function length(value: string, scope: ExpressionScope): Length | undefined {
  const result = evaluate(value, scope);
  if (result === undefined || (result.power !== 0 && result.power !== 1)) return undefined;
  const { fixed, share, units } = result.length;
  return {
    fixed: clamped(Math.trunc(result.power === 0 ? fixed * POINT : fixed)),
    share: clamped(share),
    units: clamped(units),
  };
}

export const lengthOrAuto: Reader<Length | 'auto'> = withKeywords(length, { auto: 'auto', none: 'auto' });

/** A percentage is of the font's size. */
export function absoluteLength(value: string, scope: ExpressionScope): number | undefined {
  const result = length(value, scope);
  return result && lengthIn(result, scope.fontSize);
}

export const borderWidth: Reader<number> = withKeywords(absoluteLength, {
  thin: 500,
  medium: 1000,
  thick: 2000,
});

export const keep: Reader<number> = withKeywords(integerBetween(1, ALWAYS - 1), { auto: 0, always: ALWAYS });

/** The scope is the parent's. */
export const fontSize: Reader<number> = (value, scope, inherited) => {
  if (FONT_SIZES.includes(value))
    return Math.trunc(12 * POINT * FONT_STEP ** (FONT_SIZES.indexOf(value) - 3));
  if (value === 'larger') return Math.min(Math.round(inherited * FONT_STEP), MAX_FONT_SIZE);
  if (value === 'smaller') return Math.round(inherited / FONT_STEP);
  const size = absoluteLength(value, scope);
  return size === undefined || size < 0 ? undefined : Math.min(size, MAX_FONT_SIZE);
};

export const fontWeight: Reader<number> = (value, _scope, inherited) => {
  if (value === 'normal') return 400;
  if (value === 'bold') return 700;
  if (value === 'bolder') return inherited < 600 ? 700 : 900;
  if (value === 'lighter') return inherited > 500 ? 400 : 300;
  return /^[1-9]00$/.test(value) ? Number(value) : undefined;
};

/** A number is inherited as a share of each font's size, and a percentage as the length that it comes to (§7.16.4). */
export const lineHeight: Reader<Length> = (value, scope) => {
  const factor = value === 'normal' ? FONT_STEP : number(value, scope);
  if (factor !== undefined) return { fixed: 0, share: Math.max(0, factor), units: 0 };
  const height = absoluteLength(value, scope);
  return height === undefined ? undefined : fixedLength(Math.max(0, height));
};

/** Takes the address out of `url(…)`. */
export function uriIn(value: string): string {
  const inner = /^url\((.*)\)$/s.exec(value.trim())?.[1].trim() ?? value.trim();
  return /^(['"])(.*)\1$/s.exec(inner)?.[2] ?? inner;
}

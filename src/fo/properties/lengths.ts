// Lengths are in millipoints, and are cut to whole ones as FOP cuts them, so that the same words fit on a line.

/** A length whose base is not known before layout: a fixed part, a share of the base, and units of a table's width. */
export interface Length {
  readonly fixed: number;
  readonly share: number;
  readonly units: number;
}

export const POINT = 1000;
/** Over 350 metres. Longer lengths are cut to this, so that every number in the PDF is a plain one. */
export const MAX_LENGTH = 1e9;

export const fixedLength = (fixed: number): Length => ({ fixed, share: 0, units: 0 });

export const ZERO = fixedLength(0);
export const WHOLE: Length = { fixed: 0, share: 1, units: 0 };

export const clamped = (value: number): number => Math.max(-MAX_LENGTH, Math.min(MAX_LENGTH, value));

export function lengthIn(length: Length, base: number): number {
  return length.share === 0 ? length.fixed : clamped(Math.trunc(length.fixed + length.share * base));
}

/** Nothing for `auto`. */
export function optionalLengthIn(length: Length | 'auto', base: number): number | undefined {
  return length === 'auto' ? undefined : lengthIn(length, base);
}

export function sumOf(...lengths: Length[]): Length {
  const sum = { fixed: 0, share: 0, units: 0 };
  for (const { fixed, share, units } of lengths) {
    sum.fixed += fixed;
    sum.share += share;
    sum.units += units;
  }
  return sum;
}

export function scaled({ fixed, share, units }: Length, factor: number): Length {
  return { fixed: fixed * factor, share: share * factor, units: units * factor };
}

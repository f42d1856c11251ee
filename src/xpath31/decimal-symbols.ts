import { defaultSymbols } from '../runtime/numerals.js';

/** The properties of a decimal format, by the attributes of xsl:decimal-format, with their defaults. */
export const defaultDecimalSymbols = { ...defaultSymbols, 'exponent-separator': 'e' };
export type DecimalSymbols = typeof defaultDecimalSymbols;

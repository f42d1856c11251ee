/** The properties of a decimal format, by the attributes of xsl:decimal-format, with their defaults. */
export const defaultDecimalSymbols = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  'exponent-separator': 'e',
  infinity: 'Infinity',
  'minus-sign': '-',
  NaN: 'NaN',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
};
export type DecimalSymbols = typeof defaultDecimalSymbols;

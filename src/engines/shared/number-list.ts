import { checkSyntaxLength } from '../../runtime/limits.js';

const TOKEN = /([\p{L}\p{N}]+)/u;

/** The `format` of xsl:number, as its tokens and the punctuation around them (XSLT 1.0 §7.7.1, 3.0 §12.4). */
export class NumberListFormat<Numeral> {
  private readonly numerals: Numeral[];
  /** The text before each numeral, and last the text after them all. */
  private readonly punctuation: string[];

  /** `tokenless` is the text after the number where the format has no token. */
  constructor(source: string, tokenless: string, numeralOf: (token: string) => Numeral) {
    checkSyntaxLength(source, 'The format of xsl:number');
    const parts = TOKEN.test(source) ? source.split(TOKEN) : [source, '1', tokenless];
    this.punctuation = parts.filter((_, index) => index % 2 === 0);
    this.numerals = parts.filter((_, index) => index % 2 === 1).map((token) => numeralOf(token));
  }

  write<Value>(values: readonly Value[], format: (numeral: Numeral, value: Value) => string): string {
    const { numerals, punctuation } = this;
    let text = punctuation[0];
    for (let index = 0; index < values.length; index++) {
      const which = Math.min(index, numerals.length - 1);
      if (index > 0) text += which === 0 ? '.' : punctuation[which];
      text += format(numerals[which], values[index]);
    }
    return text + punctuation[numerals.length];
  }
}

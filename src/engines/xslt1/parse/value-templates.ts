interface Reporter {
  fail(w3cCode: string, message: string): never;
  warn(w3cCode: string, message: string): void;
}

/** Text up to the brace that ends an expression; a brace inside a string does not. */
const EXPRESSION = /(?:[^'"}]+|'[^']*'|"[^"]*")*/y;

/** The fixed and computed parts of an attribute value template (XSLT 1.0 §7.6.2). */
export function splitValueTemplate(
  source: string,
  reader: Reporter,
): { text: string; isExpression: boolean }[] {
  const parts = [];
  let text = '';
  for (let index = 0; index < source.length; index++) {
    const character = source[index];
    if (character !== '{' && character !== '}') text += character;
    else if (source[index + 1] === character) text += source[index++];
    else if (character === '}') {
      reader.warn('XTSE0370', `The value "${source}" has a "}" that closes nothing; write "}}" for a brace.`);
      text += character;
    } else if (source[index + 1] === '}') {
      reader.warn('XPST0003', `The "{}" in the value "${source}" is dropped; write "{{}}" for braces.`);
      index++;
    } else {
      EXPRESSION.lastIndex = index + 1;
      const [expression] = EXPRESSION.exec(source)!;
      index += expression.length + 1;
      if (source[index] !== '}')
        reader.fail(
          'XTSE0350',
          `The value "${source}" has a "{" that is not closed; write "{{" for a brace.`,
        );
      if (text !== '') parts.push({ text, isExpression: false });
      parts.push({ text: expression, isExpression: true });
      text = '';
    }
  }
  if (text !== '') parts.push({ text, isExpression: false });
  return parts;
}

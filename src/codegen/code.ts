// Generated JavaScript is a type of its own, made only here. A string can enter it only as a quoted literal, so
// nothing that a stylesheet or a client writes can become code.

class CodeFragment {
  constructor(readonly source: string) {}
}
export type Code = CodeFragment;

/** A list is joined with commas. */
type Part = Code | string | number | boolean | undefined | readonly Part[];

/** These two count as line ends, and the map from code to stylesheet goes by line. */
const SEPARATORS = /[\u2028\u2029]/g;

function render(part: Part): string {
  if (part instanceof CodeFragment) return part.source;
  switch (typeof part) {
    case 'string':
      return JSON.stringify(part).replace(SEPARATORS, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
    case 'number':
      return part < 0 ? `(${part})` : String(part);
    case 'object':
      return part.map(render).join(', ');
    default:
      return String(part);
  }
}

export function js(template: TemplateStringsArray, ...parts: Part[]): Code {
  let source = template[0];
  for (let index = 0; index < parts.length; index++) source += render(parts[index]) + template[index + 1];
  return new CodeFragment(source);
}

export function joined(parts: readonly Code[], separator: Code): Code {
  return new CodeFragment(parts.map(render).join(separator.source));
}

/** Plain data. Parsed rather than written as a literal, where a `__proto__` key would be special. */
export function data(value: unknown): Code {
  return js`JSON.parse(${JSON.stringify(value)})`;
}

const TOKEN = /\{(\w+)(\*?)\}|\/\*\*(?=\/)|\*\*?|[{}]|[^{}*]/gu;
const PLACEHOLDER = /\{(\w+)\}/g;

/** Matching takes time in the length of the path to the power of the wildcards that can trade characters. */
const MAX_PATH_LENGTH = 1024;

export type Captures = ReadonlyMap<string, string>;

/**
 * `*` matches within a segment and `**` across segments; `{name}` and `{name*}` do the same, and capture at least
 * one character.
 */
export class PathPattern {
  readonly names: string[] = [];
  private readonly expression: RegExp;

  /** Throws a SyntaxError that says what is wrong with the pattern. */
  constructor(readonly text: string) {
    if (!/^[/*]/.test(text)) throw new SyntaxError('A path pattern starts with "/" or "**".');
    const source = text.replace(TOKEN, (token, name?: string, spansSegments?: string) => {
      if (name !== undefined) {
        if (this.names.includes(name)) throw new SyntaxError(`The capture {${name}} appears twice.`);
        this.names.push(name);
        return spansSegments ? '(.+)' : '([^/]+)';
      }
      if (token === '{' || token === '}') throw new SyntaxError('Write a capture as {name} or {name*}.');
      if (token === '/**') return '(?:/.*)?';
      if (token === '**') return '.*';
      return token === '*' ? '[^/]*' : token.replace(/[\\^$.|?+()[\]]/, '\\$&');
    });
    // A leading `*.xml` means such a file in any folder.
    this.expression = new RegExp(`^${/^\*(?!\*)/.test(text) ? '.*/' : ''}${source}$`, 'su');
  }

  /** Takes a path as `decodePath` gives it. */
  match(path: string): Captures | undefined {
    const found = path.length > MAX_PATH_LENGTH ? null : this.expression.exec(path);
    if (found === null) return undefined;
    return new Map(this.names.map((name, index) => [name, decodeURIComponent(found[index + 1])]));
  }
}

/** Decodes all but `%2F` and `%25`, so that segments stay apart and a capture can be decoded once more. */
export function decodePath(path: string): string {
  const single = path.replace(/\/{2,}/g, '/');
  if (!single.includes('%')) return single;
  const decode = (segment: string): string => {
    try {
      return decodeURIComponent(segment);
    } catch {
      return segment;
    }
  };
  return single.replace(/[^/]+/g, (segment) => decode(segment).replace(/[%/]/g, encodeURIComponent));
}

/** Replaces each `{name}` that is a capture. */
export function fillCaptures(
  template: string,
  captures: Captures,
  encode = (value: string) => value,
): string {
  if (captures.size === 0) return template;
  return template.replace(PLACEHOLDER, (whole, name: string) => {
    const value = captures.get(name);
    return value === undefined ? whole : encode(value);
  });
}

const WILDCARD = /(\{\w+\*?\}|\/\*\*(?=\/)|\*\*?)/;
const PLACEHOLDER = /\{(\w+)\}/g;

/** In a decoded path, it stands for a slash that was encoded and so parts no segments. */
const INNER_SLASH = '\0';

export type Captures = ReadonlyMap<string, string>;

interface Wildcard {
  name?: string;
  spansSegments: boolean;
  /** It stands for whole segments, each with the slash before it. */
  isSegments: boolean;
  /** The text between it and the next. */
  literal: string;
}

/**
 * `*` matches within a segment and `**` across segments; `{name}` and `{name*}` do the same, and capture at least
 * one character. A regular expression could be made to backtrack for minutes; this never retries a position.
 */
export class PathPattern {
  readonly names: string[] = [];
  private readonly prefix: string;
  private readonly wildcards: Wildcard[] = [];

  /** Throws a SyntaxError that says what is wrong with the pattern. */
  constructor(text: string) {
    if (!/^[/*]/.test(text)) throw new SyntaxError('A path pattern starts with "/" or "*".');
    // A leading `*.xml` means such a file in any folder.
    const parts = (/^\*(?!\*)/.test(text) ? `/**/${text}` : text).split(WILDCARD);
    const literals = parts.filter((_, index) => index % 2 === 0);
    if (/[{}]/.test(literals.join(''))) throw new SyntaxError('Write a capture as {name} or {name*}.');
    if (literals.slice(1, -1).some((literal, index) => literal === '' && parts[2 * index + 3] !== '/**')) {
      throw new SyntaxError('Two wildcards need some text between them.');
    }
    this.prefix = decodePath(literals[0]);
    for (let index = 1; index < literals.length; index++) {
      const token = parts[2 * index - 1];
      const name = /\w+/.exec(token)?.[0];
      if (name !== undefined && this.names.includes(name))
        throw new SyntaxError(`The capture {${name}} appears twice.`);
      if (name !== undefined) this.names.push(name);
      const spansSegments = /\*[*}]/.test(token);
      this.wildcards.push({
        name,
        spansSegments,
        isSegments: token === '/**',
        literal: decodePath(literals[index]),
      });
    }
  }

  /** Takes a path as `decodePath` gives it. Earlier wildcards take as much as they can. */
  match(path: string): Captures | undefined {
    if (!path.startsWith(this.prefix)) return undefined;
    const captures = new Map<string, string>();
    /** For each wildcard, the furthest end that has not been tried. */
    const untried = this.wildcards.map(() => path.length);
    const matchFrom = (index: number, start: number): boolean => {
      if (index === this.wildcards.length) return start === path.length;
      const { name, spansSegments, isSegments, literal } = this.wildcards[index];
      if (isSegments && path[start] !== '/') return false;
      const slash = spansSegments ? -1 : path.indexOf('/', start);
      const nearest = name === undefined ? start : start + 1;
      for (let end = Math.min(untried[index], slash < 0 ? path.length : slash); end >= nearest; end--) {
        untried[index] = end - 1;
        if (!path.startsWith(literal, end) || !matchFrom(index + 1, end + literal.length)) continue;
        if (name !== undefined) captures.set(name, path.slice(start, end).replaceAll(INNER_SLASH, '/'));
        return true;
      }
      return false;
    };
    return matchFrom(0, this.prefix.length) ? captures : undefined;
  }
}

/** Gives one spelling to all the ways of writing a path. */
export function decodePath(path: string): string {
  const single = path.replace(/\/{2,}/g, '/');
  if (!single.includes('%')) return single;
  return single.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex')
      .toString()
      .replaceAll(INNER_SLASH, '\ufffd')
      .replaceAll('/', INNER_SLASH),
  );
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

/** The names of the captures that `fillCaptures` would put in. */
export function capturesIn(template: string, captures: Captures): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name]) => name).filter((name) => captures.has(name));
}

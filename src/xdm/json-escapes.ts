// The escapes of JSON strings (RFC 7159 §7).

/** By the letter after the backslash. */
export const SHORT_ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);

const ESCAPES_BY_CHARACTER = new Map(
  [...SHORT_ESCAPES].map(([letter, character]) => [character, `\\${letter}`]),
);

/** The shortest escape for one UTF-16 code unit. */
export function jsonEscape(unit: string): string {
  return (
    ESCAPES_BY_CHARACTER.get(unit) ?? `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
  );
}

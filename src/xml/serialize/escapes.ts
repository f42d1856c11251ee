import { replaceEach } from '../replace.js';

/** Which characters are replaced in some context, and by what. */
export interface Escapes {
  /** The `Treatment` of each character by its first byte, so that UTF-8 can be tested without a range check. */
  readonly treatments: Uint8Array;
  /** For the ASCII characters that are `Replaced`. */
  readonly replacement: readonly string[];
  /** What to write for a character that is `Asked` about, if not itself. `next` is exact only where it is ASCII. */
  readonly ask: (codePoint: number, next: number) => string | undefined;
}

export const enum Treatment {
  Kept,
  Replaced,
  Asked,
}

export function firstByteOf(codePoint: number): number {
  if (codePoint < 0x80) return codePoint;
  if (codePoint < 0x800) return 0xc0 | (codePoint >> 6);
  return codePoint < 0x10000 ? 0xe0 | (codePoint >> 12) : 0xf0 | (codePoint >> 18);
}

export function escapedText(text: string, { treatments, replacement, ask }: Escapes): string {
  return replaceEach(text, /[^]/gu, (character, index: number) => {
    const codePoint = character.codePointAt(0)!;
    const treatment = treatments[firstByteOf(codePoint)];
    if (treatment !== Treatment.Asked)
      return treatment === Treatment.Kept ? character : replacement[codePoint];
    return ask(codePoint, text.charCodeAt(index + character.length)) ?? character;
  });
}

export function escapes(replacements: Record<string, string>): Escapes {
  const treatments = new Uint8Array(256);
  const replacement = new Array<string>(128).fill('');
  for (const [character, text] of Object.entries(replacements)) {
    treatments[character.charCodeAt(0)] = Treatment.Replaced;
    replacement[character.charCodeAt(0)] = text;
  }
  return { treatments, replacement, ask: () => undefined };
}

// A parameter can hold control characters, which XML cannot (XML 1.0 §2.2).
export const controls = Object.fromEntries(
  Array.from({ length: 32 }, (_, code) => String.fromCharCode(code))
    .filter((character) => !'\t\n\r'.includes(character))
    .map((character) => [character, '\ufffd']),
);
const markup = { ...controls, '<': '&lt;', '>': '&gt;', '&': '&amp;' };

export const NO_ESCAPES = escapes({});
export const VERBATIM_ESCAPES = escapes(controls);
export const XML_TEXT_ESCAPES = escapes({ ...markup, '\r': '&#13;' });
export const XML_ATTRIBUTE_ESCAPES = escapes({
  ...markup,
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
});
export const HTML_TEXT_ESCAPES = escapes(markup);
export const HTML_ATTRIBUTE_ESCAPES = escapes({ ...markup, '"': '&quot;' });

/** Which ASCII characters are replaced in some context, and by what. */
export interface Escapes {
  /** By byte, so that UTF-8 can be tested without a range check. */
  readonly isSpecial: Uint8Array;
  readonly replacement: readonly string[];
}

function escapes(replacements: Record<string, string>): Escapes {
  const isSpecial = new Uint8Array(256);
  const replacement = new Array<string>(128).fill('');
  for (const [character, text] of Object.entries(replacements)) {
    isSpecial[character.charCodeAt(0)] = 1;
    replacement[character.charCodeAt(0)] = text;
  }
  return { isSpecial, replacement };
}

// A parameter can hold control characters, which XML cannot (XML 1.0 §2.2).
const controls = Object.fromEntries(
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

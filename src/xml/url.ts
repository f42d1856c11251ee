/** Node ends the whole process if escaping makes a URL longer than a string can be. */
export const MAX_URI_LENGTH = 2 ** 24;

/** A reference, made absolute. Nothing if it is no URL, or is far too long to be one. */
export function absoluteUri(reference: string, base: string): string | undefined {
  if (reference.length + base.length > MAX_URI_LENGTH || !URL.canParse(reference, base)) return undefined;
  return new URL(reference, base).href;
}

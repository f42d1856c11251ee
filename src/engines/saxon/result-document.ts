// SaxonJS treats an xsl:result-document without href as one more file, and does not say how it serialized it. So
// such an instruction is given an href that spells out its attributes, value templates and all.

/** The base output URI. Nothing is ever read from it or written to it. */
export const PRINCIPAL_URI = 'result:/';

const REPORTED = ['format', 'method', 'media-type', 'encoding'];

export function principalHref(attributes: ReadonlyMap<string, string>): string {
  const present = REPORTED.filter((name) => attributes.has(name));
  return `${PRINCIPAL_URI}?${present.map((name) => `${name}=${attributes.get(name)}`).join('&')}`;
}

/** The evaluated attributes, if `uri` is that of the principal result. */
export function principalAttributes(uri: string): Record<string, string> | undefined {
  if (uri !== PRINCIPAL_URI && !uri.startsWith(`${PRINCIPAL_URI}?`)) return undefined;
  // A plus sign, as in application/atom+xml, is not a space here.
  const query = new URLSearchParams(new URL(uri).search.replaceAll('+', '%2B'));
  return Object.fromEntries([...query].map(([name, value]) => [name, value.trim()]));
}

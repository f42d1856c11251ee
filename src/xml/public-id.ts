// A public identifier as a URN (RFC 3151), so that it can be asked for like any other resource.

const SCHEME = 'urn:publicid:';

const TRANSCRIPTIONS = [
  ['//', ':'],
  ['::', ';'],
  [' ', '+'],
  ...[...`+:/;'?#%`].map((character) => [
    character,
    `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  ]),
] as [inIdentifier: string, inUrn: string][];

const TO_URN = new Map(TRANSCRIPTIONS);
const FROM_URN = new Map(TRANSCRIPTIONS.map(([plain, transcribed]) => [transcribed, plain]));

/** XML 1.0 §4.2.2. */
export function normalizedPublicId(publicId: string): string {
  return publicId.trim().replace(/\s+/g, ' ');
}

export function urnOfPublicId(publicId: string): string {
  return SCHEME + normalizedPublicId(publicId).replace(/\/\/|::|[ +:/;'?#%]/g, (text) => TO_URN.get(text)!);
}

/** Nothing for any other URI. */
export function publicIdOfUrn(uri: string): string | undefined {
  if (!uri.startsWith(SCHEME)) return undefined;
  return uri.slice(SCHEME.length).replace(/%\w\w|[:;+]/g, (text) => FROM_URN.get(text.toUpperCase()) ?? text);
}

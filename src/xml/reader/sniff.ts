// What the first bytes of a document say about its encoding (XML 1.0, appendix F).

import { Byte, hasTextAt, isSpace } from './characters.js';

/** A Unicode encoding that the bytes themselves show. */
export interface Signature {
  encoding: string;
  /** The length of the byte-order mark; 0 where the place of the zero bytes gave the encoding away. */
  markLength: number;
}

const MARKS = [
  { encoding: 'utf-8', mark: '\xEF\xBB\xBF' },
  { encoding: 'utf-32le', mark: '\xFF\xFE\0\0' },
  { encoding: 'utf-32be', mark: '\0\0\xFE\xFF' },
  { encoding: 'utf-16le', mark: '\xFF\xFE' },
  { encoding: 'utf-16be', mark: '\xFE\xFF' },
];

/** No declaration that a person or program writes is longer. */
const DECLARATION_REACH = 1024;

export function signatureOf(bytes: Uint8Array): Signature | undefined {
  if (bytes.length < 2 || (bytes[0] !== 0 && bytes[0] < Byte.FirstNonAscii && bytes[1] !== 0))
    return undefined;
  const marked = MARKS.find(({ mark }) => hasTextAt(bytes, 0, mark));
  if (marked !== undefined) return { encoding: marked.encoding, markLength: marked.mark.length };
  if (bytes[0] === 0) return { encoding: bytes[1] === 0 ? 'utf-32be' : 'utf-16be', markLength: 0 };
  if (bytes[1] !== 0) return undefined;
  return { encoding: bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le', markLength: 0 };
}

/** The encoding that an XML or text declaration names. Its syntax is checked later, on the decoded text. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  let at = 0;
  while (at < bytes.length && isSpace(bytes[at])) at++;
  if (!hasTextAt(bytes, at, '<?xml') || !isSpace(bytes[at + 5])) return undefined;
  const reach = Math.min(bytes.length, at + DECLARATION_REACH);
  while (at < reach && bytes[at] !== Byte.Greater && !hasTextAt(bytes, at, 'encoding')) at++;
  if (at === reach || bytes[at] === Byte.Greater) return undefined;
  at += 'encoding'.length;
  while (at < reach && (isSpace(bytes[at]) || bytes[at] === Byte.Equals)) at++;
  const quote = bytes[at++];
  if (quote !== Byte.Quote && quote !== Byte.Apostrophe) return undefined;
  if (hasTextAt(bytes, at, 'UTF-8') || hasTextAt(bytes, at, 'utf-8')) return 'utf-8';
  const start = at;
  while (at < reach && bytes[at] !== quote) at++;
  return at < reach ? bytes.toString('latin1', start, at) : undefined;
}

/** Whether the bytes start as XML does, in any encoding: for bodies whose label says otherwise. */
export function looksLikeXml(bytes: Uint8Array): boolean {
  let at = signatureOf(bytes)?.markLength ?? 0;
  // In UTF-16 and UTF-32 an ASCII character is its own byte among zeros.
  while (at < bytes.length && (bytes[at] === 0 || isSpace(bytes[at]))) at++;
  return bytes[at] === Byte.Less;
}

// Tells a PDF or a signed file by its first bytes. It is cheap enough to ask of every source.

import { decodeHeadToUtf8, looksLikeXml } from '../xml/decode.js';

export type WrapperKind = 'pdf' | 'signed';

/** Readers of PDF look this far for its header. */
const HEAD_BYTES = 1024;

const PDF_HEADER = /(?:^(?:\xEF\xBB\xBF)?[\0\s]*|[\r\n])%PDF-\d/;

/**
 * In BER, a sequence that opens with a content type, 1.2.840.113549.… (RFC 5652 §3). It is loose enough for a file that
 * was recoded as if it were text, so that its sender is told that it is damaged.
 */
const CONTENT_INFO = /^30(?:..){1,12}06092a/;

/** What may stand before the base64: the first line of PEM (RFC 7468), or the headers of S/MIME (RFC 8551). */
const PREAMBLE =
  /^\s*(?:-----BEGIN [^\r\n]*?-----|(?:MIME-Version|Content-[\w-]+):.*?(?:\r\n\r\n|\n\n|\r\r))?/is;

export function isContentInfo(bytes: Buffer): boolean {
  return CONTENT_INFO.test(bytes.toString('hex', 0, 20));
}

/** What a file stands for if it is base64, bare or with a preamble, in any encoding. */
export function fromBase64(bytes: Buffer): Buffer {
  const text = decodeHeadToUtf8({ uri: '', bytes, charset: 'utf-8' }).toString('latin1');
  const [encoded] = /^[\sA-Za-z\d+/]*/.exec(text.replace(PREAMBLE, ''))!;
  return Buffer.from(encoded, 'base64');
}

export function wrapperKindOf(bytes: Uint8Array): WrapperKind | undefined {
  if (looksLikeXml(bytes)) return undefined;
  const head = Buffer.from(bytes.subarray(0, HEAD_BYTES));
  if (isContentInfo(head) || isContentInfo(fromBase64(head))) return 'signed';
  return PDF_HEADER.test(head.toString('latin1')) ? 'pdf' : undefined;
}

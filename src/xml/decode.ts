// Bytes to text. The encoding is that of the byte-order mark, else the charset parameter, else the XML
// declaration, else UTF-8.

import { ApplyXsltError } from '../errors.js';
import type { Resource } from './input.js';
import { isAscii, isUtf8 } from './platform.js';
import { codePointLabel, isContinuation } from './reader/characters.js';
import {
  type Decoder,
  decoderFor,
  isAlreadyUtf8,
  isWideEncoding,
  REPLACEMENT,
  utf8,
} from './reader/decoders.js';
import { errorAt } from './reader/place.js';
import { declaredEncoding, signatureOf } from './reader/sniff.js';

export { looksLikeXml } from './reader/sniff.js';

interface Encoded {
  /** Without a byte-order mark. */
  bytes: Buffer;
  label: string;
  decoder: Decoder;
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function detect({ uri, bytes: raw, charset }: Resource): Encoded {
  let bytes = bufferOf(raw);
  const signature = signatureOf(bytes);
  if (signature !== undefined) bytes = bytes.subarray(signature.markLength);

  let label = signature?.encoding ?? (charset || declaredEncoding(bytes) || 'utf-8');
  // Programs that build a document as a string declare UTF-16, and then save it as UTF-8.
  if (signature === undefined && isWideEncoding(label) && !bytes.includes(0)) label = 'utf-8';

  const decoder = decoderFor(label);
  if (decoder === undefined) {
    const message = `The encoding ${JSON.stringify(label.slice(0, 40))} is not supported. Save the file as UTF-8.`;
    throw new ApplyXsltError('document-malformed', message, { file: uri, line: 1, column: 1 });
  }
  return { bytes, label, decoder };
}

/** A browser passes over a label that it does not know. Without such a label, this gives the same object. */
export function withKnownEncoding(resource: Resource): Resource {
  const bytes = bufferOf(resource.bytes);
  if (signatureOf(bytes) !== undefined) return resource;
  const labels = [resource.charset, declaredEncoding(bytes), 'utf-8'].filter(Boolean) as string[];
  const charset = labels.find((label) => decoderFor(label) !== undefined);
  return charset === labels[0] ? resource : { ...resource, charset };
}

/** Chromium's document() ignored the charset parameter, so a wrong one did no harm. */
export function withOwnEncoding<T extends Resource>(resource: T): T {
  const { bytes, charset } = resource;
  if (charset === undefined || isAscii(bytes)) return resource;
  return { ...resource, charset: isUtf8(bytes) ? 'utf-8' : (declaredEncoding(bufferOf(bytes)) ?? charset) };
}

/** The offset, in `decoded`, of the first U+FFFD that stands for bad bytes. */
function firstFault({ bytes, decoder }: Encoded, decoded: Buffer): number {
  if (decoder !== utf8) return decoded.indexOf(REPLACEMENT);
  let at = 0;
  while (bytes[at] === decoded[at]) at++;
  while (isContinuation(decoded[at])) at--;
  return at;
}

function decodeStrictly(uri: string, encoded: Encoded): string {
  const { bytes, label, decoder } = encoded;
  const text = decoder.decode(bytes);
  if (!text.includes(REPLACEMENT) || decoder.isFaithful(bytes, text)) return text;
  const decoded = Buffer.from(text);
  const message =
    `The bytes here are not valid ${label.toUpperCase()}. Save the file in that encoding, or name the one ` +
    'that it has: as the charset of its Content-Type or, in XML, as in <?xml version="1.0" encoding="windows-1252"?>.';
  throw errorAt(uri, decoded, firstFault(encoded, decoded), message);
}

/** Valid UTF-8 without a byte-order mark; the resource's own memory where that will do. */
export function decodeToUtf8(resource: Resource): Buffer {
  const encoded = detect(resource);
  if (isAlreadyUtf8(encoded.bytes, encoded.decoder)) return encoded.bytes;
  return Buffer.from(decodeStrictly(resource.uri, encoded));
}

/** The two characters, beyond controls, that valid UTF-8 may hold and XML may not. */
const NONCHARACTERS = [0xfffe, 0xffff].map((code) => ({
  code,
  bytes: Buffer.from(String.fromCharCode(code)),
}));

/** The same for XML, whose reader then need look out only for control characters. */
export function decodeXmlToUtf8(resource: Resource): Buffer {
  const text = decodeToUtf8(resource);
  if (isAscii(text)) return text;
  for (const { code, bytes } of NONCHARACTERS) {
    const at = text.indexOf(bytes);
    if (at >= 0)
      throw errorAt(resource.uri, text, at, `XML does not allow the character ${codePointLabel(code)}.`);
  }
  return text;
}

/** The same for the head of a document, which may end inside a character: bad bytes become U+FFFD. */
export function decodeHeadToUtf8(resource: Resource): Buffer {
  const { bytes, decoder } = detect(resource);
  return isAlreadyUtf8(bytes, decoder) ? bytes : Buffer.from(decoder.decode(bytes));
}

/**
 * Any text, with its line ends as they are. Bytes that are not valid in its encoding are `document-malformed`,
 * unless nothing names an encoding and there is a `fallback` to read them in.
 */
export function decodeText(resource: Resource, fallback?: string): string {
  const encoded = detect(resource);
  const isGuess = resource.charset === undefined && encoded.decoder === utf8;
  if (fallback !== undefined && isGuess && !isAlreadyUtf8(encoded.bytes, utf8)) {
    return decodeText({ ...resource, charset: fallback });
  }
  return decodeStrictly(resource.uri, encoded);
}

// The named values of a query or a form.

import { isAscii, isUtf8 } from 'node:buffer';
import { Dicer } from '@fastify/busboy';
import iconv from 'iconv-lite';
import { decodeUnlabelled } from '../../config/text-file.js';
import { ApplyXsltError } from '../../errors.js';
import { isJson, type Payload } from '../../resources/gate.js';
import { parseHeaderValue } from './header-value.js';

export type Parameter = [name: string, value: string];

/** Still bytes, because a document declares its own encoding. */
export interface Field {
  name: string;
  bytes: Buffer;
  charset?: string;
  /** Only for a part of a multipart form. */
  mediaType?: string;
  /** Set for a file, even if it is empty. */
  fileName?: string;
}

export const DOCUMENT_FIELD = 'xml';
export const STYLESHEET_FIELD = 'xsl';

const [AMPERSAND, EQUALS, PLUS, PERCENT, SPACE] = Buffer.from('&=+% ');
const NEEDS_DECODING = /[%+\x80-\xff]/;

/** The splitter's limit, which is more than the standard's. */
const MAX_BOUNDARY_LENGTH = 252;

export function parseQuery(query: string, maxFields: number): Parameter[] {
  const pairs = NEEDS_DECODING.test(query) ? undefined : query.split('&');
  if (pairs === undefined || pairs.length > maxFields) {
    return parseUrlEncoded(Buffer.from(query, 'latin1'), undefined, maxFields).map(toParameter);
  }
  return pairs.filter(Boolean).map((pair) => {
    const equals = pair.indexOf('=');
    return equals < 0 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)];
  });
}

/** URL Standard §5.1. Decodes in place. */
export function parseUrlEncoded(form: Buffer, charset: string | undefined, maxFields: number): Field[] {
  const fields: Field[] = [];
  for (let start = 0, count = 1; start < form.length; count++) {
    if (count > maxFields) throw tooManyFields(maxFields);
    const ampersand = form.indexOf(AMPERSAND, start);
    const pair = form.subarray(start, ampersand < 0 ? form.length : ampersand);
    start += pair.length + 1;
    if (pair.length === 0) continue;
    const equals = pair.includes(EQUALS) ? pair.indexOf(EQUALS) : pair.length;
    const name = decodeField(percentDecode(pair.subarray(0, equals)), charset);
    fields.push({ name, bytes: percentDecode(pair.subarray(equals + 1)), charset });
  }
  return fields;
}

function percentDecode(bytes: Buffer): Buffer {
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    let byte = bytes[i];
    if (byte === PLUS) byte = SPACE;
    else if (byte === PERCENT && i + 2 < bytes.length) {
      const escaped = (hexValue(bytes[i + 1]) << 4) | hexValue(bytes[i + 2]);
      if (escaped >= 0) {
        byte = escaped;
        i += 2;
      }
    }
    bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}

function hexValue(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x61 + 10 : -1;
}

/** RFC 7578. Busboy's own parser would decode the fields, so this stands on the splitter beneath it. */
export function parseMultipart(
  form: Buffer,
  boundary: string | undefined,
  maxFields: number,
): Promise<Field[]> {
  return new Promise((resolve, reject) => {
    const malformed = (reason: string): void =>
      reject(new ApplyXsltError('body-malformed', `The multipart form cannot be read: ${reason}.`));
    if (!boundary) return malformed('its Content-Type names no boundary');
    if (boundary.length > MAX_BOUNDARY_LENGTH)
      return malformed(`its boundary has ${boundary.length} characters, and RFC 2046 allows 70`);
    if (countOccurrences(form, `--${boundary}`, maxFields + 2) > maxFields + 1)
      throw tooManyFields(maxFields);

    const fields: Field[] = [];
    const cutShort = (): void => malformed('it does not end with its closing boundary');
    const splitter = new Dicer({ boundary });
    splitter.on('part', (part) => {
      const chunks: Buffer[] = [];
      let headers: Record<string, string[] | undefined> = {};
      part.on('header', (parsed) => (headers = parsed as typeof headers));
      part.on('data', (chunk) => chunks.push(chunk as Buffer));
      part.on('error', cutShort);
      part.on('end', () => fields.push(...fieldOfPart(headers, Buffer.concat(chunks))));
    });
    splitter.on('error', cutShort);
    splitter.on('finish', () => resolve(fields));
    splitter.end(form);
  });
}

function countOccurrences(bytes: Buffer, text: string, most: number): number {
  let count = 0;
  for (let at = bytes.indexOf(text); at >= 0 && count < most; at = bytes.indexOf(text, at + 1)) count++;
  return count;
}

function fieldOfPart(headers: Record<string, string[] | undefined>, bytes: Buffer): Field[] {
  const disposition = parseHeaderValue(headers['content-disposition']?.[0] ?? '').parameters;
  const type = parseHeaderValue(headers['content-type']?.[0] ?? '');
  const name = disposition.get('name');
  if (name === undefined) return [];
  const fileName = disposition.get('filename');
  const decoded = (text: string): string => decodeField(Buffer.from(text, 'latin1'), undefined);
  return [
    {
      name: decoded(name),
      bytes,
      charset: type.parameters.get('charset'),
      mediaType: type.value,
      fileName: fileName && decoded(fileName),
    },
  ];
}

function toParameter({ name, bytes, charset }: Field): Parameter {
  return [name, decodeField(bytes, charset)];
}

/**
 * A form may offer both a text area and a file chooser, and sends the unused one empty. But a file that was chosen
 * and is empty, as a failed export leaves it, must not pass for no file.
 */
export function chosenField(fields: Field[], wanted: string): Field | undefined {
  const named = fields.filter(({ name }) => name === wanted);
  return named.find(({ bytes }) => bytes.length > 0) ?? named.find(({ fileName }) => fileName);
}

export function documentOfForm(fields: Field[]): Field | undefined {
  const field = chosenField(fields, DOCUMENT_FIELD);
  if (field?.bytes.length !== 0) return field;
  throw new ApplyXsltError('body-malformed', `The file in the field "${DOCUMENT_FIELD}" is empty.`);
}

export function documentOfField({ bytes, charset, mediaType, fileName }: Field): Payload {
  // Text that was pasted into a form arrives as UTF-8, whatever its XML declaration still says.
  const isRecoded = fileName === undefined && !isAscii(bytes) && isUtf8(bytes);
  return {
    bytes,
    charset: charset ?? (isRecoded ? 'utf-8' : undefined),
    mediaType: isJson(mediaType) ? mediaType : undefined,
  };
}

export function toParameters(fields: Field[], maxBytes: number): Parameter[] {
  if (fields.reduce((sum, { name, bytes }) => sum + name.length + bytes.length, 0) > maxBytes) {
    throw new ApplyXsltError(
      'body-too-large',
      `The parameters exceed ${maxBytes} bytes (limits.parameterBytes). A document goes in the field "xml".`,
    );
  }
  return fields.map(toParameter);
}

/** A browser sends a form in its page's encoding without saying which. */
function decodeField(bytes: Buffer, charset: string | undefined): string {
  if (charset === undefined) return decodeUnlabelled(bytes);
  if (iconv.encodingExists(charset)) return iconv.decode(bytes, charset);
  throw new ApplyXsltError('body-unsupported', `The form's charset "${charset}" is not known. Send UTF-8.`);
}

function tooManyFields(maxFields: number): ApplyXsltError {
  return new ApplyXsltError(
    'body-too-large',
    `The request has more than ${maxFields} parameters (limits.parameters).`,
  );
}

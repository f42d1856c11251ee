// The head of a response. undici reads a plain one; any other is read here, as leniently as browsers read it.

import { headerNames, type Headers, headerText, httpFault } from './message.js';

/** What a head says of where its response ends. */
export interface Framing {
  status: number;
  isChunked: boolean;
  /** Absent for a body that is chunked, or that ends with the connection. */
  length?: number;
  /** The server keeps the connection, and nothing leaves a doubt about where this response ends. */
  isPersistent: boolean;
}

export interface ResponseHead extends Framing {
  /** They can be sent on as they are, and hold a Content-Length only if it is what frames the body. */
  headers: Headers;
}

type Field = [name: string, value: string];

/** A final status, and fields with ordinary names and ASCII values that have no blanks to trim. */
const PLAIN_HEAD = /^HTTP\/1\.1 [2-9]\d\d [ -~]*(?:\r\n[a-z][\w-]*: ?[!-~][ -~]*(?<! ))*$/i;
/** The fields that undici acts on, and the one name that every JavaScript object already has. */
const DELICATE_FIELD = /\n(content-length|transfer-encoding|(?:proxy-)?connection|constructor): ?(.*)/g;
const STATUS_OFFSET = 'HTTP/1.1 '.length;

const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)/i;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
/** RFC 9110 §5.5 has a recipient replace these with spaces. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0A-\x1F\x7F]/g;
const EXACT_LENGTH = /^\d{1,15}$/;

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09;
}

/** `trim` would also take 0xA0, which is the last byte of many a UTF-8 character. */
function withoutBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** `text` is all before the empty line. Gives nothing unless undici is sure to read it as `parseLooseHead` would. */
export function framingOfPlainHead(text: string): Framing | undefined {
  if (!text.startsWith('HTTP') || !PLAIN_HEAD.test(text)) return undefined;
  const status = Number(text.slice(STATUS_OFFSET, STATUS_OFFSET + 3));
  const framing: Framing = { status, isChunked: false, length: undefined, isPersistent: true };
  let mayBeFramed = status !== 204 && status !== 304;

  for (const [, name, value] of text.toLowerCase().matchAll(DELICATE_FIELD)) {
    if (name === 'connection' && (value === 'close' || value === 'keep-alive')) {
      if (value === 'close') framing.isPersistent = false;
      continue;
    }
    if (!mayBeFramed) return undefined;
    mayBeFramed = false;

    if (name === 'content-length' && EXACT_LENGTH.test(value)) framing.length = Number(value);
    else if (name === 'transfer-encoding' && value === 'chunked') framing.isChunked = true;
    else return undefined;
  }
  return framing;
}

/** `text` is all before the empty line. */
export function parseLooseHead(text: string): ResponseHead {
  const [statusLine, ...lines] = text.split('\n');
  const [, version, status] = STATUS_LINE.exec(statusLine) ?? [];
  if (status === undefined) throw httpFault('NOT_HTTP', 'The response does not start with a status line.');

  const { fields, areRegular } = fieldsOf(lines);
  const headers = headersOf(fields);
  const codings = headerNames(headers['transfer-encoding']);
  const isChunked = codings.includes('chunked');
  const statedLength = headers['content-length'];
  const length = isChunked ? undefined : lengthOf(statedLength);
  if (length === undefined) delete headers['content-length'];
  else headers['content-length'] = length;

  const hasOneFraming = length === statedLength && codings.length === (isChunked ? 1 : 0);
  const options = headerNames(headers.connection);
  const isKept =
    version === '1.1' ? !options.includes('close') : options.includes('keep-alive') && !isChunked;
  return {
    status: Number(status),
    headers,
    isChunked,
    length: length === undefined ? undefined : Number(length),
    isPersistent: isKept && hasOneFraming && areRegular && statusLine.endsWith('\r'),
  };
}

/** A folded line continues the field before it. Any other line that is no field is skipped. */
function fieldsOf(lines: string[]): { fields: Field[]; areRegular: boolean } {
  const fields: Field[] = [];
  let areRegular = true;
  for (const raw of lines) {
    const line = (raw.endsWith('\r') ? raw.slice(0, -1) : raw).replace(CONTROLS, ' ');
    const colon = line.indexOf(':');
    const name = withoutBlanks(line.slice(0, Math.max(0, colon))).toLowerCase();
    const isFolded = isBlank(line.charCodeAt(0));
    const isField = !isFolded && TOKEN.test(name);

    if (isField) fields.push([name, line.slice(colon + 1)]);
    else if (isFolded && fields.length > 0) fields.at(-1)![1] += ` ${withoutBlanks(line)}`;
    if (!isField || name.length !== colon || raw !== `${line}\r`) areRegular = false;
  }
  return { fields, areRegular };
}

function headersOf(fields: Field[]): Headers {
  const headers: Headers = {};
  for (const [name, padded] of fields) {
    const value = withoutBlanks(padded);
    const earlier = Object.hasOwn(headers, name) ? headers[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else if (name !== '__proto__') headers[name] = earlier === undefined ? value : [earlier, value];
  }
  return headers;
}

/** Leaves one Content-Type and one Location, those that a browser would use. */
export function dropRepeatedValues(headers: Headers): void {
  if (headers['content-type'] !== undefined) headers['content-type'] = oneType(headers['content-type']);
  if (Array.isArray(headers.location)) headers.location = headers.location[0];
}

/** RFC 9112 §6.3. A length that is no number is ignored, but there is no choosing between two. */
function lengthOf(header: Headers[string]): string | undefined {
  if (header === undefined || (typeof header === 'string' && EXACT_LENGTH.test(header))) return header;
  const [length, ...others] = headerText(header).split(',').map(withoutBlanks);
  if (others.some((other) => other !== length))
    throw httpFault('TWO_LENGTHS', 'The response has two lengths.');
  return EXACT_LENGTH.test(length) ? length : undefined;
}

/** The Fetch Standard's "extract a MIME type": the last one counts, with an earlier charset of the same type. */
function oneType(header: string | string[]): string {
  const text = headerText(header);
  if (!text.includes(',')) return text;
  let chosen = '';
  for (const item of text.match(/(?:[^,"]|"[^"]*"?)+/g) ?? []) {
    const type = withoutBlanks(item);
    const addsNothing = `${chosen};`.toLowerCase().startsWith(`${type};`.toLowerCase());
    if (/^[\w.+-]+\/[\w.+-]+/.test(type) && !addsNothing) chosen = type;
  }
  return chosen;
}

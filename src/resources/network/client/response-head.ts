// The head of an answer, read as leniently as browsers read it. What comes out can be sent on as it is.

import { headerNames, type Headers, headerText, httpFault } from './message.js';

export interface ResponseHead {
  status: number;
  /** They hold a Content-Length only if it is what frames the body. */
  headers: Headers;
  isChunked: boolean;
  /** The server keeps the connection, and nothing leaves a doubt about where this answer ends. */
  isPersistent: boolean;
}

const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)/i;
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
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

/** `text` is all before the empty line. */
export function parseAnswerHead(text: string): ResponseHead {
  const lines = text.split('\n');
  const [, version, status] = STATUS_LINE.exec(lines[0]) ?? [];
  if (status === undefined) throw httpFault('NOT_HTTP', 'The answer does not start with a status line.');

  const fields: [name: string, value: string][] = [];
  let isRegular = lines[0].endsWith('\r');
  for (let index = 1; index < lines.length; index++) {
    const raw = lines[index];
    const line = (raw.endsWith('\r') ? raw.slice(0, -1) : raw).replace(CONTROLS, ' ');
    const colon = line.indexOf(':');
    const name = withoutBlanks(line.slice(0, Math.max(0, colon))).toLowerCase();
    const isFolded = isBlank(line.charCodeAt(0));
    const isField = !isFolded && TOKEN.test(name);
    if (isField) fields.push([name, line.slice(colon + 1)]);
    else if (isFolded && fields.length > 0) fields.at(-1)![1] += ` ${withoutBlanks(line)}`;
    isRegular &&= isField && name.length === colon && raw === `${line}\r`;
  }

  const headers = headersOf(fields);
  const codings = headerNames(headers['transfer-encoding']);
  const isChunked = codings.includes('chunked');
  const given = headers['content-length'];
  const length = isChunked ? undefined : lengthOf(given);
  if (length !== undefined) headers['content-length'] = length;
  else if (given !== undefined) delete headers['content-length'];
  isRegular &&= length === given && codings.length === Number(isChunked);

  const options = headerNames(headers.connection);
  const isKept =
    version === '1.1' ? !options.includes('close') : options.includes('keep-alive') && !isChunked;
  return { status: Number(status), headers, isChunked, isPersistent: isRegular && isKept };
}

function headersOf(fields: [name: string, value: string][]): Headers {
  const headers: Headers = {};
  for (const [name, padded] of fields) {
    const value = withoutBlanks(padded);
    const earlier = Object.hasOwn(headers, name) ? headers[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else if (name !== '__proto__') headers[name] = earlier === undefined ? value : [earlier, value];
  }
  if (headers['content-type'] !== undefined) headers['content-type'] = oneType(headers['content-type']);
  if (Array.isArray(headers.location)) headers.location = headers.location[0];
  return headers;
}

/** RFC 9112 §6.3. A length that is no number is ignored, but there is no choosing between two. */
function lengthOf(header: Headers[string]): string | undefined {
  if (header === undefined || (typeof header === 'string' && EXACT_LENGTH.test(header))) return header;
  const [length, ...others] = headerText(header).split(',').map(withoutBlanks);
  if (others.some((other) => other !== length)) throw httpFault('TWO_LENGTHS', 'The answer has two lengths.');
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

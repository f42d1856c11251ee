// One GET over HTTP, bounded in time and size, with each redirect checked.

import type { Readable } from 'node:stream';
import { MIMEType } from 'node:util';
import { ApplyXsltError } from '../../errors.js';
import { decoderFor } from '../../xml/reader/decoders.js';
import type { Payload } from '../gate.js';
import { isHttp } from '../gates/site-space.js';
import { MIB, withinMemoryLimit } from '../settings.js';
import { Connections } from './client/connections.js';
import {
  basicCredentials,
  type Headers,
  headerText,
  httpFault,
  type HttpRequest,
  type HttpResponse,
} from './client/message.js';
import { codingsOf, decompress } from './content-coding.js';

const MAX_ARRIVING_BYTES = withinMemoryLimit(512, 1 / 4);
const MAX_DRAINED_BYTES = 64 * 1024;
const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface WholeResponse extends Payload {
  /** After redirects. */
  url: URL;
  status: number;
  headers: Headers;
  /** The headers of each response that led here. */
  redirects: Headers[];
}

export interface GetOptions {
  /** Names what is read in messages, which must not give away an inner address. */
  subject: string;
  /** Seconds. */
  timeout: number;
  maxBytes: number;
  /** Sends each hop, with any headers that it adds, or throws to refuse it. */
  ask(url: URL, request: HttpRequest, isFirst: boolean): Promise<HttpResponse>;
}

/** Gives nothing of a header that is not a valid media type. */
export function parseValidMediaType(header: string | undefined): Pick<Payload, 'mediaType' | 'charset'> {
  if (header === undefined) return {};
  try {
    const { essence, params } = new MIMEType(header);
    return { mediaType: essence, charset: params.get('charset') ?? undefined };
  } catch {
    return {};
  }
}

/** Browsers ignore a charset that they do not know, and go by what the document declares. */
export function knownCharset(charset: string | undefined): string | undefined {
  return charset && decoderFor(charset) && charset;
}

/** Bytes of all the responses that are still arriving. */
let arrivingBytes = 0;

async function readBody(
  body: Readable,
  headers: Headers,
  { subject, maxBytes }: GetOptions,
): Promise<Buffer> {
  const tooLarge = (): ApplyXsltError =>
    new ApplyXsltError('upstream-failed', `${subject} is larger than the limit of ${maxBytes} bytes.`);
  if (Number(headers['content-length']) > maxBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of decompress(body, codingsOf(headers)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      length += chunk.length;
      arrivingBytes += chunk.length;
      if (length > maxBytes) throw tooLarge();
      if (length > MIB && arrivingBytes > Math.max(maxBytes, MAX_ARRIVING_BYTES)) {
        throw new ApplyXsltError(
          'overloaded',
          'Too many large documents are being fetched. Try again shortly.',
        );
      }
    }
    return Buffer.concat(chunks, length);
  } finally {
    arrivingBytes -= length;
  }
}

function explain(cause: unknown, { subject, timeout }: GetOptions): ApplyXsltError {
  const { code, name } = cause as NodeJS.ErrnoException;
  if (code === 'ETIMEDOUT') {
    return new ApplyXsltError('upstream-timeout', `${subject} did not arrive within ${timeout} s.`);
  }
  if (cause instanceof ApplyXsltError && cause.code !== 'body-unsupported') return cause;
  const reason = cause instanceof ApplyXsltError ? 'unknown content coding' : (code ?? name);
  return new ApplyXsltError('upstream-failed', `${subject} could not be fetched (${reason}).`, {}, { cause });
}

/** Keeps connections to any origin but the upstream, which has a client of its own. */
export class HttpClient {
  private readonly origins = new Map<string, Connections>();

  constructor(private readonly outboundProxy: string | undefined) {}

  request(url: URL, request: HttpRequest): Promise<HttpResponse> {
    let connections = this.origins.get(url.origin);
    if (connections === undefined) {
      connections = new Connections(url, { outboundProxy: this.outboundProxy });
      this.origins.set(url.origin, connections);
    }
    return connections.request(request);
  }

  close(): void {
    for (const connections of this.origins.values()) connections.close();
    this.origins.clear();
  }
}

/** Only a 200 response has bytes. */
export async function getWhole(first: URL, options: GetOptions): Promise<WholeResponse> {
  const milliseconds = options.timeout * 1000;
  let cancel: ((cause: Error) => void) | undefined;
  let isLate = false;
  const cancelIfLate = (): void => {
    if (isLate) cancel?.(httpFault('ETIMEDOUT', 'The read took too long.'));
  };
  const timer = setTimeout(() => {
    isLate = true;
    cancelIfLate();
  }, milliseconds);
  const requestFor = ({ pathname, search }: URL): HttpRequest => ({
    method: 'GET',
    target: pathname + search,
    headers: { 'user-agent': 'applyxslt', 'accept-encoding': 'gzip, br' },
    milliseconds,
    onStart: (end) => {
      cancel = end;
      cancelIfLate();
    },
    explain: (cause) => explain(cause, options),
  });
  try {
    const redirects: Headers[] = [];
    for (let url = first; redirects.length <= MAX_REDIRECTS;) {
      const { status, headers, body } = await options.ask(url, requestFor(url), redirects.length === 0);
      const bytes = await bytesOf(status, headers, body, options).finally(() => body.destroy());
      if (!REDIRECTS.has(status) || headers.location === undefined) {
        const { mediaType, charset } = parseValidMediaType(headerText(headers['content-type']) || undefined);
        return { url, status, headers, redirects, bytes, mediaType, charset: knownCharset(charset) };
      }
      url = new URL(headerText(headers.location), url);
      redirects.push(headers);
    }
    throw new ApplyXsltError(
      'upstream-failed',
      `${options.subject} redirects more than ${MAX_REDIRECTS} times.`,
    );
  } catch (error) {
    throw explain(error, options);
  } finally {
    clearTimeout(timer);
  }
}

async function bytesOf(
  status: number,
  headers: Headers,
  body: Readable,
  options: GetOptions,
): Promise<Uint8Array> {
  if (status === 200) return readBody(body, headers, options);
  // A short rest is read, to keep the connection.
  if (Number(headers['content-length']) <= MAX_DRAINED_BYTES) await body.toArray().catch(() => {});
  return new Uint8Array();
}

export function statusError(subject: string, status: number): ApplyXsltError {
  return new ApplyXsltError('upstream-failed', `${subject} could not be fetched (status ${status}).`);
}

/** The user and password of a URL that the operator wrote, as a header. */
export function basicAuthorization(url: URL): Headers {
  const authorization = basicCredentials(url);
  return authorization === undefined ? {} : { authorization };
}

/** Reads a small file of the configuration from a URL that the operator gave. */
export async function fetchUrl(url: string, timeout: number, outboundProxy?: string): Promise<Payload> {
  const client = new HttpClient(outboundProxy);
  const target = new URL(url);
  const subject = target.origin + target.pathname;
  try {
    const response = await getWhole(target, {
      subject,
      timeout,
      maxBytes: 16 * MIB,
      ask: (hop, request) => {
        if (!isHttp(hop))
          throw new ApplyXsltError('upstream-failed', `${subject} redirects to a ${hop.protocol} URL.`);
        if (hop.origin === target.origin) Object.assign(request.headers, basicAuthorization(target));
        return client.request(hop, request);
      },
    });
    if (response.status !== 200) throw statusError(subject, response.status);
    return response;
  } finally {
    client.close();
  }
}

// One GET over HTTP, bounded in time and size, with each redirect checked.

import { pipeline, type Readable, type Transform } from 'node:stream';
import { MIMEType } from 'node:util';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { ApplyXsltError } from '../errors.js';
import type { Payload } from './gate.js';
import { MIB, withinMemoryLimit } from './settings.js';

const MAX_ARRIVING_BYTES = withinMemoryLimit(512, 1 / 4);
const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Each chunk costs a trip to the thread pool. */
const DECODING = { chunkSize: 128 * 1024 };

const decoders = new Map<string, (options: typeof DECODING) => Transform>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

export type Headers = Record<string, string | undefined>;

export interface HttpAnswer extends Payload {
  /** After redirects. */
  url: URL;
  status: number;
  headers: Headers;
}

export interface GetOptions {
  /** Names what is read in messages, which must not give away an inner address. */
  subject: string;
  /** Seconds. */
  timeout: number;
  maxBytes: number;
  /** Gives the headers for each hop, or throws to refuse it. */
  headersFor: (url: URL, isFirst: boolean) => Headers;
}

export function parseContentType(header: string | undefined): Pick<Payload, 'mediaType' | 'charset'> {
  if (header === undefined) return {};
  try {
    const { essence, params } = new MIMEType(header);
    return { mediaType: essence, charset: params.get('charset') ?? undefined };
  } catch {
    return {};
  }
}

/** Undoes a Content-Encoding. The stream fails if the data is cut short; an unknown coding throws. */
export function decompress(body: Readable, contentEncoding: string | undefined): Readable {
  const codings = (contentEncoding?.toLowerCase().match(/[^\s,]+/g) ?? []).filter(
    (name) => name !== 'identity',
  );
  if (codings.length > 2 || !codings.every((name) => decoders.has(name))) {
    throw new ApplyXsltError('body-unsupported', `The content coding "${contentEncoding}" is not supported.`);
  }
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  return codings.reduceRight(
    (stream, name) => pipeline(stream, decoders.get(name)!(DECODING), () => {}),
    body,
  );
}

/** Bytes of all the answers that are still arriving. */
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
    for await (const chunk of decompress(body, headers['content-encoding']) as AsyncIterable<Buffer>) {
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

function explain(cause: unknown, { subject, timeout }: GetOptions, timedOut: boolean): ApplyXsltError {
  const { code, name } = cause as NodeJS.ErrnoException;
  if (timedOut || code === 'UND_ERR_CONNECT_TIMEOUT') {
    return new ApplyXsltError('upstream-timeout', `${subject} did not arrive within ${timeout} s.`);
  }
  if (cause instanceof ApplyXsltError && cause.code !== 'body-unsupported') return cause;
  const reason = cause instanceof ApplyXsltError ? 'unknown content coding' : (code ?? name);
  return new ApplyXsltError('upstream-failed', `${subject} could not be fetched (${reason}).`, {}, { cause });
}

export class HttpClient {
  /** Undici takes a while to load, and many sites never need it. */
  private agent?: Promise<Dispatcher>;

  /** Only a 200 answer has bytes. */
  async get(url: URL, options: GetOptions): Promise<HttpAnswer> {
    this.agent ??= import('undici').then(({ Agent }) => new Agent({ headersTimeout: 0, bodyTimeout: 0 }));
    const agent = await this.agent;
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), options.timeout * 1000);
    try {
      return await follow(agent, url, options, controller.signal);
    } catch (error) {
      throw explain(error, options, controller.signal.aborted);
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    const { agent } = this;
    this.agent = undefined;
    await (await agent)?.destroy();
  }
}

async function follow(
  agent: Dispatcher,
  first: URL,
  options: GetOptions,
  signal: AbortSignal,
): Promise<HttpAnswer> {
  for (let url = first, hop = 0; hop <= MAX_REDIRECTS; hop++) {
    const response = await agent.request({
      method: 'GET',
      origin: url.origin,
      path: url.pathname + url.search,
      headers: {
        'user-agent': 'applyxslt',
        'accept-encoding': 'gzip, br',
        ...options.headersFor(url, hop === 0),
      },
      signal,
    });
    const { statusCode: status, body } = response;
    const headers: Headers = Object.fromEntries(
      Object.entries(response.headers).map(([name, value]) => [name, [value].flat().join(', ')]),
    );
    try {
      if (REDIRECTS.has(status) && headers.location !== undefined) {
        url = new URL(headers.location, url);
        continue;
      }
      const bytes = status === 200 ? await readBody(body, headers, options) : new Uint8Array();
      return { url, status, headers, bytes, ...parseContentType(headers['content-type']) };
    } finally {
      // A short rest is drained, to keep the connection; a longer one closes it.
      if (!body.readableEnded) await body.dump({ limit: 64 * 1024, signal }).catch(() => {});
    }
  }
  throw new ApplyXsltError(
    'upstream-failed',
    `${options.subject} redirects more than ${MAX_REDIRECTS} times.`,
  );
}

export function statusError(subject: string, status: number): ApplyXsltError {
  return new ApplyXsltError('upstream-failed', `${subject} could not be fetched (status ${status}).`);
}

/** The user and password of a URL that the operator wrote, as a header. */
export function basicAuthorization({ username, password }: URL): Headers {
  if (username === '' && password === '') return {};
  const pair = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return { authorization: `Basic ${Buffer.from(pair).toString('base64')}` };
}

/** Reads a small file of the configuration from a URL that the operator gave. */
export async function fetchUrl(url: string, timeout: number): Promise<Payload> {
  const client = new HttpClient();
  const target = new URL(url);
  const subject = target.origin + target.pathname;
  try {
    const answer = await client.get(target, {
      subject,
      timeout,
      maxBytes: 16 * MIB,
      headersFor: ({ origin }) => (origin === target.origin ? basicAuthorization(target) : {}),
    });
    if (answer.status !== 200) throw statusError(subject, answer.status);
    return answer;
  } finally {
    await client.close();
  }
}

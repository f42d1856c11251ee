// What the setting `xsltProcessor` adds: the script's route, and its element in each page that a browser gets.

import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { FastifyInstance } from 'fastify';
import type { Awaitable } from '../../resources/gate.js';
import { decompress, withExplainedErrors } from '../../resources/network/content-coding.js';
import type { Exchange } from '../exchange.js';
import { isXmlType, parseContentType } from '../request/header-value.js';
import { mediaTypeOf } from '../request/media-type.js';
import { isNavigation, navigationVary } from '../request/navigation.js';
import { addVary, type Answer, discard, type Headers } from '../response/answer.js';
import {
  chooseCoding,
  type Coding,
  CODINGS,
  compress,
  compressStream,
  forbidsChanges,
} from '../response/compression.js';
import type { Service } from '../service.js';
import { upstreamError } from '../site/upstream-error.js';
import type { Stack } from '../stack.js';
import { type PageType, withFirstScript } from './first-script.js';
import { readProcessorScript } from './processor-script.js';

const SCRIPT_FOLDER = '/_xsltprocessor';
const FOR_GOOD = 'public, max-age=31536000, immutable';

/** What a path of one of these types gives is taken to be no page, before its answer is known. */
const NEVER_A_PAGE = /^(text\/(?!html|xml)|(image|audio|video|font)\/|application\/(pdf|zip)$)/;
/** They describe bytes that the script's element changes. */
const OF_THE_BYTES = [
  'content-length',
  'accept-ranges',
  'content-md5',
  'content-digest',
  'repr-digest',
  'digest',
];

const KNOWN_CODING = /^(identity|gzip|x-gzip|deflate|br)$/;

const mayBePage = (path: string): boolean => !NEVER_A_PAGE.test(mediaTypeOf(path) ?? '');

export class XsltProcessorPages {
  private readonly script = readProcessorScript();
  private readonly scriptUrl: string;
  private readonly compressed = new Map<Coding, Promise<Uint8Array>>();
  /** Ends the entity tag of a page with this script, which is otherwise that of the page without it. */
  private readonly tagEnd = `-xsltprocessor-${this.script.digest}"`;

  /** Adds the script's route to `app`, and a stage to `stack`. */
  constructor(app: FastifyInstance, { settings }: Service, stack: Stack) {
    const folder = settings.prefix + SCRIPT_FOLDER;
    const name = `${this.script.digest}.js`;
    this.scriptUrl = encodeURI(`${app.prefix}${folder}/${name}`);
    app.get<{ Params: { name: string } }>(`${folder}/:name`, async ({ params, headers }, reply) => {
      const coding = settings.compression ? chooseCoding(headers['accept-encoding'] ?? '') : null;
      // A page that was made before an upgrade names another digest, and works with this script too.
      reply.header('cache-control', params.name === name ? FOR_GOOD : 'no-cache');
      reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept-Encoding'].flat().join(', '));
      reply.type('text/javascript; charset=utf-8');
      if (coding === null) return this.script.bytes;
      if (!this.compressed.has(coding)) this.compressed.set(coding, compress(this.script.bytes, coding));
      reply.header('content-encoding', coding);
      return this.compressed.get(coding);
    });
    app.addHook('onRequest', ({ method, url, headers }, _reply, done) => {
      const isRead = method === 'GET' || method === 'HEAD';
      if (isNavigation(headers) && isRead && mayBePage(url.split('?', 1)[0])) this.askForWholePage(headers);
      done();
    });
    stack.stages.push((exchange, answer) => this.amend(exchange, answer));
  }

  /** Handlers know only the page without the script. A copy that lacks this script is outdated, whatever its date. */
  private askForWholePage(headers: IncomingHttpHeaders): void {
    const held =
      headers['if-none-match']?.match(/"[^"]*"/g)?.filter((tag) => tag.endsWith(this.tagEnd)) ?? [];
    for (const name of ['if-none-match', 'if-modified-since', 'range', 'if-range']) delete headers[name];
    if (held.length === 0) return;
    headers['if-none-match'] = held.map((tag) => this.originalTag(tag)).join(', ');
  }

  /** The tag is kept whole, with any W/, since some servers compare it as a string. */
  private markedTag(original: string): string {
    return `W/"${encodeURIComponent(original)}${this.tagEnd}`;
  }

  /** Undoes only the escapes of printable ASCII, which a header can hold. */
  private originalTag(marked: string): string {
    return marked
      .slice(1, -this.tagEnd.length)
      .replace(/%([2-6][\dA-F]|7[\dA-E])/g, (escape) => decodeURIComponent(escape));
  }

  private amend(exchange: Exchange, answer: Answer): Awaitable<Answer> {
    const { status, headers, body } = answer;
    const type = pageTypeOf(exchange, headers);
    // A 304 does not say what type it stands for.
    const isPage = status === 304 ? mayBePage(exchange.path) : type !== undefined;
    if (!isPage) return answer;

    addVary(headers, navigationVary(exchange.request.headers));
    const isEmptyOrRedirect = status >= 204 && status < 400 && status !== 304;
    const hasNoPage = status < 200 || isEmptyOrRedirect;
    if (!isNavigation(exchange.request.headers) || hasNoPage || isLeftAlone(exchange, headers)) return answer;

    const coding = String(headers['content-encoding'] ?? 'identity').toLowerCase();
    if (!KNOWN_CODING.test(coding)) return answer;
    const amended = { ...headers };
    for (const name of OF_THE_BYTES) delete amended[name];
    if (headers.etag !== undefined) amended.etag = this.markedTag(String(headers.etag));
    const sentCoding = CODINGS.find((name) => name === coding);
    if (sentCoding === undefined) delete amended['content-encoding'];
    if (type === undefined || body === undefined || status === 304) return { status, headers: amended, body };
    // An empty stream, unlike no body, is sent without a length.
    if (exchange.request.method === 'HEAD') {
      discard(body);
      return { status, headers: amended, body: Readable.from([]) };
    }

    const plain = decompress(body instanceof Uint8Array ? Readable.from([body]) : body, coding);
    const page = Readable.from(
      withFirstScript(withExplainedErrors(plain, upstreamError), this.scriptUrl, type),
      {
        objectMode: false,
      },
    );
    // A generator that waits for a quiet upstream does not notice that the client has gone.
    exchange.reply.raw.once('close', () => discard(plain));
    if (!(body instanceof Uint8Array)) {
      return { status, headers: amended, body: sentCoding ? compressStream(page, sentCoding) : page };
    }
    return buffer(page).then(async (bytes) => ({
      status,
      headers: amended,
      body: sentCoding ? await compress(bytes, sentCoding) : bytes,
    }));
  }
}

/** The upstream's `no-transform` is meant for this server. The operator's own is meant for those in front of it. */
function isLeftAlone({ handler, record, service }: Exchange, headers: Headers): boolean {
  if (!forbidsChanges(headers['cache-control'])) return false;
  return handler === 'proxy' || !forbidsChanges(record?.route?.cacheControl ?? service.settings.cacheControl);
}

/** XML may be a page if it is called XHTML, or is a result: stylesheets that make XHTML seldom name a media type. */
function pageTypeOf({ handler }: Exchange, headers: Headers): PageType | undefined {
  if (/^\s*attachment/i.test(String(headers['content-disposition']))) return undefined;
  const { value, parameters } = parseContentType(String(headers['content-type'] ?? ''));
  const isResult = handler !== 'file' && handler !== 'proxy' && headers['x-xslt-engine'] !== undefined;
  const isXml = value === 'application/xhtml+xml' || (isResult && isXmlType(value));
  return isXml || value === 'text/html' ? { isXml, charset: parameters.get('charset') } : undefined;
}

// A page carries a stamp of each file that it was made from, and asks for the current stamps until one differs.
// Polling holds none of a browser's six connections, outlives a restart, and works on any mount.

import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { FastifyInstance } from 'fastify';
import { ApplyXsltError } from '../../errors.js';
import { FILE_SETTLE_MS } from '../../resources/freshness.js';
import type { Exchange } from '../exchange.js';
import { gather } from '../request/gather.js';
import { requestedHost } from '../request/peer.js';
import type { Answer } from '../response/answer.js';
import { type Html, markup } from '../response/html.js';
import type { Service } from '../service.js';
import { findFile } from '../site/files.js';
import { Page } from './page.js';

const POLL_MILLISECONDS = 250;
const MAX_QUESTION_BYTES = 1024 * 1024;
/** Stands among the paths for the routes, the media and the run of the server. */
const CONFIGURATION = '';

/** A page that has its own way to start again cancels this event. */
export const RELOAD_EVENT = 'applyxslt-reload';

const SCRIPT = `(() => {
  const script = document.currentScript;
  const stamps = new Map(JSON.parse(decodeURIComponent(script.getAttribute('data-stamps'))));
  const url = new URL('stamps', script.src);
  script.remove();

  // Style sheets, scripts and pictures count too, but not what the page's own scripts fetch.
  new PerformanceObserver((list) => {
    for (const { name, initiatorType } of list.getEntries()) {
      const { origin, pathname } = new URL(name);
      const isPart = origin === url.origin && !/^(fetch|xmlhttprequest|beacon|i?frame)$/.test(initiatorType);
      if (isPart && !stamps.has(pathname)) stamps.set(pathname, undefined);
    }
  }).observe({ type: 'resource', buffered: true });

  async function hasChanged() {
    const answer = await fetch(url, { method: 'POST', body: JSON.stringify([...stamps.keys()]) });
    for (const [path, stamp] of await answer.json()) {
      if (stamps.get(path) === undefined) stamps.set(path, stamp);
      else if (stamps.get(path) !== stamp) return true;
    }
    return false;
  }

  function reload() {
    if (dispatchEvent(new Event('${RELOAD_EVENT}', { cancelable: true }))) location.reload();
  }

  async function poll() {
    if (await hasChanged().catch(() => false)) setTimeout(reload, ${FILE_SETTLE_MS});
    else setTimeout(poll, ${POLL_MILLISECONDS});
  }
  poll();
})();
`;

export class LiveReload {
  private readonly scriptUrl: string;
  /** Where the site's root is among the URLs. */
  private readonly mount: string;
  private readonly tableIds = new WeakMap<object, string>();

  constructor(
    app: FastifyInstance,
    path: string,
    private readonly service: Service,
  ) {
    this.mount = app.prefix;
    this.scriptUrl = `${app.prefix}${path}/reload.js`;
    app.get(`${path}/reload.js`, (_request, reply) =>
      reply.type('text/javascript; charset=utf-8').send(SCRIPT),
    );
    app.post(`${path}/stamps`, async ({ raw }) => {
      const bytes = await gather(raw, MAX_QUESTION_BYTES, service.incomingBytes);
      return pathsIn(bytes).map((path) => [path, this.stampOf(path)]);
    });
  }

  /** Any answer that is not a page keeps its bytes. */
  async addTo(answer: Answer, exchange: Exchange): Promise<Answer> {
    const { headers, body } = answer;
    const contentType = String(headers['content-type']);
    const isOriginalXml = exchange.handler === 'file' && !contentType.includes('html');
    if (body === undefined || !Page.mayBe(contentType) || isOriginalXml) return answer;

    const page = new Page(body instanceof Uint8Array ? Buffer.from(body) : await buffer(body), contentType);
    for (const name of ['etag', 'last-modified', 'content-length', 'accept-ranges']) delete headers[name];
    headers['cache-control'] = 'no-store';

    // A base element may lead to another server, so the script's URL then names this one.
    const origin = page.hasBase ? `//${requestedHost(exchange.request.raw, this.service)}` : '';
    return { ...answer, body: page.withScript(this.scriptFor(exchange, origin).markup) };
  }

  scriptFor({ path, record, startTime }: Exchange, origin = ''): Html {
    const read = record?.dependencies().filter((uri) => uri.startsWith('/')) ?? [];
    const paths = new Set([CONFIGURATION, path, ...read.map((uri) => this.mount + uri.split(/[?#]/, 1)[0])]);
    const requestedAt = Date.now() - (performance.now() - startTime);
    const doubtfulSince = requestedAt - FILE_SETTLE_MS;
    const stamps = JSON.stringify([...paths].map((path) => [path, this.stampOf(path, doubtfulSince)]));
    const src = origin + this.scriptUrl;
    return markup`<script xmlns="http://www.w3.org/1999/xhtml" src="${src}" charset="utf-8" data-stamps="${encodeURIComponent(stamps)}"></script>`;
  }

  /** A file that was edited after `doubtfulSince` may have been read before that, so its stamp never matches. */
  private stampOf(path: string, doubtfulSince = Infinity): string {
    const { site, routes, media } = this.service;
    if (path === CONFIGURATION) return `${this.idOf(routes)} ${this.idOf(media)}`;
    const inSite = path.startsWith(`${this.mount}/`) ? path.slice(this.mount.length) : path;
    const file = findFile(site, inSite, 'root') ?? findFile(site, inSite, 'stylesheets');
    if (file === undefined) return 'missing';
    const { ino, size, ctimeMs } = file.stats;
    // A file whose time is in the future would stay doubtful, and its page would reload without end.
    const isDoubtful = ctimeMs > doubtfulSince && ctimeMs <= Date.now() + 1;
    return isDoubtful ? 'doubtful' : `${ino} ${size} ${ctimeMs}`;
  }

  /** Reloading the configuration replaces its tables, so a new object means a change. */
  private idOf(table: object): string {
    if (!this.tableIds.has(table)) this.tableIds.set(table, randomUUID());
    return this.tableIds.get(table)!;
  }
}

function pathsIn(question: Buffer | undefined): string[] {
  try {
    return (JSON.parse(question?.toString() ?? '') as unknown[]).map(String);
  } catch {
    throw new ApplyXsltError('body-malformed', 'The body must be a JSON array of paths.');
  }
}

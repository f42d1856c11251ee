// Reads from the upstream and from allowed origins, through a cache that follows RFC 9111.

import CachePolicy from 'http-cache-semantics';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../errors.js';
import { contentOf, digest, ENTRY_OVERHEAD } from './content.js';
import type { Content, Requester, Sharing } from './gate.js';
import { type Headers, type HttpAnswer, HttpClient, statusError } from './http.js';
import { MIB, type SiteSettings } from './settings.js';
import { isInSite, type SiteSpace } from './site-space.js';

const ACCEPT = 'application/xml, text/xml, application/xslt+xml, */*;q=0.8';
const KEPT_HEADERS = ['cache-control', 'pragma', 'expires', 'date', 'age', 'etag', 'last-modified', 'vary'];

/** Servers derive validators from a time in whole seconds, so those of a file this new may survive an edit. */
const VALIDATOR_GRAIN_MS = 2000;

export interface Fetched extends Sharing {
  /** Absent if the origin has no such thing. */
  content?: Content;
}

interface Entry extends Fetched {
  policy: CachePolicy;
  headers: Headers;
}

function keptHeaders(headers: Headers): Headers {
  const kept = Object.fromEntries(Object.entries(headers).filter(([name]) => KEPT_HEADERS.includes(name)));
  if (kept['cache-control'] !== undefined) kept['cache-control'] = kept['cache-control'].toLowerCase();
  return kept;
}

function conditionsFor({ headers, content }: Entry): Headers {
  const { etag, date, 'last-modified': modified } = headers;
  const isTooNew =
    modified && (date ? Date.parse(date) : Date.now()) - Date.parse(modified) < VALIDATOR_GRAIN_MS;
  if (content === undefined || isTooNew) return {};
  return etag === undefined ? { 'if-modified-since': modified } : { 'if-none-match': etag };
}

export class Origins {
  private readonly client = new HttpClient();
  private readonly entries: LRUCache<string, Entry>;
  /** Identical reads wait for the first, unless its answer is known to be of no use to them. */
  private readonly asking = new Map<string, Promise<Entry>>();
  private readonly unshareable = new LRUCache<string, true>({
    maxSize: MIB,
    sizeCalculation: (_, key) => key.length,
  });

  constructor(
    private readonly space: SiteSpace,
    private readonly settings: SiteSettings,
  ) {
    this.entries = new LRUCache({
      maxSize: Math.max(1, settings.upstreamCacheBytes),
      sizeCalculation: ({ content }, key) => 2 * (ENTRY_OVERHEAD + key.length) + (content?.bytes.length ?? 0),
    });
  }

  /** Takes a URI of the site or of an allowed origin. With `siteOnly`, a redirect out of the site is refused. */
  async fetch(uri: string, requester: Requester, siteOnly: boolean): Promise<Fetched> {
    const { language } = requester;
    const credentials = isInSite(uri) ? requester.credentials : undefined;
    // All that a request can differ in is in the key, which gives each set of credentials a cache of its own.
    const key = `${uri} ${credentials ? digest(JSON.stringify(credentials)) : ''} ${language ?? ''}`;
    const known = this.entries.get(key);
    if (known !== undefined && !known.policy.stale()) return known;
    const ask = (): Promise<Entry> => this.ask(key, uri, { language, credentials }, siteOnly);
    if (this.unshareable.has(key)) return ask();

    const underWay = this.asking.get(`${siteOnly} ${key}`);
    if (underWay !== undefined) {
      await underWay;
      const kept = this.entries.get(key);
      return kept !== undefined && !kept.policy.stale() ? kept : ask();
    }
    const asked = ask().finally(() => this.asking.delete(`${siteOnly} ${key}`));
    this.asking.set(`${siteOnly} ${key}`, asked);
    return asked;
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async ask(
    key: string,
    uri: string,
    { language, credentials }: Requester,
    siteOnly: boolean,
  ): Promise<Entry> {
    const known = this.entries.get(key);
    const url = this.space.urlOf(uri);
    const answer = await this.client.get(url, {
      subject: uri,
      timeout: this.settings.upstreamTimeout,
      maxBytes: this.settings.maxDocumentBytes,
      headersFor: (hop, isFirst) => {
        const isUpstream = this.space.isUpstream(hop);
        if (!isUpstream && (siteOnly || !this.space.isAllowed(hop))) {
          throw new ApplyXsltError('refused', `${uri} redirects to an origin that is not in allowOrigins.`);
        }
        return {
          ...(isUpstream && credentials),
          ...(isFirst && known && conditionsFor(known)),
          accept: ACCEPT,
          'accept-language': language,
        };
      },
    });

    const entry = await this.entryFor(uri, answer, credentials !== undefined, known);
    const isShareable = credentials !== undefined || !entry.isPrivate;
    // The answer's headers speak for the last URL only, not for the redirects that led to it.
    if (answer.url === url && isShareable && entry.policy.storable()) this.entries.set(key, entry);
    else this.entries.delete(key);
    if (this.entries.has(key) && !entry.policy.stale()) this.unshareable.delete(key);
    else this.unshareable.set(key, true);
    return entry;
  }

  private async entryFor(
    uri: string,
    answer: HttpAnswer,
    isPersonal: boolean,
    known?: Entry,
  ): Promise<Entry> {
    let { status } = answer;
    let headers = keptHeaders(answer.headers);
    let content: Content | undefined;
    if (status === 304 && known?.content !== undefined) {
      status = 200;
      headers = { ...known.headers, age: undefined, ...headers };
      content = known.content;
    } else if (status === 200) {
      const { origin, pathname, search } = answer.url;
      content = await contentOf(this.space.siteUriOf(answer.url) ?? origin + pathname + search, answer);
    } else if (status === 401 || status === 403) {
      throw new ApplyXsltError('refused', `The origin of ${uri} refuses it (status ${status}).`);
    } else if (status !== 404 && status !== 410) {
      throw statusError(uri, status);
    }
    const { 'cache-control': cacheControl = '', vary = '' } = headers;
    return {
      content,
      headers,
      // Without heuristics, an answer that states no lifetime is checked on every use, and so is never stale.
      policy: new CachePolicy(
        { headers: {} },
        { status, headers },
        { shared: !isPersonal, cacheHeuristic: 0 },
      ),
      isPrivate: isPersonal || /\bprivate\b/.test(cacheControl) || answer.headers['set-cookie'] !== undefined,
      noStore: /\bno-store\b/.test(cacheControl) || vary.includes('*'),
      vary: ['accept-language', ...(vary.toLowerCase().match(/\b(?:cookie|authorization)\b/g) ?? [])],
    };
  }
}

// Reads from the upstream and from allowed origins, through a cache that follows RFC 9111.

import type CachePolicy from 'http-cache-semantics';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import { contentOf, digest, ENTRY_OVERHEAD } from '../content.js';
import type { Content } from '../gate.js';
import type { Ground } from '../grounds.js';
import { MIB } from '../settings.js';
import { narrow, type Sharing, sharingOf } from '../sharing.js';
import { headerNames, type Headers, headerText } from './client/message.js';
import { type WholeResponse, statusError } from './http.js';
import { isForAnyAddress, isPartOfKey, type KeptHeaders, keptHeaders, policyOf } from './lifetime.js';
import type { OriginClient, OriginRead } from './origin-client.js';
import { restrictionOf } from './restriction.js';
import { Visit } from './visit.js';

/** A read's values for these follow from the URL that the client asked for. */
const NOT_THE_CLIENTS = /^(accept|accept-encoding|referer|host|x-forwarded-(host|proto)|\*)$/;

/** Servers derive validators from a time in whole seconds, so those of a file this new may survive an edit. */
const VALIDATOR_GRAIN_MS = 2000;

export interface Fetched {
  /** Absent if the origin has no such thing. */
  content?: Content;
  sharing: Sharing;
  /** Each response has its own. */
  policy: CachePolicy;
}

interface Entry extends Fetched {
  headers: KeptHeaders;
  /** Of the visitor to whom the origin last gave it. */
  address: Headers[string];
}

function conditionsFor({ headers, content }: Entry): Headers {
  const { etag, date, 'last-modified': modified } = headers;
  const isTooNew =
    modified && (date ? Date.parse(date) : Date.now()) - Date.parse(modified) < VALIDATOR_GRAIN_MS;
  if (content === undefined || isTooNew) return {};
  return etag === undefined ? { 'if-modified-since': modified } : { 'if-none-match': etag };
}

/** A read, with all that the origin will be told. */
interface Asking extends OriginRead {
  sent: Headers;
  isPersonal: boolean;
  /** No header tells one signed-in connection from another, so nothing is kept for one. */
  isSignedIn: boolean;
  /** Without what the response's Vary adds. */
  key: string;
}

/** Each site and language has entries of its own. Credentials give a visitor a private cache. */
function keyOf(uri: string, sent: Headers, isPersonal: boolean): string {
  const parts = Object.entries(sent).filter(([name]) => isPartOfKey(name, isPersonal));
  return `${uri} ${digest(JSON.stringify(parts))}`;
}

function isUsable({ policy, headers, address }: Entry, { isSource, sent }: Asking): boolean {
  return !policy.stale() && (!isSource || address === sent['x-real-ip'] || isForAnyAddress(headers));
}

export class Origins {
  readonly entries: LRUCache<string, Entry>;
  /** What the last response for a key was like: the names in its Vary, and whether others could use it. */
  private readonly kinds = new LRUCache<string, { vary: string[]; isShareable: boolean }>({
    maxSize: 4 * MIB,
    sizeCalculation: ({ vary }, key) => key.length + vary.join().length,
  });
  /** Identical reads wait for the first, unless its response is known to be of no use to them. */
  private readonly underWay = new Map<string, Promise<Entry>>();

  constructor(
    private readonly client: OriginClient,
    maxBytes: number,
  ) {
    this.entries = new LRUCache({
      maxSize: Math.max(1, maxBytes),
      sizeCalculation: ({ content, headers }, key) =>
        2 * (ENTRY_OVERHEAD + key.length + Object.values(headers).join().length) +
        (content?.bytes.length ?? 0),
    });
  }

  async fetch(read: OriginRead): Promise<Fetched> {
    const asking = this.askingOf(read);
    if (asking.isSignedIn) return this.ask(asking);

    const { key } = asking;
    let known = this.find(asking);
    const first = this.underWay.get(key);
    if (first !== undefined && !(known && isUsable(known, asking))) {
      // Any other failure may have been meant for the first visitor alone.
      await first.catch((error: ApplyXsltError) => {
        if (error.code === 'upstream-timeout') throw error;
      });
      known = this.find(asking);
    }
    if (known !== undefined && isUsable(known, asking)) return known;

    const asked = this.ask(asking, known).then((entry) => this.keep(asking, entry));
    if (first !== undefined || this.kinds.get(key)?.isShareable === false) return asked;
    this.underWay.set(key, asked);
    return asked.finally(() => this.underWay.delete(key));
  }

  /** Holds for each visitor to whom the same read would give the same response, without asking. */
  groundOf(
    { uri, visit: { document }, siteOnly, isSource }: OriginRead,
    { policy }: Fetched,
  ): Ground | undefined {
    if (policy.stale()) return undefined;
    return {
      holds: (_now, visitor) => {
        const asking = this.askingOf({ uri, visit: new Visit(visitor, document), siteOnly, isSource });
        const known = asking.isSignedIn ? undefined : this.find(asking);
        return known?.policy === policy && isUsable(known, asking);
      },
    };
  }

  private askingOf(read: OriginRead): Asking {
    const { uri, visit, siteOnly, isSource } = read;
    const { sent, isPersonal, isSignedIn } = this.client.describe(read);
    return {
      uri,
      visit,
      siteOnly,
      isSource,
      sent,
      isPersonal,
      isSignedIn,
      key: keyOf(uri, sent, isPersonal),
    };
  }

  private find(asking: Asking): Entry | undefined {
    return this.entries.get(variantKey(asking, this.kinds.get(asking.key)?.vary ?? []));
  }

  private keep(asking: Asking, entry: Entry & { isStorable: boolean }): Entry {
    const vary = headerNames(entry.headers.vary);
    if (entry.isStorable) this.entries.set(variantKey(asking, vary), entry);
    else this.entries.delete(variantKey(asking, this.kinds.get(asking.key)?.vary ?? []));
    this.kinds.set(asking.key, { vary, isShareable: entry.isStorable && !entry.policy.stale() });
    return entry;
  }

  private async ask(asking: Asking, known?: Entry): Promise<Entry & { isStorable: boolean }> {
    const { uri, isPersonal, sent } = asking;
    const response = await this.client.get(asking, known ? conditionsFor(known) : {});
    const isUnchanged =
      response.status === 304 && known?.content !== undefined && response.redirects.length === 0;
    const headers = {
      ...(isUnchanged && { ...known.headers, age: undefined }),
      ...keptHeaders(response.headers),
    };
    const status = isUnchanged ? 200 : response.status;
    const cookies = response.headers['set-cookie'];

    const sharing = sharingOf({ ...headers, 'set-cookie': cookies });
    for (const redirect of response.redirects) narrow(sharing, sharingOf(redirect));
    sharing.vary = ['accept-language', ...sharing.vary.filter((name) => !NOT_THE_CLIENTS.test(name))];
    sharing.isPrivate ||= isPersonal;

    let content = isUnchanged ? known.content : await contentOfResponse(asking, response);
    const restriction = content && restrictionOf(uri, headers, content.mediaType);
    // A 304 may also lift a restriction.
    if (content && (restriction || content.restriction)) content = { ...content, restriction };

    const policy = policyOf(status, headers, isPersonal);
    // The response's headers speak for the last URL only, not for the redirects that led to it.
    const isStorable =
      response.redirects.length === 0 &&
      cookies === undefined &&
      (isPersonal || !sharing.isPrivate) &&
      policy.storable();
    return { content, sharing, headers, policy, address: sent['x-real-ip'], isStorable };
  }
}

function variantKey({ key, sent }: Asking, vary: string[]): string {
  return vary.length === 0 ? key : `${key} ${digest(JSON.stringify(vary.map((name) => [name, sent[name]])))}`;
}

async function contentOfResponse(
  { uri, sent, isSource }: Asking,
  response: WholeResponse,
): Promise<Content | undefined> {
  const { status, url } = response;
  if (status === 200) return contentOf(url.origin + url.pathname + url.search, response);
  if (status === 404 || status === 410) return undefined;
  // RFC 7616 §3.4.6: such a proof is made for one URL, and only the visitor's browser can make another.
  if (status !== 403 && status < 500 && /^Digest\b/i.test(headerText(sent.authorization))) {
    // A page goes on without what is refused, but the browser could have read this.
    throw new ApplyXsltError(
      isSource ? 'refused' : 'unauthorized',
      `The client's Digest credentials do not hold for ${uri}.`,
    );
  }
  if (status === 401 || status === 403) {
    throw new ApplyXsltError('refused', `The origin of ${uri} refuses it (status ${status}).`);
  }
  throw statusError(uri, status);
}

import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import { contentOf, ENTRY_OVERHEAD } from '../content.js';
import type { Content } from '../gate.js';
import { isHttp } from '../gates/site-space.js';
import { basicAuthorization, getWhole, type HttpClient, statusError } from '../network/http.js';
import { type HttpSourceSettings, withinMemoryLimit } from '../settings.js';
import type { NamedSource, SourceHooks, SourceInputs } from './source.js';

/** The origin is split off before any input goes in, so that none can change it. */
const ORIGIN_AND_REST = /^(https?:\/\/[^/?#]*)([^#]*)/i;
const INPUT = /\{([\w.-]+)\}/g;

/** While the last good copy stands in, the failing origin is asked at most this often. */
const RETRY_MS = 5000;

const mediaTypeOfFormat = { xml: 'application/xml', json: 'application/json' };

interface Copy {
  content: Content;
  /** When to ask the origin again. */
  freshUntil: number;
  usableUntil: number;
}

/** A remote feed, with a lifetime and a last good copy for each URL that its inputs make. */
export class HttpSource implements NamedSource {
  readonly copies = new LRUCache<string, Copy>({
    maxSize: withinMemoryLimit(32, 1 / 32),
    sizeCalculation: ({ content }, url) => ENTRY_OVERHEAD + url.length + content.bytes.length,
  });
  private readonly refreshing = new Map<string, Promise<Content>>();

  constructor(
    private readonly subject: string,
    private readonly settings: HttpSourceSettings,
    private readonly client: HttpClient,
    private readonly hooks: SourceHooks,
  ) {}

  get inputNames(): string[] {
    return [...this.settings.url.matchAll(INPUT)].map(([, name]) => name);
  }

  async read(inputs: SourceInputs, uri: string): Promise<Content> {
    const url = this.urlFor(inputs);
    const copy = this.copies.get(url.href);
    if (copy !== undefined && performance.now() < copy.freshUntil) return copy.content;
    let refresh = this.refreshing.get(url.href);
    if (refresh === undefined) {
      refresh = this.refresh(url, uri, copy).finally(() => this.refreshing.delete(url.href));
      this.refreshing.set(url.href, refresh);
    }
    return refresh;
  }

  private urlFor(inputs: SourceInputs): URL {
    const [, origin, rest] = ORIGIN_AND_REST.exec(this.settings.url)!;
    const filled = rest.replace(INPUT, (_, name: string) => {
      const value = inputs.get(name);
      if (value === undefined)
        throw new ApplyXsltError('bad-parameter', `The parameter "${name}" is required.`);
      // The trip through UTF-8 mends a lone surrogate, which could not be encoded.
      return encodeURIComponent(Buffer.from(String(value)).toString());
    });
    // No encoding keeps a dot segment from climbing (WHATWG URL §4.1), and some servers decode a slash first.
    if (/^[^?]*(?:\/|%2F|%5C)\.\.?(?:[/?]|%2F|%5C|$)/.test(filled)) {
      throw new ApplyXsltError(
        'bad-parameter',
        'A parameter that goes into a path may not hold "." or ".." as a segment.',
      );
    }
    return new URL(origin + filled);
  }

  private async refresh(url: URL, uri: string, copy: Copy | undefined): Promise<Content> {
    const { lifetime, staleIfError } = this.settings;
    try {
      const content = await this.fetch(url, uri);
      if (content.version !== copy?.content.version) await this.check(content);
      const freshUntil = performance.now() + lifetime * 1000;
      this.copies.set(url.href, { content, freshUntil, usableUntil: freshUntil + staleIfError * 1000 });
      return content;
    } catch (error) {
      const now = performance.now();
      if (error instanceof ApplyXsltError && error.code === 'source-not-found') this.copies.delete(url.href);
      else if (copy !== undefined && now < copy.usableUntil) return this.standIn(copy, now, error as Error);
      throw error;
    }
  }

  private async check(content: Content): Promise<void> {
    try {
      await this.hooks.checkWellFormed(content);
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || error.code !== 'upstream-failed') throw error;
      throw new ApplyXsltError(
        error.code,
        `${this.subject} sent a broken document. ${error.message}`,
        error.details,
      );
    }
  }

  private standIn(copy: Copy, now: number, error: Error): Content {
    copy.freshUntil = Math.min(copy.usableUntil, now + Math.min(RETRY_MS, this.settings.lifetime * 1000));
    this.hooks.onWarning(`${error.message} Its last good copy stands in.`);
    return copy.content;
  }

  private async fetch(url: URL, uri: string): Promise<Content> {
    const { subject } = this;
    const { timeout, maxBytes, format, headers = {} } = this.settings;
    const configured = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
    );
    const response = await getWhole(url, {
      subject,
      timeout,
      maxBytes,
      ask: (hop, request) => {
        if (!isHttp(hop) || hop.origin !== url.origin) {
          throw new ApplyXsltError('upstream-failed', `${subject} redirects to another origin.`);
        }
        const accept = format ? `${mediaTypeOfFormat[format]}, */*;q=0.8` : '*/*';
        Object.assign(request.headers, { accept }, basicAuthorization(url), configured);
        return this.client.request(hop, request);
      },
    });
    if (response.status === 404 || response.status === 410) {
      throw new ApplyXsltError('source-not-found', `${subject} has no such document.`);
    }
    if (response.status !== 200) throw statusError(subject, response.status);
    return contentOf(uri, {
      ...response,
      mediaType: format ? mediaTypeOfFormat[format] : response.mediaType,
    });
  }
}

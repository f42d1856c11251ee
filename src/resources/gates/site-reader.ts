import type { ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import type { FileCache } from '../disk/file-cache.js';
import { hasDotSegment } from '../disk/folder.js';
import type { Listings } from '../disk/listings.js';
import { Sighting } from '../freshness.js';
import type { Awaitable, Content, Reader } from '../gate.js';
import type { Grounds } from '../grounds.js';
import type { Headers } from '../network/client/message.js';
import type { Origins } from '../network/origins.js';
import { checkStylesheet } from '../network/restriction.js';
import { Visit } from '../network/visit.js';
import type { Visitor } from '../network/visitor.js';
import { narrow, newSharing, sharingOf } from '../sharing.js';
import type { CataloguedFiles } from './catalogued-files.js';
import { isDataUrl, readDataUrl } from './data-url.js';
import { isHttp, isInSite, SITE_ORIGIN, type SiteSpace } from './site-space.js';

export const STYLESHEETS_PATH = '/stylesheets/';

/** A URI of the site that parsing would leave as it is, which most are. */
const PLAIN_SITE_URI = /^http:\/\/site\.invalid(?:\/[\w-][\w.-]*)+$/;

const ESCAPED_SEPARATOR = /%2f|%5c|\.\./i;

export interface SiteParts {
  space: SiteSpace;
  root: FileCache;
  origins: Origins;
  stylesheets: FileCache;
  listings: Listings;
  /** Absent without catalogs. */
  catalogued?: CataloguedFiles;
  trustUpstream: boolean;
  /** The path of the index file, if the root has a folder at this path. */
  indexOf(path: string): string | undefined;
}

type Reading = Awaitable<Content | undefined>;

export class SiteReader implements Reader {
  readonly sharing = newSharing();
  browserRules = false;
  private readonly visit: Visit;
  private adopted?: Content;
  /** An origin is asked for each URI once in a request, so that checking a cache and then running agree. */
  private fetched?: Map<string, Promise<Content | undefined>>;

  constructor(
    private readonly site: SiteParts,
    visitor: Visitor,
    private readonly grounds?: Grounds,
  ) {
    this.visit = new Visit(visitor);
  }

  get mayFetch(): boolean {
    return this.site.space.hasNetwork;
  }

  get hasFetched(): boolean {
    return this.fetched !== undefined;
  }

  readSource(uri: string): Reading {
    if (isInSite(uri)) this.visit.document = uri;
    return this.readAny(uri);
  }

  adopt(content: Content, headers: Headers = {}): void {
    const { visit, sharing } = this;
    this.adopted = content;
    visit.document = content.uri;
    visit.noteResponse(content.uri, headers);
    // Its Vary stays with the answer that it came in.
    narrow(sharing, { ...sharingOf(headers), vary: [] });
    sharing.isPrivate ||= visit.visitor.credentials !== undefined;
  }

  read(uri: string, purpose: ReadPurpose): Reading {
    const { catalogued, listings } = this.site;
    if (purpose === 'listing') return isInSite(uri) ? listings.read(uri, this.grounds) : undefined;
    if (catalogued === undefined) return this.readUnmapped(uri, purpose);
    if (!isInSite(uri)) return this.readMapped(uri, purpose, catalogued);
    // A request can name any path of the site, so such a URI leads to a catalog only for a DTD that is missing.
    return purpose === 'entity' ? this.readEntityOrMapped(uri, catalogued) : this.readUnmapped(uri, purpose);
  }

  private readUnmapped(uri: string, purpose: ReadPurpose): Reading {
    if (purpose === 'saxon-module') return this.readCode(uri);
    return purpose === 'entity' ? this.readEntity(uri) : this.readAny(uri, purpose === 'module');
  }

  private readMapped(uri: string, purpose: ReadPurpose, catalogued: CataloguedFiles): Reading {
    if (catalogued.reachesTo(uri)) return catalogued.files.read(uri, this.grounds);
    const real = catalogued.catalogs.lookUp(uri) ?? uri;
    return catalogued.reachesTo(real)
      ? catalogued.files.read(real, this.grounds)
      : this.readUnmapped(real, purpose);
  }

  private async readEntityOrMapped(uri: string, catalogued: CataloguedFiles): Promise<Content | undefined> {
    const own = await this.readEntity(uri);
    const real = own === undefined ? catalogued.catalogs.lookUp(uri) : undefined;
    return real === undefined ? own : catalogued.files.read(real, this.grounds);
  }

  private async readCode(uri: string): Promise<Content | undefined> {
    const content = await this.readAny(uri, true);
    if (content === undefined || content.onDisk) return content;
    // This engine can run code even while it compiles.
    checkStylesheet(uri, content.restriction);
    if (this.site.trustUpstream && isInSite(content.uri)) return content;
    const mend = isInSite(content.uri)
      ? 'put it in a served folder, or set trustUpstream'
      : 'put it in a served folder';
    const message = `The saxon engine can run JavaScript, so ${uri} must come from a trusted place: ${mend}.`;
    throw new ApplyXsltError('refused', message, { file: uri });
  }

  /** An entity from outside the site is skipped, like a missing one. */
  private async readEntity(uri: string): Promise<Content | undefined> {
    const url = URL.parse(uri);
    const inSite = url === null ? undefined : (this.site.space.siteUriOf(url) ?? this.ownUriOf(url, false));
    const content = inSite === undefined ? undefined : await this.readInSite(inSite, true);
    return content && isInSite(content.uri) ? content : undefined;
  }

  private readAny(uri: string, isModule = false): Reading {
    if (PLAIN_SITE_URI.test(uri)) return this.readPublic(uri, uri, false);
    if (!URL.canParse(uri)) return undefined;
    const url = new URL(uri);
    const inSite = this.site.space.siteUriOf(url);
    if (inSite !== undefined) return this.readInSite(inSite, false, isModule);
    if (this.site.space.isAllowed(url)) return this.fetch(url.origin + url.pathname + url.search, false);
    if (this.browserRules && isDataUrl(url.href)) return readDataUrl(url.href);
    const own = this.ownUriOf(url, isModule);
    if (own !== undefined) return this.readInSite(own, false, isModule);
    const reason = isHttp(url) ? `${url.origin} is not in allowOrigins` : `${url.protocol} URLs are not read`;
    throw new ApplyXsltError('refused', `Reading outside the site is refused: ${reason}.`);
  }

  /**
   * The site's URI for an absolute URL that names the visitor's own host. A module's path is looked up whatever its
   * host is, as an instruction's is; so is every path if there is no visitor.
   */
  private ownUriOf(url: URL, isModule: boolean): string | undefined {
    if (!this.browserRules || !isHttp(url)) return undefined;
    const { arrival } = this.visit.visitor;
    const asked = arrival && URL.parse(arrival.origin);
    const isOwnHost = asked?.hostname === url.hostname && (url.port === '' || url.port === asked.port);
    if (arrival !== undefined && !isOwnHost && !isModule) return undefined;
    const mount = arrival && url.pathname.startsWith(`${arrival.mount}/`) ? arrival.mount : '';
    return SITE_ORIGIN + url.pathname.slice(mount.length) + url.search;
  }

  private readInSite(uri: string, siteOnly: boolean, isModule = false): Reading {
    const [fileUri] = uri.split('?', 1);
    const isHidden = uri !== this.adopted?.uri && hasDotSegment(fileUri.slice(SITE_ORIGIN.length));
    if (!isHidden) return this.readPublic(uri, fileUri, siteOnly);
    // The proxy passes a request for a dotfile on, so a browser could load a stylesheet there. Data stays hidden.
    const isProxied =
      this.browserRules && isModule && this.site.space.hasUpstream && !ESCAPED_SEPARATOR.test(fileUri);
    return isProxied ? this.fetch(uri, siteOnly) : undefined;
  }

  private readPublic(uri: string, fileUri: string, siteOnly: boolean): Reading {
    if (uri === this.adopted?.uri) return this.adopted;
    return this.site.root.read(fileUri, this.grounds) ?? this.readBehindRoot(uri, fileUri, siteOnly);
  }

  private async readBehindRoot(
    uri: string,
    fileUri: string,
    siteOnly: boolean,
  ): Promise<Content | undefined> {
    const { space, root, stylesheets } = this.site;
    const index = this.browserRules && this.indexOf(fileUri.slice(SITE_ORIGIN.length));
    if (index) return root.read(SITE_ORIGIN + index, this.grounds);
    const spare = uri.startsWith(STYLESHEETS_PATH, SITE_ORIGIN.length)
      ? await stylesheets.read(fileUri, this.grounds)
      : undefined;
    if (!space.hasUpstream) return spare;
    if (spare === undefined) return this.fetch(uri, siteOnly);
    // An application may answer a path that it does not know with an error, a login or its home page.
    const content = await this.fetch(uri, siteOnly).catch(() => undefined);
    return content === undefined || content.mediaType === 'text/html' ? spare : content;
  }

  private indexOf(path: string): string | undefined {
    const look = this.site.indexOf.bind(undefined, path);
    const now = performance.now();
    const index = look();
    this.grounds?.add(new Sighting(look, index, now));
    return index;
  }

  private fetch(uri: string, siteOnly: boolean): Promise<Content | undefined> {
    this.fetched ??= new Map();
    let content = this.fetched.get(uri);
    if (content === undefined) {
      const { sharing, visit, grounds } = this;
      const { origins } = this.site;
      const read = { uri, visit, siteOnly, isSource: uri === visit.document };
      content = origins.fetch(read).then(
        (fetched) => {
          grounds?.add(origins.groundOf(read, fetched));
          narrow(sharing, fetched.sharing);
          return fetched.content;
        },
        (error: ApplyXsltError) => {
          grounds?.forfeit();
          // A result may be made all the same. A failure may pass, and a refusal may be for this visitor alone.
          narrow(sharing, {
            noCache: true,
            isPrivate: error.status < 500 || visit.visitor.credentials !== undefined,
          });
          throw error;
        },
      );
      this.fetched.set(uri, content);
    }
    return content;
  }
}

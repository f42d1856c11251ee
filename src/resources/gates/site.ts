// The server's gate: the root folder, then the upstream, then the folders behind /stylesheets/.

import { fileURLToPath } from 'node:url';
import { FileCache } from '../disk/file-cache.js';
import { Folder, type FoundFile } from '../disk/folder.js';
import { Listings } from '../disk/listings.js';
import { FILE_URL_IN_TEXT, type Gate, type Reader } from '../gate.js';
import type { Grounds } from '../grounds.js';
import type { SheddableCache } from '../memory-budget.js';
import { OriginClient } from '../network/origin-client.js';
import { Origins } from '../network/origins.js';
import { Upstream } from '../network/upstream.js';
import type { Visitor } from '../network/visitor.js';
import { SHIPPED_STYLESHEETS, type SiteSettings } from '../settings.js';
import { CataloguedFiles } from './catalogued-files.js';
import { isDataUrl } from './data-url.js';
import { SiteReader, type SiteParts, STYLESHEETS_PATH } from './site-reader.js';
import {
  forcedLocal,
  isInSite,
  parseHttpReference,
  SITE_ORIGIN,
  SITE_ROOT,
  SiteSpace,
} from './site-space.js';

/** A path that parsing as a URL would leave as it is, which most are. */
const PLAIN_PATH = /^(?:\/[\w-][\w.-]*)+$/;

export class Site implements Gate {
  readonly defaultStylesheet = `${SITE_ORIGIN}${STYLESHEETS_PATH}default.xsl`;
  /** The proxy asks through it too. */
  readonly upstream?: Upstream;
  private readonly indexFiles: string[];
  private readonly client: OriginClient;
  private readonly root?: Folder;
  private readonly stylesheetFolders: Folder[];
  private readonly parts: SiteParts;

  constructor(settings: SiteSettings) {
    const folderAt = (path: string): Folder => new Folder(path, settings.hiddenFiles);
    this.root = settings.root === undefined ? undefined : folderAt(settings.root);
    this.stylesheetFolders = [settings.stylesheets ?? [], fileURLToPath(SHIPPED_STYLESHEETS)]
      .flat()
      .map(folderAt);
    this.indexFiles = settings.indexFiles;
    const space = new SiteSpace(settings);
    this.upstream = settings.upstream === undefined ? undefined : new Upstream(settings.upstream, settings);
    this.client = new OriginClient(space, this.upstream, settings);
    const filesOf = (layer: 'root' | 'stylesheets'): FileCache =>
      new FileCache((uri) => this.findFile(uri.slice(SITE_ORIGIN.length), layer), settings, layer === 'root');
    this.parts = {
      space,
      root: filesOf('root'),
      origins: new Origins(this.client, settings.upstreamCacheBytes),
      stylesheets: filesOf('stylesheets'),
      listings: new Listings((uri) => this.findFile(uri.slice(SITE_ORIGIN.length), 'root')),
      catalogued: settings.catalogs && new CataloguedFiles(settings.catalogs, settings),
      trustUpstream: settings.trustUpstream,
      indexOf: (path) => this.findIndex(path, 'root')?.sitePath,
    };
  }

  get caches(): SheddableCache[] {
    const { root, stylesheets, origins, catalogued } = this.parts;
    return [root.entries, stylesheets.entries, origins.entries, catalogued?.files.entries ?? []].flat();
  }

  /** The public file or directory at a percent-encoded path of the site. */
  findFile(path: string, layer: 'root' | 'stylesheets'): FoundFile | undefined {
    if (layer === 'root') return this.root?.find(path);
    if (!path.startsWith(STYLESHEETS_PATH)) return undefined;
    for (const folder of this.stylesheetFolders) {
      const found = folder.find(path.slice(STYLESHEETS_PATH.length));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** The index file of the folder at a percent-encoded path, which may lack its final slash. */
  findIndex(path: string, layer: 'root' | 'stylesheets'): (FoundFile & { sitePath: string }) | undefined {
    if (!this.findFile(path, layer)?.stats.isDirectory()) return undefined;
    for (const name of this.indexFiles) {
      const sitePath = path.replace(/\/?$/, '/') + encodeURIComponent(name);
      const index = this.findFile(sitePath, layer);
      if (index?.stats.isFile()) return { ...index, sitePath };
    }
    return undefined;
  }

  locate(reference: string): string {
    if (PLAIN_PATH.test(reference)) return SITE_ORIGIN + reference;
    return forcedLocal(parseHttpReference(reference, SITE_ROOT));
  }

  resolve(reference: string, base = SITE_ROOT): string {
    const { space } = this.parts;
    const url = parseHttpReference(reference, base);
    const inSite = space.siteUriOf(url);
    if (inSite !== undefined) return inSite + url.hash;
    return space.isAllowed(url) ? url.href : forcedLocal(url);
  }

  resolveCode(reference: string, base = SITE_ROOT): string {
    const url = URL.parse(reference);
    const isMapped = url && this.parts.catalogued?.catalogs.lookUp(url.href.split('#')[0]) !== undefined;
    return isMapped ? url.href : this.resolve(reference, base);
  }

  describe(uri: string): string {
    if (uri.startsWith('file:')) return this.parts.catalogued?.describe(uri) ?? uri;
    if (isDataUrl(uri)) return 'data:…';
    return isInSite(uri) ? uri.slice(SITE_ORIGIN.length) : uri;
  }

  describeAll(text: string): string {
    return text.replaceAll(SITE_ROOT, '/').replace(FILE_URL_IN_TEXT, (uri) => this.describe(uri));
  }

  readerFor(visitor: Visitor, grounds?: Grounds): Reader {
    return new SiteReader(this.parts, visitor, grounds);
  }

  async close(): Promise<void> {
    this.upstream?.close();
    this.client.close();
  }
}

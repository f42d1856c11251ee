// The gate for a user's own files: the whole disk, and no network.

import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import type { Catalogs } from '../catalogs.js';
import { FileCache } from '../disk/file-cache.js';
import { findOnDisk, type FoundFile } from '../disk/folder.js';
import { Listings } from '../disk/listings.js';
import { type Awaitable, type Content, FILE_URL_IN_TEXT, type Gate, type Reader } from '../gate.js';
import { defaultSiteSettings, SHIPPED_STYLESHEETS } from '../settings.js';
import { newSharing } from '../sharing.js';
import { isDataUrl, readDataUrl } from './data-url.js';
import { parseReference } from './site-space.js';

function pathOf(uri: string): string | undefined {
  try {
    return uri.includes('%00') ? undefined : fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export function findFileAt(uri: string): FoundFile | undefined {
  const path = pathOf(uri);
  return path === undefined ? undefined : findOnDisk(path);
}

export class LocalFiles implements Gate {
  readonly defaultStylesheet = new URL('default.xsl', SHIPPED_STYLESHEETS).href;
  private readonly files = new FileCache(findFileAt, {
    ...defaultSiteSettings,
    maxDocumentBytes: 2 ** 31 - 1,
  });
  private readonly listings = new Listings(findFileAt);

  /** `catalogs` is called only if a URI is no file that exists. */
  constructor(
    private readonly directory = process.cwd(),
    private readonly catalogs?: () => Catalogs,
  ) {}

  /** Takes a path or a file: URL. */
  locate(reference: string): string {
    const isUrl = /^(?:file|https?):/i.test(reference);
    return isUrl
      ? parseReference(reference, 'file:///').href
      : pathToFileURL(resolve(this.directory, reference)).href;
  }

  resolve(reference: string, base?: string): string {
    return base === undefined ? this.locate(reference) : parseReference(reference, base).href;
  }

  describe(uri: string): string {
    const path = pathOf(uri);
    if (path === undefined) return uri;
    const inner = relative(this.directory, path);
    return inner === '' || inner.startsWith(`..${sep}`) || isAbsolute(inner) ? path : inner;
  }

  describeAll(text: string): string {
    return text.replace(FILE_URL_IN_TEXT, (uri) => this.describe(uri));
  }

  readerFor(): Reader {
    let adopted: Content | undefined;
    return {
      sharing: newSharing(),
      mayFetch: false,
      hasFetched: false,
      readSource(uri) {
        return this.read(uri, 'text');
      },
      adopt: (content) => void (adopted = content),
      read: (uri, purpose) => (uri === adopted?.uri ? adopted : this.read(uri, purpose)),
    };
  }

  private read(uri: string, purpose: ReadPurpose): Awaitable<Content | undefined> {
    const readFile = (file: string): Awaitable<Content | undefined> =>
      purpose === 'listing' ? this.listings.read(file) : this.files.read(file);
    if (purpose === 'module' && isDataUrl(uri)) return readDataUrl(uri);
    // As in libxml2, a file that exists is never replaced.
    const existing = uri.startsWith('file:') ? readFile(uri) : undefined;
    if (existing !== undefined) return existing;

    const real = this.catalogs?.().lookUp(uri) ?? uri;
    if (real.startsWith('file:')) return readFile(real);
    if (purpose === 'entity') return undefined;
    throw new ApplyXsltError('refused', `Only local files are read, and ${uri.slice(0, 200)} is none.`);
  }

  async close(): Promise<void> {}
}

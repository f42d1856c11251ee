// The gate for a user's own files: the whole disk, and no network.

import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ApplyXsltError } from '../../errors.js';
import { FileCache } from '../disk/file-cache.js';
import { findOnDisk } from '../disk/folder.js';
import type { Content, Gate, Reader } from '../gate.js';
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

export class LocalFiles implements Gate {
  readonly defaultStylesheet = new URL('default.xsl', SHIPPED_STYLESHEETS).href;
  private readonly files = new FileCache(
    (uri) => {
      const path = pathOf(uri);
      return path === undefined ? undefined : findOnDisk(path);
    },
    { ...defaultSiteSettings, maxDocumentBytes: 2 ** 31 - 1 },
  );

  constructor(private readonly directory = process.cwd()) {}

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
    return text.replace(/file:\/\/\/[^\s"]*[^\s".,:;)']/g, (uri) => this.describe(uri));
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
      read: (uri, purpose) => {
        if (uri === adopted?.uri) return adopted;
        if (uri.startsWith('file:')) return this.files.read(uri);
        if (purpose === 'entity') return undefined;
        if (purpose === 'module' && isDataUrl(uri)) return readDataUrl(uri);
        throw new ApplyXsltError('refused', `Only local files are read, and ${uri.slice(0, 200)} is none.`);
      },
    };
  }

  async close(): Promise<void> {}
}

// The files that a server's catalogs lead to. They are no part of the site: stylesheets, schemas and DTDs can read
// them, and no request can name one.

import { fileURLToPath } from 'node:url';
import type { Catalogs } from '../catalogs.js';
import { FileCache } from '../disk/file-cache.js';
import { Folder, type FoundFile } from '../disk/folder.js';
import type { SiteSettings } from '../settings.js';

interface Reach {
  /** A file: URL. If it does not end in a slash, it is the start of a name. */
  prefix: string;
  /** The URL of `folder`. */
  base: string;
  folder: Folder;
}

export class CataloguedFiles {
  readonly files: FileCache;
  /** The widest first, so that a file is described with as much of its path as may be shown. */
  private readonly reaches: Reach[];

  constructor(
    readonly catalogs: Catalogs,
    settings: SiteSettings,
  ) {
    this.reaches = catalogs.folders
      .toSorted((one, other) => one.length - other.length)
      .map((prefix) => {
        const base = new URL('./', prefix).href;
        return { prefix, base, folder: new Folder(fileURLToPath(base), settings.hiddenFiles) };
      });
    this.files = new FileCache((uri) => this.find(uri), settings);
  }

  /** A mapped file keeps its real URL as its base, so its relative references come here too. */
  reachesTo(uri: string): boolean {
    return this.reaches.some(({ prefix }) => uri.startsWith(prefix));
  }

  /** Errors show no path of the disk. */
  describe(uri: string): string {
    const reach = this.reaches.find(({ prefix }) => uri.startsWith(prefix));
    return `catalog:${uri.slice(reach?.base.length ?? uri.lastIndexOf('/') + 1)}`;
  }

  private find(uri: string): FoundFile | undefined {
    for (const { prefix, base, folder } of this.reaches) {
      const found = uri.startsWith(prefix) ? folder.find(uri.slice(base.length)) : undefined;
      if (found !== undefined) return found;
    }
    return undefined;
  }
}

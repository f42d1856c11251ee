// Folders of the operator's that are no part of the site, such as the repositories of scenarios. Their files have URIs
// such as `repository://1/rules.xsl`, which show no path of the disk, and which no reference can climb out of.

import type { ReadPurpose } from '../../engines/engine.js';
import { FileCache } from '../disk/file-cache.js';
import { Folder, type FoundFile } from '../disk/folder.js';
import { Listings } from '../disk/listings.js';
import type { Awaitable, Content } from '../gate.js';
import type { Grounds } from '../grounds.js';
import { defaultSiteSettings } from '../settings.js';

const PRIVATE_URI = /^(\w+):\/\/(\d+)(\/[^?#]*)$/;

/** Of the folder at this place in the list, from 0. */
export function privateFolderUri(scheme: string, index: number): string {
  return `${scheme}://${index + 1}/`;
}

export class PrivateFolders {
  readonly files = new FileCache((uri) => this.find(uri), defaultSiteSettings);
  private readonly listings = new Listings((uri) => this.find(uri));
  private readonly folders: Folder[];

  constructor(
    private readonly scheme: string,
    directories: readonly string[],
  ) {
    this.folders = directories.map((directory) => new Folder(directory, []));
  }

  holds(uri: string): boolean {
    return uri.startsWith(`${this.scheme}://`);
  }

  read(uri: string, purpose: ReadPurpose, grounds?: Grounds): Awaitable<Content | undefined> {
    return purpose === 'listing' ? this.listings.read(uri, grounds) : this.files.read(uri, grounds);
  }

  find(uri: string): FoundFile | undefined {
    const [, scheme, number, path] = PRIVATE_URI.exec(uri) ?? [];
    return scheme === this.scheme ? this.folders[Number(number) - 1]?.find(path) : undefined;
  }
}

// The folders of the setting `pdf.fonts`. They are read like any file, so a new font outdates a cached PDF.

import type { Reader } from '../../resources/gate.js';
import { OverlaidReader } from '../../resources/gates/overlaid-reader.js';
import { PrivateFolders, privateFolderUri } from '../../resources/gates/private-folders.js';
import type { Grounds } from '../../resources/grounds.js';

export const FONT_FILE = /\.(ttf|otf|ttc|woff2?)$/i;

const SCHEME = 'fonts';
const LISTING = '?recurse';

/** What to read, as a `font`, to get the list of a folder's files. */
export function fontListingUri(index: number): string {
  return privateFolderUri(SCHEME, index) + LISTING;
}

export class FontFolders {
  readonly folders: PrivateFolders;

  constructor(directories: readonly string[]) {
    this.folders = new PrivateFolders(SCHEME, directories);
  }

  addTo(reader: Reader, grounds?: Grounds): Reader {
    return new OverlaidReader(reader, (uri, purpose) => {
      if (purpose !== 'font') return reader.read(uri, purpose);
      return this.folders.read(uri, uri.endsWith(LISTING) ? 'listing' : 'font', grounds);
    });
  }
}

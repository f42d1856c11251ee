import type { Warning } from '../errors.js';
import type { Resource } from '../xml/input.js';
import type { TreeDocument } from '../xml/tree.js';

export interface PdfOptions {
  /**
   * The only way to images and fonts, by absolute URI. It returns nothing for what does not exist, and throws an
   * ApplyXsltError for what is refused. A font is parsed once for each `version` of it.
   */
  read(uri: string): (Resource & { version?: string }) | undefined;
  /** Relative URIs are tried against each in turn, unless xml:base says otherwise. */
  baseUris: string[];
  /** The operator's font files. It is called only if the standard and the shipped fonts will not do. */
  fontUris(): string[];
  maxPages: number;
  profile?: 'PDF/A-3b';
  /** The source to attach. A CII invoice gets Factur-X's file name and metadata. */
  attachment?: { bytes: Uint8Array; document: TreeDocument; name: string };
  onWarning(warning: Warning): void;
}

// What the XML and JSON readers are given: bytes, limits and options.

import type { Warning } from '../errors.js';

/**
 * The reader needs this many zero bytes after a text. XML allows none, so each scanning loop stops there with no check
 * of its own. A large document that is already followed by them is not copied.
 */
export const PADDING = 8;

/** Bytes as they were read, before decoding. */
export interface Resource {
  /** Absolute, and final if there were redirects: the base URI of what the bytes name. */
  uri: string;
  bytes: Uint8Array;
  /** The charset parameter that came with the bytes, if any. */
  charset?: string;
}

export interface XmlLimits {
  /** Levels of elements. */
  maxDepth: number;
  /** Bytes that entity references and attribute defaults may add to a document, beyond its own length. */
  maxEntityExpansion: number;
}

export const defaultXmlLimits: XmlLimits = { maxDepth: 10_000, maxEntityExpansion: 16 * 1024 * 1024 };

export interface ParseOptions {
  limits?: XmlLimits;
  /**
   * Reads an external DTD or entity by its absolute URI. Without it, or if it returns nothing, a DTD is skipped
   * and HTML's named entities stand in for it.
   */
  readEntity?: (uri: string) => Resource | undefined;
  /** Whether to fill `DocumentFacts.positions`. */
  positions?: boolean;
  /** Whether to get past namespace errors, lost entities and unknown encodings, as Chromium's XSLT did. */
  browserRules?: boolean;
  onWarning?: (warning: Warning) => void;
}

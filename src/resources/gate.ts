// Every read passes a gate, which decides what a URI means and who may have it.

import type { ReadPurpose } from '../engines/engine.js';
import type { Resource } from '../xml/input.js';

export type Awaitable<T> = T | Promise<T>;

/** What a gate needs to know of the client that it reads for. */
export interface Requester {
  /** The Accept-Language header. */
  readonly language?: string;
  /** Headers for the upstream origin alone, such as `cookie` and `authorization`; absent if there are none. */
  readonly credentials?: Readonly<Record<string, string>>;
}

/** Bytes from elsewhere, with what their Content-Type said. */
export interface Payload {
  bytes: Uint8Array;
  /** In lower case, without parameters. */
  mediaType?: string;
  charset?: string;
}

export interface Content extends Resource, Payload {
  /** A digest of the URI, type and bytes: equal on every replica, and different after any edit. */
  version: string;
  /** Whether it is a file of the operator's. */
  onDisk?: boolean;
}

/** What a read says about who may keep a result that is made from it. */
export interface Sharing {
  /** It was, or may have been, meant for one client. */
  isPrivate: boolean;
  noStore: boolean;
  /** The request headers that it depends on. */
  vary: string[];
}

/** Reads for one request, and gathers what those reads mean for caches. */
export interface Reader {
  readonly sharing: Sharing;
  /** What further reads could make of it, as far as that can be told. */
  readonly worstSharing: Sharing;
  /** Whether any read went to the network. */
  readonly hasFetched: boolean;
  /** Gives nothing for what is missing or hidden; throws an ApplyXsltError for what is refused or fails. */
  read(uri: string, purpose: ReadPurpose): Awaitable<Content | undefined>;
  /** Makes content that is already in hand this request's answer for its URI. */
  adopt(content: Content): void;
}

export interface Gate {
  /** The URI of a source or stylesheet that a request names. */
  locate(reference: string): string;
  /** The URI of what an xml-stylesheet instruction names, or, without a base, the operator. */
  resolve(reference: string, base?: string): string;
  /** How a URI is shown to people. */
  describe(uri: string): string;
  /** Rewrites the URIs in a message as `describe` does. */
  describeAll(text: string): string;
  /** The URI of the shipped stylesheet that shows any XML. */
  readonly defaultStylesheet: string;
  readerFor(requester: Requester): Reader;
  close(): Promise<void>;
}

export function newSharing(): Sharing {
  return { isPrivate: false, noStore: false, vary: [] };
}

export function isJson(mediaType: string | undefined): boolean {
  return mediaType !== undefined && (mediaType === 'application/json' || mediaType.endsWith('+json'));
}

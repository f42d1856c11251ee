// Every read passes a gate, which decides what a URI means and who may have it.

import type { ReadPurpose } from '../engines/engine.js';
import type { Resource } from '../xml/input.js';
import type { Grounds } from './grounds.js';
import type { SheddableCache } from './memory-budget.js';
import type { Headers } from './network/client/message.js';
import type { Restriction } from './network/restriction.js';
import type { Visitor } from './network/visitor.js';
import type { Sharing } from './sharing.js';

export type Awaitable<T> = T | Promise<T>;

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
  /** How its origin keeps it from running as a page. */
  restriction?: Restriction;
}

/** Reads for one request, and gathers what those reads mean for caches. */
export interface Reader {
  readonly sharing: Sharing;
  /** Whether a read could go to the network, where any answer may prove to be private. */
  readonly mayFetch: boolean;
  /** Whether any read went to the network. */
  readonly hasFetched: boolean;
  /** Set it to have a URL reach what a browser's own request would have got. */
  browserRules?: boolean;
  /** Gives nothing for what is missing or hidden; throws an ApplyXsltError for what is refused or fails. */
  read(uri: string, purpose: ReadPurpose): Awaitable<Content | undefined>;
  /** As `Resolver.admitModule`. */
  admitModule?(digest: string, byteLength: number): void;
  /** Reads the request's source, which later reads name as their Referer. */
  readSource(uri: string): Awaitable<Content | undefined>;
  /** Makes a source that is already in hand this request's answer for its URI. `headers` are those it came with. */
  adopt(content: Content, headers?: Headers): void;
}

export interface Gate {
  /** The URI of a source or stylesheet that a request names. */
  locate(reference: string): string;
  /** The URI of what an xml-stylesheet instruction names, or, without a base, the operator. */
  resolve(reference: string, base?: string): string;
  /** As `resolve`, for a stylesheet or a schema that the site's authors name, which may be one in a catalog. */
  resolveCode?(reference: string, base?: string): string;
  /** How a URI is shown to people. */
  describe(uri: string): string;
  /** Rewrites the URIs in a message as `describe` does. */
  describeAll(text: string): string;
  /** The URI of the shipped stylesheet that shows any XML. */
  readonly defaultStylesheet: string;
  /** What it keeps of earlier reads. */
  readonly caches?: readonly SheddableCache[];
  /** The server's own gate notes each read in `grounds`. */
  readerFor(visitor: Visitor, grounds?: Grounds): Reader;
  close(): Promise<void>;
}

export function isJson(mediaType: string | undefined): boolean {
  return mediaType !== undefined && (mediaType === 'application/json' || mediaType.endsWith('+json'));
}

export const FILE_URL_IN_TEXT = /file:\/\/\/[^\s"]*[^\s".,:;)']/g;

export function codeUriOf(gate: Gate, reference: string, base?: string): string {
  return gate.resolveCode?.(reference, base) ?? gate.resolve(reference, base);
}

/** Whether it is a module that someone other than the operator may have written. */
export function isForeignCode(content: Content | undefined, purpose: ReadPurpose): boolean {
  return (purpose === 'module' || purpose === 'saxon-module') && content !== undefined && !content.onDisk;
}

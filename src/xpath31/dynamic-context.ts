// What an evaluation knows of the world (XPath 3.1, §2.1.2). Everything outside comes through the resolver.

import { ApplyXsltError } from '../errors.js';
import { checkUriLength } from '../runtime/limits.js';
import { setImplicitTimezone } from '../xdm/atomic/date-time.js';
import { fail } from '../xdm/errors.js';
import type { Resource, XmlLimits } from '../xml/input.js';
import { nodes, type TreeDocument } from '../xml/tree.js';
import type { DecimalSymbols } from './decimal-symbols.js';
import { isUriReference } from './uris.js';

/** The part of an engine's Resolver that functions use. */
export interface ResourceResolver {
  read(uri: string, purpose: 'text' | 'entity' | 'listing'): Resource | undefined;
  document(uri: string): TreeDocument | undefined;
}

export interface DynamicOptions {
  resolver: ResourceResolver;
  /** For the documents that fn:parse-xml reads. */
  limits?: XmlLimits;
  /** By `local` or `{uri}local`; the unnamed one by the empty string. They are compared by identity. */
  decimalFormats?: ReadonlyMap<string, Partial<DecimalSymbols>>;
  /** The URI that fn:collection reads when it is given none. */
  defaultCollection?: string;
  onTrace?: (text: string) => void;
  /** Called if the result may depend on the clock or on random numbers. */
  onVolatile?: () => void;
}

/** The URL that a reference names, or nothing if it is not a URI or has no base. */
export function urlOf(reference: string, baseUri: string | undefined): URL | undefined {
  checkUriLength(reference);
  checkUriLength(baseUri ?? '');
  if (!isUriReference(reference)) return undefined;
  if (URL.canParse(reference, baseUri)) return new URL(reference, baseUri);
  return URL.canParse(reference) ? new URL(reference) : undefined;
}

const newListings = (): Map<string, string[] | undefined> => new Map();

/** The state of one evaluation. Most need few of its parts, so each is made when first asked for. */
export class DynamicContext {
  private startTime: Date | undefined = undefined;
  private documents: Map<string, TreeDocument | ApplyXsltError | undefined> | undefined = undefined;
  private resources: Map<string, Resource | undefined> | undefined = undefined;
  private states: Map<() => unknown, unknown> | undefined = undefined;

  constructor(readonly dynamicOptions: DynamicOptions) {
    // The machine's, as in Saxon, so that current-date() is the operator's today.
    setImplicitTimezone(0 - new Date().getTimezoneOffset());
  }

  /** One moment for the whole run. */
  get now(): Date {
    this.markVolatile();
    return (this.startTime ??= new Date());
  }

  markVolatile(): void {
    this.dynamicOptions.onVolatile?.();
  }

  trace(text: string): void {
    this.dynamicOptions.onTrace?.(text);
  }

  /** What a family of functions keeps for the length of a run. The function that makes it is also its key. */
  state<T>(make: () => T): T {
    const states = (this.states ??= new Map());
    if (!states.has(make)) states.set(make, make());
    return states.get(make) as T;
  }

  /** Lets fn:doc find a document that the run was handed, such as its source. */
  addDocument(document: TreeDocument, uri = document.facts.uri): void {
    (this.documents ??= new Map()).set(uri, document);
  }

  /**
   * The document at an absolute URI without a fragment: the same tree each time, or nothing if it does not exist.
   * One that is not well-formed is FODC0002. What the resolver refuses is no XPath error, and cannot be caught.
   */
  document(uri: string): TreeDocument | undefined {
    const documents = (this.documents ??= new Map());
    if (!documents.has(uri)) documents.set(uri, this.readDocument(uri));
    const found = documents.get(uri);
    if (!(found instanceof ApplyXsltError)) return found;
    const { line, column } = found.details;
    return fail(
      'FODC0002',
      `"${uri}" is not well-formed at line ${line}, column ${column}. ${found.message}`,
    );
  }

  hasRead(uri: string): boolean {
    return (this.documents?.get(uri) ?? this.resources?.get(uri)) !== undefined;
  }

  /** The bytes at an absolute URI without a fragment: the same each time, or nothing if it does not exist. */
  resource(uri: string): Resource | undefined {
    const resources = (this.resources ??= new Map());
    if (!resources.has(uri)) resources.set(uri, this.dynamicOptions.resolver.read(uri, 'text'));
    return resources.get(uri);
  }

  /** The URIs of a folder's files: the same each time, or nothing if there is no such folder. */
  listing(uri: string): string[] | undefined {
    const listings = this.state(newListings);
    if (!listings.has(uri)) {
      const listing = this.dynamicOptions.resolver.read(uri, 'listing');
      listings.set(uri, listing && Buffer.from(listing.bytes).toString().split('\n').filter(Boolean));
    }
    return listings.get(uri);
  }

  /** Called with each document that is read, before anything sees it. XSLT strips white space here. */
  protected prepareDocument(document: TreeDocument): TreeDocument {
    return document;
  }

  private readDocument(uri: string): TreeDocument | ApplyXsltError | undefined {
    try {
      const read = this.dynamicOptions.resolver.document(uri);
      const document = read && this.prepareDocument(read);
      nodes.pin();
      return document;
    } catch (error) {
      if (error instanceof ApplyXsltError && error.code === 'document-malformed') return error;
      throw error;
    }
  }
}

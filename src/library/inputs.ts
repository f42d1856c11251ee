// From the caller's inputs and resolver to the engines' resources and resolver.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { defaultSiteSettings } from '../resources/settings.js';
import { wrapperKindOf } from '../wrappers/kind.js';
import { pathToFileURL } from 'node:url';
import type { ReadPurpose, Resolver as EngineResolver } from '../engines/engine.js';
import { ApplyXsltError } from '../errors.js';
import { Catalogs } from '../resources/catalogs.js';
import { listFolder } from '../resources/disk/listings.js';
import { findFileAt } from '../resources/gates/local-files.js';
import { parseWithInclusions } from '../transform/xinclude/include.js';
import type { Resource } from '../xml/input.js';
import { parseXml } from '../xml/parse.js';
import { publicIdOfUrn } from '../xml/public-id.js';
import type { TreeDocument } from '../xml/tree.js';
import type { Input, ReadOptions } from './types.js';

export function resourceOf(uri: string, content: string | Uint8Array): Resource {
  // Text is already decoded, whatever its XML declaration says.
  if (typeof content === 'string') return { uri, bytes: Buffer.from(content), charset: 'utf-8' };
  if (content instanceof Uint8Array) return { uri, bytes: content };
  throw new TypeError('XML must be given as a string or a Uint8Array, and a resolver must be synchronous.');
}

/** `label` names the input in errors, unless `baseUrl` names a file. */
export function inputResource(input: string | Uint8Array, label: string, baseUrl: URL | undefined): Resource {
  if (typeof input === 'string' && /^[^<\n]+\.\w+$/.test(input)) {
    throw new TypeError(`A string is taken as XML text. To read "${input}", pass pathToFileURL() of it.`);
  }
  const base = new URL(baseUrl ?? pathToFileURL('./')).href;
  return resourceOf(base.endsWith('/') ? `${base}(${label})` : base, input);
}

/** How a stylesheet or a schema reads. Its runs read as its compilation did, unless they say otherwise. */
export type Reading = Pick<ReadOptions, 'resolver' | 'catalogs'>;

export function withReading(options: ReadOptions, compiled: Reading): ReadOptions {
  const { resolver = compiled.resolver, catalogs = compiled.catalogs } = options;
  return { ...options, resolver, catalogs };
}

/** So that the runs of a stylesheet do not read its catalogs again. */
const catalogsByList = new WeakMap<object, Catalogs>();

function catalogsOf(list: NonNullable<ReadOptions['catalogs']>): Catalogs {
  if (!catalogsByList.has(list)) catalogsByList.set(list, Catalogs.named(list.map(String)));
  return catalogsByList.get(list)!;
}

function readLocally(uri: string, purpose: ReadPurpose): Uint8Array | undefined {
  if (uri.startsWith('file:///')) {
    if (purpose === 'listing') return listFolder(uri, findFileAt)?.content.bytes;
    const found = findFileAt(uri);
    return found?.stats.isFile() ? readFileSync(found.path) : undefined;
  }
  if (purpose === 'entity') return undefined;
  throw new ApplyXsltError('refused', `Only local files are read. To read ${uri}, pass a resolver.`);
}

export class Inputs implements EngineResolver {
  private readonly catalogs?: Catalogs;

  /** `held` are stylesheets that were given as text or bytes, which `document('')` must find. */
  constructor(
    private readonly options: ReadOptions,
    private readonly held: readonly Resource[] = [],
  ) {
    this.catalogs = options.catalogs && catalogsOf(options.catalogs);
  }

  read(uri: string, purpose: ReadPurpose): Resource | undefined {
    const held = purpose === 'listing' ? undefined : this.held.find((resource) => resource.uri === uri);
    if (held !== undefined) return held;
    const mapped = this.catalogs?.lookUp(uri);
    if (mapped === undefined) return this.readUnmapped(uri, purpose);
    // As in libxml2, a file that exists is never replaced.
    const existing = uri.startsWith('file:') ? this.readUnmapped(uri, purpose) : undefined;
    return existing ?? this.readUnmapped(mapped, purpose);
  }

  private readUnmapped(uri: string, purpose: ReadPurpose): Resource | undefined {
    const { resolver } = this.options;
    // A caller's resolver is asked only for the content at a URL.
    if (publicIdOfUrn(uri) !== undefined || (resolver !== undefined && purpose === 'listing'))
      return undefined;
    const content = resolver === undefined ? readLocally(uri, purpose) : resolver(new URL(uri));
    return content === undefined || content === null ? undefined : resourceOf(uri, content);
  }

  document(uri: string): TreeDocument | undefined {
    const resource = this.read(uri, 'text');
    return resource && this.parseResource(resource, true);
  }

  /** A parse for `positions` repeats an earlier one, and so gives no warnings. */
  parseResource(resource: Resource, loadsEntities: boolean, wantsPositions = false): TreeDocument {
    const { xinclude, onWarning } = this.options;
    const read = this.read.bind(this);
    const parse = (one: Resource, positions: boolean): TreeDocument =>
      parseXml(one, {
        readEntity: loadsEntities || one !== resource ? (uri) => read(uri, 'entity') : undefined,
        positions,
        onWarning: positions ? undefined : onWarning,
      });
    return xinclude
      ? parseWithInclusions(resource, { read, parse }, wantsPositions)
      : parse(resource, wantsPositions);
  }

  /** A PDF or a signed file stands for the XML inside. */
  sourceOf(input: Input, label: string): Resource & { sourceNote?: string } {
    const resource =
      input instanceof URL
        ? this.read(input.href, 'text')
        : inputResource(input, label, this.options.baseUrl);
    if (resource === undefined)
      throw new ApplyXsltError('source-not-found', `${input} does not exist.`, { file: String(input) });
    if (wrapperKindOf(resource.bytes) === undefined) return resource;

    // Few programs need the readers, and `transform` cannot wait for an import.
    const { unpack } = createRequire(import.meta.url)(
      '../wrappers/index.js',
    ) as typeof import('../wrappers/index.js');
    return { uri: resource.uri, ...unpack(resource, { maxBytes: defaultSiteSettings.maxDocumentBytes }) };
  }

  /** Text and bytes may come from anyone, so, like a posted document, they load no DTD or external entity. */
  parse(input: Input, label: string): TreeDocument {
    return this.parseResource(this.sourceOf(input, label), input instanceof URL);
  }
}

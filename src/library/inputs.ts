// From the caller's inputs and resolver to the engines' resources and resolver.

import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ReadPurpose, Resolver as EngineResolver } from '../engines/engine.js';
import { ApplyXsltError } from '../errors.js';
import { findOnDisk } from '../resources/disk/folder.js';
import { parseWithInclusions } from '../transform/xinclude/include.js';
import type { Resource } from '../xml/input.js';
import { parseXml } from '../xml/parse.js';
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

function readLocalFile(uri: string, purpose: ReadPurpose): Uint8Array | undefined {
  if (uri.startsWith('file:///')) {
    const found = findOnDisk(fileURLToPath(uri));
    return found?.stats.isFile() ? readFileSync(found.path) : undefined;
  }
  if (purpose === 'entity') return undefined;
  throw new ApplyXsltError('refused', `Only local files are read. To read ${uri}, pass a resolver.`);
}

export class Inputs implements EngineResolver {
  /** `held` are stylesheets that were given as text or bytes, which `document('')` must find. */
  constructor(
    private readonly options: ReadOptions,
    private readonly held: readonly Resource[] = [],
  ) {}

  read(uri: string, purpose: ReadPurpose): Resource | undefined {
    const held = this.held.find((resource) => resource.uri === uri);
    if (held !== undefined) return held;
    const { resolver } = this.options;
    const content = resolver === undefined ? readLocalFile(uri, purpose) : resolver(new URL(uri));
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

  /** Text and bytes may come from anyone, so, like a posted document, they load no DTD or external entity. */
  parse(input: Input, label: string): TreeDocument {
    if (!(input instanceof URL))
      return this.parseResource(inputResource(input, label, this.options.baseUrl), false);
    const document = this.document(input.href);
    if (document !== undefined) return document;
    throw new ApplyXsltError('source-not-found', `${input.href} does not exist.`, { file: input.href });
  }
}

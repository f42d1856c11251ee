import { ApplyXsltError, type Warning } from '../../errors.js';
import { decodeText, looksLikeXml } from '../../xml/decode.js';
import type { Resource } from '../../xml/input.js';
import { parseXml } from '../../xml/parse.js';
import { kindOf, NodeKind, nodes, type TreeDocument, withTrees } from '../../xml/tree.js';
import type { CompileContext, ReadPurpose } from '../engine.js';
import { fingerprintOf, type Reading } from '../shared/readings.js';
import { attributesOf, type ModuleNotes, moduleText, undisguised } from './module-text.js';
import type { ModuleText } from './saxonjs.js';

export function splitFragment(uri: string): [address: string, id: string | undefined] {
  const hash = uri.indexOf('#');
  return hash === -1 ? [uri, undefined] : [uri.slice(0, hash), uri.slice(hash + 1)];
}

function topElement({ root, facts }: TreeDocument, id: string | undefined): number | undefined {
  for (let node = root + 1; node < nodes.end[root]; node++) {
    if (kindOf(node) !== NodeKind.Element) continue;
    if (id === undefined || facts.ids?.get(id) === node - root) return node;
    // Documents seldom have the DTD that would make `id` an ID.
    const value = attributesOf(node).get('id');
    if (value !== undefined && (value === id || encodeURI(value) === id)) return node;
  }
  return undefined;
}

/** The modules of one compilation. Each is read once, so that the compiler and the cache see the same bytes. */
export class Modules {
  readonly notes: ModuleNotes;
  readonly warnings: Warning[] = [];
  /** In the order of first use, and without what only `areUnchanged` asked for. */
  readonly readings = new Map<string, Reading>();
  private readonly resources = new Map<string, Resource | undefined>();
  private readonly texts = new Map<string, ModuleText | undefined>();

  constructor(private readonly context: CompileContext) {
    const staticValues = context.staticParameters;
    this.notes = { places: { files: [], entries: [] }, staticParameters: new Set(), staticValues };
  }

  /** The module as the compiler is to see it, with its base URI. */
  module(uri: string): ModuleText | undefined {
    if (!this.texts.has(uri)) this.texts.set(uri, this.normalize(...splitFragment(undisguised(uri))));
    return this.texts.get(uri);
  }

  /** For the compiler, which also reads whatever a static expression names, and that need not be XML. */
  moduleOrText(uri: string): ModuleText | undefined {
    try {
      return this.module(uri);
    } catch (error) {
      const resource = this.resources.get(`saxon-module ${uri}`);
      const malformed = error instanceof ApplyXsltError && error.code === 'stylesheet-invalid';
      if (!malformed || resource === undefined || looksLikeXml(resource.bytes)) throw error;
      return { uri: resource.uri, text: decodeText(resource) };
    }
  }

  fingerprint(uri: string, purpose: ReadPurpose): string {
    return fingerprintOf(this.fetch(uri, purpose));
  }

  /** It stops at the first difference, since what was read after that may no longer be wanted. */
  areUnchanged(readings: Reading[]): boolean {
    return readings.every(({ uri, purpose, fingerprint }) => this.fingerprint(uri, purpose) === fingerprint);
  }

  private fetch(uri: string, purpose: ReadPurpose): Resource | undefined {
    const key = `${purpose} ${uri}`;
    if (!this.resources.has(key)) this.resources.set(key, this.context.resolver.read(uri, purpose));
    return this.resources.get(key);
  }

  private read(uri: string, purpose: ReadPurpose): Resource | undefined {
    this.readings.set(`${purpose} ${uri}`, { uri, purpose, fingerprint: this.fingerprint(uri, purpose) });
    return this.fetch(uri, purpose);
  }

  private normalize(address: string, id: string | undefined): ModuleText | undefined {
    const resource = this.read(address, 'saxon-module');
    if (resource === undefined) return undefined;
    return withTrees(() => {
      const top = topElement(this.parse(resource), id);
      if (top === undefined) return undefined;
      return {
        uri: resource.uri,
        text: moduleText(top, this.notes, this.context.saxon?.allowJavaScript ?? false),
      };
    });
  }

  private parse(resource: Resource): TreeDocument {
    try {
      return parseXml(resource, {
        limits: this.context.limits,
        positions: true,
        readEntity: (uri) => this.read(uri, 'entity'),
        onWarning: (warning) => this.warnings.push(warning),
      });
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || error.code !== 'document-malformed') throw error;
      throw new ApplyXsltError('stylesheet-invalid', error.message, error.details, { cause: error });
    }
  }
}

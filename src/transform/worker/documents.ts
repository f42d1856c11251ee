import type { Provenance } from '../request.js';
import { LRUCache } from 'lru-cache';
import type { Warning } from '../../errors.js';
import { ENTRY_OVERHEAD } from '../../resources/content.js';
import { type Content, isJson } from '../../resources/gate.js';
import type { ParseOptions } from '../../xml/input.js';
import { parseJson } from '../../xml/json.js';
import { parseXml } from '../../xml/parse.js';
import { DocumentSnapshot } from '../../xml/snapshot.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Outcome, WorkerSettings } from '../pool/protocol.js';
import type { Channel } from './channel.js';

/** A tree takes about this many times the bytes of its text, at most. */
const TREE_GROWTH = 3;

interface Reading extends Pick<ParseOptions, 'browserRules'> {
  onWarning: (warning: Warning) => void;
}

interface Entry {
  snapshot: DocumentSnapshot;
  /** The version of each DTD and entity that it asked for, if there was one. */
  entities: Map<string, string | undefined>;
  warnings: Warning[];
}

/**
 * Parses documents, and keeps their trees by version. A job can only reach a tree by presenting the same bytes, so
 * what one client fetched is of no use to another.
 */
export class DocumentCache {
  private readonly entries?: LRUCache<string, Entry>;
  private readonly used = new Map<string, Entry>();
  private hits = 0;
  private misses = 0;

  constructor(
    private readonly channel: Channel,
    private readonly settings: WorkerSettings,
  ) {
    const { enabled, documentBytes } = settings.cache;
    if (enabled && documentBytes > 0) this.entries = new LRUCache({ maxSize: documentBytes });
  }

  open(content: Content, provenance: Provenance, reading: Reading): TreeDocument {
    const { onWarning, browserRules } = reading;
    const { entries } = this;
    const isKept = entries && provenance !== 'posted' && content.bytes.length * TREE_GROWTH < entries.maxSize;
    if (!isKept) return this.parse(content, provenance, reading);

    const key = browserRules ? `${content.version} ${content.charset}` : content.version;
    const known = entries.get(key);
    if (known !== undefined && this.isCurrent(known)) {
      this.hits++;
      this.used.set(key, known);
      known.warnings.forEach(onWarning);
      return known.snapshot.restore();
    }
    this.misses++;
    const warnings: Warning[] = [];
    const entities: Entry['entities'] = new Map();
    const noting: Reading = { browserRules, onWarning: (warning) => warnings.push(warning) };
    const document = this.parse(content, provenance, noting, entities);
    warnings.forEach(onWarning);
    this.used.set(key, { snapshot: new DocumentSnapshot(document), entities, warnings });
    if (this.used.size > 16) this.weigh();
    return document;
  }

  /** Such a tree is not kept. */
  openWithPositions(content: Content, provenance: Provenance, browserRules?: boolean): TreeDocument {
    return this.parse(content, provenance, { browserRules, onWarning: () => {} }, undefined, true);
  }

  /** Ends a job, and tells how the cache did in it. */
  settle(): Outcome['documents'] {
    const { entries, hits, misses } = this;
    if (entries === undefined || hits + misses === 0) return undefined;
    this.weigh();
    this.hits = this.misses = 0;
    return [hits, misses, entries.calculatedSize];
  }

  /** A run leaves key indexes with a tree, so its size is only known afterwards. */
  private weigh(): void {
    for (const [version, entry] of this.used) {
      // The cache takes a new size only with a new value.
      this.entries!.set(
        version,
        { ...entry },
        { size: Math.ceil(ENTRY_OVERHEAD * 4 + entry.snapshot.byteLength) },
      );
    }
    this.used.clear();
  }

  private isCurrent({ snapshot, entities }: Entry): boolean {
    try {
      return (
        snapshot.isUsable &&
        [...entities].every(([uri, version]) => this.channel.read(uri, 'entity')?.version === version)
      );
    } catch {
      // The parse meets the same failure, and knows whether it is fatal.
      return false;
    }
  }

  private parse(
    content: Content,
    provenance: Provenance,
    reading: Reading,
    entities?: Entry['entities'],
    positions?: boolean,
  ): TreeDocument {
    const { limits } = this.settings;
    if (isJson(content.mediaType)) return parseJson(content, { limits });
    const readEntity = (uri: string): Content | undefined => {
      // The parse may go on past a read that throws.
      entities?.set(uri, undefined);
      const entity = this.channel.read(uri, 'entity');
      entities?.set(uri, entity?.version);
      return entity;
    };
    return parseXml(content, {
      positions,
      limits,
      ...reading,
      readEntity: provenance === 'site' ? readEntity : undefined,
    });
  }
}

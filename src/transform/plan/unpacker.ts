// A source that is a PDF or a signed file stands for the XML inside, which a worker takes out.

import type { OpenSource } from '../request.js';
import { LRUCache } from 'lru-cache';
import { digest, ENTRY_OVERHEAD } from '../../resources/content.js';
import type { Awaitable } from '../../resources/gate.js';
import type { UnpackingLimit } from '../../wrappers/faults.js';
import type { Unpacked } from '../../wrappers/index.js';
import { wrapperKindOf } from '../../wrappers/kind.js';
import type { TransformSettings } from '../settings.js';
import type { Inspector } from './inspector.js';

export class Unpacker {
  /** By the version of the wrapper. */
  readonly known: LRUCache<string, Unpacked>;

  constructor(
    private readonly inspector: Inspector,
    private readonly settings: TransformSettings,
  ) {
    this.known = new LRUCache({
      maxSize: Math.max(1, settings.cache.documentBytes),
      sizeCalculation: ({ bytes }) => ENTRY_OVERHEAD + bytes.length,
    });
  }

  /** Any other source is given back as it is. */
  open(source: OpenSource): Awaitable<OpenSource> {
    return wrapperKindOf(source.content.bytes) === undefined ? source : this.unpack(source);
  }

  private async unpack(source: OpenSource): Promise<OpenSource> {
    const { provenance, content } = source;
    const { uri, version, restriction } = content;
    const isKept = provenance !== 'posted' && this.settings.cache.enabled;
    const unpacked = this.known.get(version) ?? (await this.inspector.unpack(source, this.limitFor(source)));
    if (isKept) this.known.set(version, unpacked);

    const { bytes, sourceNote } = unpacked;
    return {
      content: { uri, bytes, restriction, version: digest(`${version} unpacked`) },
      provenance,
      sourceNote,
    };
  }

  private limitFor({ provenance }: OpenSource): UnpackingLimit {
    const { maxBodyBytes, maxDocumentBytes, maxMemoryBytes } = this.settings.limits;
    const own =
      provenance === 'posted'
        ? { maxBytes: maxBodyBytes, setting: 'limits.body' }
        : { maxBytes: maxDocumentBytes, setting: 'limits.document' };
    return own.maxBytes <= maxMemoryBytes ? own : { maxBytes: maxMemoryBytes, setting: 'limits.memory' };
  }
}

// The documents and stylesheets that an author pastes or uploads. They stay in memory, under names that go into the
// workbench's URL, so a reload repeats the run.

import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import { ENTRY_OVERHEAD } from '../../resources/content.js';
import type { Payload } from '../../resources/gate.js';
import { Child } from '../../transform/pool/child.js';
import { Transformer } from '../../transform/transformer.js';
import { documentOfField, type Field } from '../request/fields.js';
import type { Service } from '../service.js';

const MAX_KEPT = 64;
const JSON_START = /^\s*[[{]/;

export class Scratchpad {
  private readonly kept: LRUCache<string, Payload>;
  private confined?: Transformer;

  constructor(private readonly service: Service) {
    this.kept = new LRUCache({
      max: MAX_KEPT,
      maxSize: 2 * (service.settings.limits.body + ENTRY_OVERHEAD),
      sizeCalculation: ({ bytes }) => ENTRY_OVERHEAD + bytes.length,
    });
  }

  /** Gives its name, or an empty one if none of the fields holds more than white space. */
  keep(...fields: (Field | undefined)[]): string {
    const field = fields.find((each) => each !== undefined && /\S/.test(each.bytes.toString('latin1')));
    if (field === undefined) return '';
    const payload = documentOfField(field);
    if (JSON_START.test(field.bytes.toString('latin1', 0, 100))) payload.mediaType = 'application/json';
    const name = randomUUID();
    this.kept.set(name, payload);
    return name;
  }

  has(name: string): boolean {
    return this.kept.has(name);
  }

  get(name: string): Payload {
    const payload = this.kept.get(name);
    if (payload !== undefined) return payload;
    throw new ApplyXsltError(
      'not-found',
      'What was pasted is no longer kept, as after a restart. Paste it again.',
    );
  }

  /** Whoever reaches the workbench can send a stylesheet, so it runs in a process of its own, as a posted one does. */
  get transformer(): Transformer {
    const { site, transformer, routes } = this.service;
    const { settings } = transformer.machinery;
    this.confined ??= new Transformer(
      site,
      { ...settings, workers: 1, compilesInRunners: true, extensions: undefined, saxon: {} },
      { warden: transformer.warden, startWorker: (worker, listener) => new Child(worker, listener) },
    );
    this.confined.setRoutes(routes);
    return this.confined;
  }

  async close(): Promise<void> {
    await this.confined?.close();
  }
}

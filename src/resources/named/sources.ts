import { ApplyXsltError } from '../../errors.js';
import type { Content } from '../gate.js';
import type { SheddableCache } from '../memory-budget.js';
import { HttpClient } from '../network/http.js';
import type { NamedSourceSettings } from '../settings.js';
import { Databases } from './databases.js';
import { HttpSource } from './http-source.js';
import type { NamedSource, SourceHooks, SourceInputs } from './source.js';
import { SqlSource } from './sql-source.js';

/** The sources that the operator has defined for routes. */
export class NamedSources {
  private readonly client: HttpClient;
  private readonly databases = new Databases();
  private readonly sources = new Map<string, NamedSource>();

  constructor(settings: Record<string, NamedSourceSettings>, hooks: SourceHooks, outboundProxy?: string) {
    this.client = new HttpClient(outboundProxy);
    for (const [name, source] of Object.entries(settings)) {
      const subject = `The source "${name}"`;
      this.sources.set(
        name,
        source.type === 'http'
          ? new HttpSource(subject, source, this.client, hooks)
          : new SqlSource(subject, source, this.databases),
      );
    }
  }

  get caches(): SheddableCache[] {
    return [...this.sources.values()]
      .filter((source) => source instanceof HttpSource)
      .map(({ copies }) => copies);
  }

  inputNamesOf(name: string): readonly string[] {
    return this.sources.get(name)?.inputNames ?? [];
  }

  async read(name: string, inputs: SourceInputs, uri: string): Promise<Content> {
    const source = this.sources.get(name);
    if (source === undefined) {
      throw new ApplyXsltError(
        'internal',
        `A route names the source "${name}", which was not defined at the start.`,
      );
    }
    return source.read(inputs, uri);
  }

  async close(): Promise<void> {
    this.client.close();
    await this.databases.close();
  }
}

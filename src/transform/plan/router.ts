// Finds a request's route and opens its source. Each may decide the other.

import type { Awaitable, Gate } from '../../resources/gate.js';
import type { OpenSource, Source } from '../request.js';
import { type RouteMatch, RouteTable } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import type { Transformation } from '../transformation.js';
import type { Inspector } from './inspector.js';
import { gatherInputs, type Inputs } from './parameters.js';
import type { Prologs } from './prologs.js';
import { type SourceOpener, withoutFragment } from './sources.js';

export interface Routed {
  match?: RouteMatch;
  source?: OpenSource;
}

export class Router {
  table: RouteTable;
  /** The values of the setting `parameters`. */
  readonly configured: Inputs;
  private readonly defaultSource?: Source;

  constructor(
    private readonly gate: Gate,
    private readonly sources: SourceOpener,
    private readonly prologs: Prologs,
    private readonly inspector: Inspector,
    { routes, parameters, defaultSource }: TransformSettings,
  ) {
    this.table = new RouteTable(routes);
    this.configured = new Map(Object.entries(parameters));
    if (defaultSource !== undefined) this.defaultSource = { kind: 'reference', reference: defaultSource };
  }

  /** Gives nothing if, at a document's own URL, the client is to get the original. */
  async route(transformation: Transformation): Promise<Routed | undefined> {
    const { request, record, reader } = transformation;
    const atOwnUrl = request.entry === 'own-url';
    const given = request.source ?? (atOwnUrl ? undefined : this.defaultSource);
    const uri = given === undefined || given.kind === 'posted' ? undefined : this.uriOf(given);
    let opened: OpenSource | undefined;

    const table = request.wantsPdfRoute ? this.table.forPdf : this.table;
    if (table.routes.length > 0) {
      const path = request.path ?? (uri && this.gate.describe(uri).split('?', 1)[0]);
      const candidates = table.candidates(path, request.client, atOwnUrl, record.vary);
      let tested: { source: OpenSource; passed: string[] } | undefined;
      for (const match of candidates) {
        const { route } = match;
        const hasOwnSource = route.source !== undefined && given?.kind !== 'posted';
        if (!hasOwnSource && given === undefined && atOwnUrl) continue;
        const source = hasOwnSource
          ? await this.sources.ofRoute(match, gatherInputs(this.configured, request, match), transformation)
          : (opened ??= await this.open(given, uri, transformation));
        if (route.when?.root && !(await this.prologs.suits(route, source, reader))) continue;
        const test = route.when?.test;
        if (test === undefined) return { match, source };
        if (source === undefined) continue;
        if (tested?.source !== source) {
          // One parse answers for all the routes.
          const tests = candidates.flatMap((candidate) => candidate.route.when?.test ?? []);
          tested = { source, passed: await this.inspector.passedTests(source, tests, reader) };
        }
        if (tested.passed.includes(test)) return { match, source };
      }
    }
    if (request.wantsPdfRoute) return undefined;
    if (atOwnUrl && (given === undefined || !request.client.isNavigating)) return undefined;
    return { source: opened ?? (await this.open(given, uri, transformation)) };
  }

  private uriOf(source: Source & { reference: string }): string {
    const { gate } = this;
    return withoutFragment(
      source === this.defaultSource ? gate.resolve(source.reference) : gate.locate(source.reference),
    );
  }

  private open(
    source: Source | undefined,
    uri: string | undefined,
    transformation: Transformation,
  ): Awaitable<OpenSource | undefined> {
    if (source?.kind === 'reference')
      return this.sources.read(uri!, transformation, transformation.request.entry !== 'own-url');
    return source?.kind === 'fetched'
      ? this.sources.fetched(uri!, source, transformation)
      : source && this.sources.posted(source);
  }
}

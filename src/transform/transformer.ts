// The way in: a request is planned, its stylesheets are compiled, and its result is found or made.

import { Readable } from 'node:stream';
import { explainSourceless } from '../engines/initial-template.js';
import { ApplyXsltError, recoveryFrom, type Warning } from '../errors.js';
import type { Gate, Reader } from '../resources/gate.js';
import { OverlaidReader } from '../resources/gates/overlaid-reader.js';
import { halve } from '../resources/memory-budget.js';
import type { SourceHooks } from '../resources/named/source.js';
import { NamedSources } from '../resources/named/sources.js';
import { overrulesBrowser } from '../xml/serialize/output.js';
import { authorshipOf, clientsPartIn, restrictionsOfData, restrictionsOfModules } from './authorship.js';
import { HeldBytes } from './held-bytes.js';
import { FontFolders } from './pdf/fonts.js';
import { heldLengthOf, Inspector } from './plan/inspector.js';
import { clientParameters, declaredParameters } from './plan/parameters.js';
import { NO_SOURCE, Planner, type RequestPlan } from './plan/planner.js';
import { Prologs } from './plan/prologs.js';
import { Router } from './plan/router.js';
import { isWorthAnotherRun, type SecondChance, secondChances } from './plan/second-chances.js';
import { SourceOpener } from './plan/sources.js';
import { Unpacker } from './plan/unpacker.js';
import type { Pool } from './pool/pool.js';
import type { CompileJob } from './pool/protocol.js';
import type { Warden } from './pool/warden.js';
import { Presenter } from './presenter.js';
import {
  type Client,
  RequestRecord,
  type Statistics,
  type TransformRequest,
  type TransformResult,
} from './request.js';
import { readsNothing, ResultCache } from './result-cache.js';
import { type Route, RouteTable } from './routes.js';
import type { TransformSettings } from './settings.js';
import { SteeredReads } from './steered-reads.js';
import { type PreparedStep, Stylesheets } from './stylesheets.js';
import type { Transformation } from './transformation.js';
import { type WorkerOptions, Workers } from './workers.js';

export interface TransformerOptions extends WorkerOptions {
  /** Called once for each distinct warning that a version of a stylesheet gives rise to. */
  onWarning?: (warning: Warning) => void;
}

/** What routes make of a request at a document's own URL, before anything is read. */
export interface Routing {
  /** A route supplies the document itself. */
  hasSource: boolean;
  /** A route may match, depending on the document. */
  hasRoute: boolean;
  /** Such a route has schemas. */
  mayValidate: boolean;
  /** If false, the client gets the original bytes, whatever they are. */
  mayApply: boolean;
  vary: Set<string>;
}

/** The parts on which other work than one transformation is built, such as a check by KoSIT's scenarios. */
export interface Machinery {
  settings: TransformSettings;
  runners: Pool;
  held: HeldBytes;
  sources: SourceOpener;
  presenter: Presenter;
  /** Finds or compiles a stylesheet or a schema. */
  stepFor(job: CompileJob, compilation: Compilation): Promise<PreparedStep>;
}

type Compilation = Omit<Transformation, 'request'>;

export class Transformer {
  readonly machinery: Machinery;
  private readonly workers: Workers;
  private readonly held: HeldBytes;
  private readonly presenter: Presenter;
  private readonly named: NamedSources;
  private readonly router: Router;
  private readonly planner: Planner;
  private readonly stylesheets: Stylesheets;
  private readonly results: ResultCache;
  private readonly fonts?: FontFolders;

  constructor(
    private readonly gate: Gate,
    settings: TransformSettings,
    options: TransformerOptions = {},
  ) {
    this.workers = new Workers(settings, options);
    const { runners, compilers, warden } = this.workers;
    this.held = new HeldBytes(settings.limits.maxQueueBytes, warden.budget);
    this.presenter = new Presenter(gate, options.onWarning);

    const inspector = new Inspector(runners, this.held, settings.timeout);
    const prologs = new Prologs(inspector);
    const hooks: SourceHooks = {
      checkWellFormed: (content) => inspector.checkWellFormed(content),
      onWarning: (message) => options.onWarning?.({ message }),
    };
    this.named = new NamedSources(settings.sources, hooks, settings.outboundProxy);
    const unpacker = new Unpacker(inspector, settings);
    const sources = new SourceOpener(gate, this.named, unpacker);
    this.router = new Router(gate, sources, prologs, inspector, settings);
    this.planner = new Planner(gate, this.router, prologs, settings);

    this.stylesheets = new Stylesheets(compilers, settings);
    this.results = new ResultCache(runners, this.presenter, settings);
    if (settings.pdf.fonts.length > 0) this.fonts = new FontFolders(settings.pdf.fonts);
    const caches = [
      this.results.cache.variants,
      this.stylesheets.cache.variants,
      unpacker.known,
      ...(this.fonts ? [this.fonts.folders.files.entries] : []),
      ...this.named.caches,
      ...(gate.caches ?? []),
    ];
    warden.budget.join({ outsideBytes: 0, relieve: () => caches.forEach(halve) });

    const { held, presenter } = this;
    const stepFor = this.stepFor.bind(this);
    this.machinery = { settings, runners, held, sources, presenter, stepFor };
  }

  /** For whatever else in the server takes memory. */
  get warden(): Warden {
    return this.workers.warden;
  }

  /** Gives nothing if, at a document's own URL, there is nothing to apply. Fails only with an ApplyXsltError. */
  async transform(
    request: TransformRequest,
    record = new RequestRecord(),
  ): Promise<TransformResult | undefined> {
    const startedAt = performance.now();
    const transformation: Transformation = {
      request,
      record,
      reader: this.readerFor(request),
      reads: [],
    };
    // V8 puts a function literal that is assigned to a property in the old generation, and the request with it.
    record.dependencies = this.dependenciesOf.bind(this, transformation);
    let plan: RequestPlan | undefined;
    let held = 0;
    try {
      plan = await this.planner.plan(transformation);
      record.timings.read = performance.now() - startedAt;
      if (plan === undefined) return undefined;
      this.held.hold(heldLengthOf(plan.source));
      held = heldLengthOf(plan.source);

      const steps = await this.stepsOf(plan, transformation);
      const chances = secondChances(plan, plan.schemas ? steps.slice(plan.schemas.length) : steps);
      return await (chances.length === 0
        ? this.run(plan, steps, transformation)
        : this.runWithChances(plan, steps, chances, transformation));
    } catch (error) {
      throw this.presenter.error(plan?.isStartGuessed ? explainSourceless(error, NO_SOURCE) : error);
    } finally {
      this.held.release(held);
      for (const header of transformation.reader.sharing.vary) record.vary.add(header);
    }
  }

  routing(path: string, client: Client): Routing {
    const vary = new Set<string>();
    const matches = this.router.table.candidates(path, client, true, vary);
    const hasSource = matches.some(({ route }) => route.source !== undefined);
    const hasRoute = matches.length > 0;
    const mayValidate = matches.some(({ route }) => (route.validate?.length ?? 0) > 0);
    return { hasSource, hasRoute, mayValidate, mayApply: hasRoute || client.isNavigating === true, vary };
  }

  setRoutes(routes: readonly Route[]): void {
    this.router.table = new RouteTable(routes);
  }

  /** Starts the workers and compiles the stylesheets that the settings name. Gives the errors of those that fail. */
  async preload(): Promise<ApplyXsltError[]> {
    this.workers.fill();
    const errors = new Map<string, ApplyXsltError>();
    const note = (cause: unknown): void => {
      const error = this.presenter.error(cause);
      errors.set(`${error.details.file} ${error.message}`, error);
    };
    const compileNext = async (jobs: CompileJob[]): Promise<void> => {
      for (let job = jobs.shift(); job !== undefined; job = jobs.shift()) {
        await this.stepFor(job, {
          record: new RequestRecord(),
          reader: this.gate.readerFor({}),
          reads: [],
        }).catch(note);
      }
    };
    try {
      const jobs = this.planner.configuredStylesheets();
      await Promise.all([compileNext(jobs), compileNext(jobs)]);
    } catch (error) {
      note(error);
    }
    return [...errors.values()];
  }

  statistics(): Statistics {
    const { documentBytes, ...pool } = this.workers.runners.statistics;
    const documents = { ...this.results.documentLookUps, bytes: documentBytes };
    const caches = { stylesheets: this.stylesheets.statistics, documents, results: this.results.statistics };
    return { ...pool, queuedBytes: this.held.total, caches };
  }

  /** Ends the workers, and with them any transformation that is under way. The gate stays open. */
  async close(): Promise<void> {
    await Promise.all([this.workers.close(), this.named.close()]);
  }

  private readerFor({ client, scratch, grounds }: TransformRequest): Reader {
    const own = this.gate.readerFor(client, grounds);
    const reader = this.fonts === undefined ? own : this.fonts.addTo(own, grounds);
    if (scratch === undefined) return reader;
    return new OverlaidReader(reader, (uri, purpose) => {
      if (uri !== scratch.uri) return reader.read(uri, purpose);
      if (purpose !== 'saxon-module') return scratch;
      throw new ApplyXsltError(
        'refused',
        'The saxon engine can run JavaScript, so it runs only stylesheets in files.',
      );
    });
  }

  private async run(
    plan: RequestPlan,
    steps: PreparedStep[],
    transformation: Transformation,
  ): Promise<TransformResult> {
    const { request, record, reader, reads } = transformation;
    const parameters = declaredParameters(plan.inputs, steps);
    if (steps.some(({ knowsClient }) => knowsClient) && !request.client.isAnonymous) {
      reader.sharing.isPrivate = true;
      parameters.push(...(await clientParameters(request.client, steps)));
    }
    if (parameters.length > 0) plan = { ...plan, options: { ...plan.options, parameters } };
    record.hasBrowserType = plan.options.browserRules === true && !overrulesBrowser(plan.options.output);

    const { hasOddValue, maySteerReads } = clientsPartIn(transformation, plan, this.router.configured);
    const mayReadUploads = maySteerReads && reader.mayFetch && !readsNothing(plan, steps);
    const steered = (transformation.steered = mayReadUploads ? new SteeredReads() : undefined);
    const readsBefore = reads.length;
    const result = await this.results.obtain(transformation, plan, steps);

    if (steered !== undefined && result.body instanceof Readable) {
      record.authorship = authorshipOf(transformation, plan, hasOddValue, steered.restrictions);
      steered.guard(result.body, record.authorship);
    } else {
      // The result may be from the cache, where only the list of its reads remains.
      const read = mayReadUploads ? await restrictionsOfData(reads.slice(readsBefore).flat(), reader) : [];
      record.authorship = authorshipOf(transformation, plan, hasOddValue, read);
    }
    return result;
  }

  /** If every plan fails, the error is the first one's. */
  private async runWithChances(
    first: RequestPlan,
    steps: PreparedStep[],
    chances: SecondChance[],
    transformation: Transformation,
  ): Promise<TransformResult> {
    const { record } = transformation;
    try {
      return await this.run({ ...first, isHeldBack: true }, steps, transformation);
    } catch (error) {
      if (!isWorthAnotherRun(error)) throw error;
      const { engines, warnings } = record;
      for (const { plan, change } of chances) {
        Object.assign(record, { engines: [], warnings: [] });
        try {
          const otherSteps = await this.stepsOf(plan, transformation);
          const result = await this.run({ ...plan, isHeldBack: true }, otherSteps, transformation);
          record.warnings = [
            ...this.presenter.warnings([recoveryFrom(error, change)], steps),
            ...record.warnings,
          ];
          return result;
        } catch (another) {
          if (!isWorthAnotherRun(another)) break;
        }
      }
      Object.assign(record, { engines, warnings });
      throw error;
    }
  }

  private async stepsOf(
    { schemas, stylesheets }: RequestPlan,
    transformation: Transformation,
  ): Promise<PreparedStep[]> {
    const steps: PreparedStep[] = [];
    for (const job of schemas ?? []) steps.push(await this.stepFor(job, transformation));
    for (const job of stylesheets) steps.push(await this.stepFor(job, transformation));
    return steps;
  }

  private async stepFor(job: CompileJob, transformation: Compilation): Promise<PreparedStep> {
    const { reader, record, reads } = transformation;
    let step = await this.stylesheets.find(job, reader);
    if (step === undefined) {
      const startedAt = performance.now();
      // A worker takes about as long to start as a first compilation takes.
      this.workers.runners.fill(1);
      step = await this.stylesheets.compile(job, reader);
      record.timings.compile = (record.timings.compile ?? 0) + performance.now() - startedAt;
    }
    reads.push(step.dependencies);
    if (reader.hasFetched) {
      transformation.restrictions ??= [];
      transformation.restrictions.push(...(await restrictionsOfModules(step.dependencies, reader)));
    }
    if ('error' in step) throw step.error;
    const { engine } = step.compiled;
    if (engine !== undefined && (!job.isSchema || record.reason === 'report')) record.engines.push(engine);
    step.warnings ??= this.presenter.warnings(step.compiled.warnings, [step]);
    if (step.warnings.length > 0) record.warnings = [...record.warnings, ...step.warnings];
    return step;
  }

  private dependenciesOf({ sourceUri, reads }: Transformation): string[] {
    const uris = [sourceUri ?? [], ...reads.map((list) => list.map(({ uri }) => uri))].flat();
    return [...new Set(uris.map((uri) => this.gate.describe(uri)))];
  }
}

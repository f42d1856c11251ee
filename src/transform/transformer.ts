// The way in: a request is planned, its stylesheets are compiled, and its result is found or made.

import { type ApplyXsltError, fromPortableError, recoveryFrom } from '../errors.js';
import type { Content, Gate } from '../resources/gate.js';
import { NamedSources } from '../resources/named/sources.js';
import { MIB, withinMemoryLimit } from '../resources/settings.js';
import { overrulesBrowser } from '../xml/serialize/output.js';
import { authorshipOf, restrictionsOf } from './authorship.js';
import { clientParameters, declaredParameters } from './plan/parameters.js';
import { type RequestPlan, Planner } from './plan/planner.js';
import { isWorthAnotherRun, type SecondChance, secondChances } from './plan/second-chances.js';
import { type OpenSource, SourceOpener } from './plan/sources.js';
import { usableCores } from './pool/cpu-quota.js';
import { Pool } from './pool/pool.js';
import type { CompileJob } from './pool/protocol.js';
import { overloaded } from './pool/task.js';
import { Presenter } from './presenter.js';
import {
  type Client,
  RequestRecord,
  type Statistics,
  type TransformerHooks,
  type TransformRequest,
  type TransformResult,
} from './request.js';
import { ResultCache } from './result-cache.js';
import { type Route, RouteTable } from './routes.js';
import type { TransformSettings } from './settings.js';
import { type PreparedStep, Stylesheets } from './stylesheets.js';
import type { Transformation } from './transformation.js';

/** Enough that a few slow compilations leave room for a quick one. */
const COMPILE_WORKERS = 4;
const MAX_COMPILE_QUEUE = 256;

/** Of a container's memory. The rest is for what jobs take between two looks at them. */
const PROCESS_SHARE = 3 / 4;

/** A container may have little memory and no CPU quota, on a host with many cores. */
function defaultWorkers(): number {
  return Math.min(usableCores(), Math.ceil(withinMemoryLimit(Infinity, 1) / (256 * MIB)));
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

export class Transformer {
  private readonly runners: Pool;
  private readonly compilers: Pool;
  private readonly presenter: Presenter;
  private readonly named: NamedSources;
  private readonly planner: Planner;
  private readonly stylesheets: Stylesheets;
  private readonly results: ResultCache;
  private heldBytes = 0;

  constructor(
    private readonly gate: Gate,
    private readonly settings: TransformSettings,
    hooks: TransformerHooks = {},
  ) {
    const { limits, cache, saxon, queueTimeout, compileTimeout, workers = defaultWorkers() } = settings;
    const shared = {
      worker: { limits, cache, saxon },
      maxProcessBytes: withinMemoryLimit(Infinity, PROCESS_SHARE),
      onRestart: hooks.onWorkerRestart,
    };
    this.runners = new Pool({
      ...shared,
      size: workers,
      idleSize: workers,
      maxQueue: limits.maxQueue,
      queueTimeout,
    });
    if (settings.isSingleUse) this.runners.fill();
    this.compilers = settings.isSingleUse
      ? this.runners
      : new Pool({
          ...shared,
          size: COMPILE_WORKERS,
          idleSize: 1,
          maxQueue: MAX_COMPILE_QUEUE,
          queueTimeout: Math.max(compileTimeout, queueTimeout),
        });
    this.presenter = new Presenter(gate, hooks.onWarning);
    this.named = new NamedSources(
      settings.sources,
      {
        checkWellFormed: (content) => this.checkWellFormed(content),
        onWarning: (message) => hooks.onWarning?.({ message }),
      },
      settings.outboundProxy,
    );
    this.planner = new Planner(gate, new SourceOpener(gate, this.named), settings, (...test) =>
      this.passedTests(...test),
    );
    this.stylesheets = new Stylesheets(this.compilers, settings);
    this.results = new ResultCache(this.runners, this.presenter, settings);
  }

  /** Gives nothing if, at a document's own URL, there is nothing to apply. Fails only with an ApplyXsltError. */
  async transform(
    request: TransformRequest,
    report = new RequestRecord(),
  ): Promise<TransformResult | undefined> {
    const startedAt = performance.now();
    const transformation: Transformation = {
      request,
      report,
      reader: this.gate.readerFor(request.client),
      reads: [],
    };
    // V8 puts a function literal that is assigned to a property in the old generation, and the request with it.
    report.dependencies = this.dependenciesOf.bind(this, transformation);
    let held = 0;
    try {
      const plan = await this.planner.plan(transformation);
      report.timings.read = performance.now() - startedAt;
      if (plan === undefined) return undefined;
      held = this.hold(plan);

      const steps = await this.stepsOf(plan, transformation);
      const chances = secondChances(plan, plan.schemas ? steps.slice(plan.schemas.length) : steps);
      const result = await (chances.length === 0
        ? this.run(plan, steps, transformation)
        : this.runWithChances(plan, steps, chances, transformation));
      report.readsOnlyFiles =
        !transformation.reader.hasFetched && (plan.source?.content.onDisk ?? !plan.source);
      return result;
    } catch (error) {
      throw this.presenter.error(error);
    } finally {
      this.heldBytes -= held;
      for (const header of transformation.reader.sharing.vary) report.vary.add(header);
    }
  }

  routing(path: string, client: Client): Routing {
    const vary = new Set<string>();
    const matches = this.planner.routes.candidates(path, client, true, vary);
    const hasSource = matches.some(({ route }) => route.source !== undefined);
    const hasRoute = matches.length > 0;
    const mayValidate = matches.some(({ route }) => (route.validate?.length ?? 0) > 0);
    return { hasSource, hasRoute, mayValidate, mayApply: hasRoute || client.isNavigating === true, vary };
  }

  setRoutes(routes: readonly Route[]): void {
    this.planner.routes = new RouteTable(routes);
  }

  /** Starts the workers and compiles the stylesheets that the settings name. Gives the errors of those that fail. */
  async preload(): Promise<ApplyXsltError[]> {
    this.runners.fill();
    this.compilers.fill();
    const errors = new Map<string, ApplyXsltError>();
    const note = (cause: unknown): void => {
      const error = this.presenter.error(cause);
      errors.set(`${error.details.file} ${error.message}`, error);
    };
    const request: TransformRequest = { entry: 'transform', client: {} };
    const compileNext = async (jobs: CompileJob[]): Promise<void> => {
      for (let job = jobs.shift(); job !== undefined; job = jobs.shift()) {
        await this.stepFor(job, {
          request,
          report: new RequestRecord(),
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
    const { documentBytes, ...pool } = this.runners.statistics;
    const documents = { ...this.results.documentLookUps, bytes: documentBytes };
    const caches = { stylesheets: this.stylesheets.statistics, documents, results: this.results.statistics };
    return { ...pool, queuedBytes: this.heldBytes, caches };
  }

  /** Ends the workers, and with them any transformation that is under way. The gate stays open. */
  async close(): Promise<void> {
    await Promise.all([this.runners.close(), this.compilers.close(), this.named.close()]);
  }

  /** Counts a source toward the bound on waiting bytes. Files are not counted, as all requests share them. */
  private hold({ source }: Pick<RequestPlan, 'source'>): number {
    const length = source === undefined || source.content.onDisk ? 0 : source.content.bytes.length;
    if (length > 0 && this.heldBytes > 0 && this.heldBytes + length > this.settings.limits.maxQueueBytes) {
      throw overloaded();
    }
    this.heldBytes += length;
    return length;
  }

  private async run(
    plan: RequestPlan,
    steps: PreparedStep[],
    transformation: Transformation,
  ): Promise<TransformResult> {
    const parameters = declaredParameters(plan.inputs, steps);
    if (steps.some(({ knowsClient }) => knowsClient) && !transformation.request.client.isAnonymous) {
      transformation.reader.sharing.isPrivate = true;
      parameters.push(...(await clientParameters(transformation.request.client, steps)));
    }
    if (parameters.length > 0) plan = { ...plan, options: { ...plan.options, parameters } };
    transformation.report.authorship = authorshipOf(transformation, plan);
    transformation.report.hasBrowserType =
      plan.options.browserRules === true && !overrulesBrowser(plan.options.output);
    return this.results.obtain(transformation, plan, steps);
  }

  /** If every plan fails, the error is the first one's. */
  private async runWithChances(
    first: RequestPlan,
    steps: PreparedStep[],
    chances: SecondChance[],
    transformation: Transformation,
  ): Promise<TransformResult> {
    const { report } = transformation;
    try {
      return await this.run({ ...first, hasSecondChance: true }, steps, transformation);
    } catch (error) {
      if (!isWorthAnotherRun(error)) throw error;
      const { engines, warnings } = report;
      for (const { plan, change } of chances) {
        Object.assign(report, { engines: [], warnings: [] });
        try {
          const otherSteps = await this.stepsOf(plan, transformation);
          const result = await this.run({ ...plan, hasSecondChance: true }, otherSteps, transformation);
          report.warnings = [
            ...this.presenter.warnings([recoveryFrom(error, change)], steps),
            ...report.warnings,
          ];
          return result;
        } catch (another) {
          if (!isWorthAnotherRun(another)) break;
        }
      }
      Object.assign(report, { engines, warnings });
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

  private async stepFor(job: CompileJob, transformation: Transformation): Promise<PreparedStep> {
    const { reader, report, reads } = transformation;
    let step = await this.stylesheets.find(job, reader);
    if (step === undefined) {
      const startedAt = performance.now();
      // A worker takes about as long to start as a first compilation takes.
      this.runners.fill(1);
      step = await this.stylesheets.compile(job, reader);
      report.timings.compile = (report.timings.compile ?? 0) + performance.now() - startedAt;
    }
    reads.push(step.dependencies);
    if (reader.hasFetched)
      (transformation.restrictions ??= []).push(...(await restrictionsOf(step, transformation)));
    if ('error' in step) throw step.error;
    const { engine } = step.compiled;
    if (engine !== undefined && (!job.isSchema || report.reason === 'report')) report.engines.push(engine);
    step.warnings ??= this.presenter.warnings(step.compiled.warnings, [step]);
    if (step.warnings.length > 0) report.warnings = [...report.warnings, ...step.warnings];
    return step;
  }

  private dependenciesOf({ sourceUri, reads }: Transformation): string[] {
    const uris = [sourceUri ?? [], ...reads.map((list) => list.map(({ uri }) => uri))].flat();
    return [...new Set(uris.map((uri) => this.gate.describe(uri)))];
  }

  private async passedTests(
    source: OpenSource,
    tests: string[],
    { reader }: Transformation,
  ): Promise<string[]> {
    const { content, provenance } = source;
    const held = this.hold({ source });
    try {
      const { error, bytes } = await this.runners.run({
        job: {
          kind: 'run',
          source: content,
          provenance,
          tests,
          steps: [],
          wholeBelow: Number.MAX_SAFE_INTEGER,
        },
        timeout: this.settings.timeout,
        isAbandoned: false,
        onQuestion: (question) =>
          question.kind === 'read' ? reader.read(question.uri, question.purpose) : content,
      });
      if (error !== undefined) throw fromPortableError(error);
      return JSON.parse(Buffer.from(bytes!).toString()) as string[];
    } finally {
      this.heldBytes -= held;
    }
  }

  private async checkWellFormed(source: Content): Promise<void> {
    const { error } = await this.runners.run({
      job: { kind: 'run', source, provenance: 'named', selections: ['true()'], steps: [] },
      timeout: this.settings.timeout,
      isAbandoned: false,
      onQuestion: () => undefined,
    });
    if (error !== undefined) throw fromPortableError(error);
  }
}

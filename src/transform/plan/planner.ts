// From a request to a plan: which route, which source, which stylesheets, with which options.

import { ApplyXsltError } from '../../errors.js';
import type { Awaitable, Gate } from '../../resources/gate.js';
import { isDataUrl } from '../../resources/gates/data-url.js';
import { parseValidMediaType } from '../../resources/network/http.js';
import { outputEncoding } from '../../xml/serialize/encoding.js';
import type { OutputProperties } from '../../xml/serialize/output.js';
import type { CompileJob, RunChoices } from '../pool/protocol.js';
import type { Reason, Source, TransformRequest } from '../request.js';
import { type Route, type RouteMatch, RouteTable, suitsRoot } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import type { Transformation } from '../transformation.js';
import { isLeftToRobot, standsInForBrowser, withRulesOnly } from './browser-rules.js';
import { chooseAlternate, chooseInstructions } from './instructions.js';
import { gatherInputs, type Inputs, letsThrough } from './parameters.js';
import { fillReference, type OpenSource, type SourceOpener, withoutFragment } from './sources.js';
import { planValidation } from './validation.js';

export interface RequestPlan {
  source?: OpenSource;
  schemas?: CompileJob[];
  stylesheets: CompileJob[];
  inputs: Inputs;
  /** Only under the browser's rules. */
  inputsWithoutQuery?: Inputs;
  /** Another plan takes over if this one fails, so nothing should be sent early. */
  hasSecondChance?: boolean;
  /** Without the parameters, which depend on what the stylesheets declare. */
  options: RunChoices;
  /** Seconds. */
  timeout: number;
}

interface Routed {
  match?: RouteMatch;
  source?: OpenSource;
}

/** Gives those of the XPath tests that a source passes. */
type Tester = (source: OpenSource, tests: string[], transformation: Transformation) => Promise<string[]>;

interface Choice {
  reason: Reason;
  explanation: string;
  /** The URIs of each step. */
  steps: string[][];
}

const REPORT_ALONE: Choice = {
  reason: 'report',
  explanation: 'The report of the validation is returned.',
  steps: [],
};

export class Planner {
  routes: RouteTable;
  private readonly staticParameters?: Record<string, string>;
  private readonly configured: Inputs;
  private readonly defaultSource?: Source;

  constructor(
    private readonly gate: Gate,
    private readonly sources: SourceOpener,
    private readonly settings: TransformSettings,
    private readonly passedTests: Tester,
  ) {
    const { routes, parameters, defaultSource } = settings;
    this.routes = new RouteTable(routes);
    if (Object.keys(settings.staticParameters).length > 0) this.staticParameters = settings.staticParameters;
    this.configured = new Map(Object.entries(parameters));
    if (defaultSource !== undefined) this.defaultSource = { kind: 'reference', reference: defaultSource };
  }

  /** Gives nothing if, at a document's own URL, there is nothing to apply. */
  async plan(transformation: Transformation): Promise<RequestPlan | undefined> {
    const { request, report } = transformation;
    const routed = await this.route(transformation);
    if (routed === undefined) return undefined;
    const { source } = routed;
    const match = request.isInstructionOnly ? routed.match && withRulesOnly(routed.match) : routed.match;
    const atOwnUrl = request.entry === 'own-url';
    if (atOwnUrl && isLeftToRobot(this.sources.prologOf(source), match?.route, transformation))
      return undefined;
    report.route = match?.route;

    const validation = planValidation(request, { match, source }, this.gate, this.settings);
    const reportAlone = validation?.choices.report && REPORT_ALONE;
    const isOptional = atOwnUrl && (match === undefined || request.isInstructionOnly) && !reportAlone;
    const instructed = isOptional ? this.instructed(source, transformation) : undefined;
    if (isOptional && instructed === undefined) return undefined;

    const options = this.optionsOf(request, match);
    const isSourceless = match?.route.source !== undefined || options.template !== undefined;
    if (source === undefined && (!isSourceless || validation !== undefined)) {
      throw new ApplyXsltError('no-source', 'There is no source: give a path, a URL parameter or a body.');
    }
    const choice =
      reportAlone ??
      this.demanded(request, match, options) ??
      instructed ??
      this.instructed(source, transformation) ??
      this.fallback(request, match);
    if (choice === undefined) return undefined;
    if (choice.steps.length === 0 && request.select !== undefined && options.output !== undefined) {
      // The client chose this text, so the type and method that the operator meant for pages do not apply.
      delete options.output.mediaType;
      delete options.output.method;
    }
    if (validation !== undefined) {
      options.validation = validation.choices;
      report.validation = { schemas: validation.choices.names, format: validation.choices.report };
    }
    report.reason = choice.reason;
    report.explanation = choice.explanation;
    report.stylesheets = choice.steps.flat().map((uri) => this.gate.describe(uri));

    const fromInstruction = choice.reason === 'instruction';
    const browserRules = fromInstruction && standsInForBrowser(request, source);
    if (browserRules) options.browserRules = true;
    else if (atOwnUrl) options.sortsLikeBrowser = true;
    // Only a browser's way of reading reaches a data: URL, so a document that names one has it everywhere.
    transformation.reader.browserRules = browserRules || (fromInstruction && choice.steps[0].some(isDataUrl));

    const { timeout, selectTimeout } = this.settings;
    return {
      source,
      schemas: validation?.uris.map((uri) => this.schemaJobFor(uri, match?.route)),
      stylesheets: choice.steps.map((uris) => ({
        ...this.jobFor(uris, fromInstruction, match?.route),
        browserRules,
        laterEngine: request.laterEngine,
      })),
      inputs: gatherInputs(this.configured, request, match),
      inputsWithoutQuery: browserRules ? gatherInputs(this.configured, {}, match) : undefined,
      options,
      timeout: request.select === undefined ? timeout : Math.min(timeout, selectTimeout),
    };
  }

  /** The stylesheets and schemas that the settings name outright. */
  configuredStylesheets(): CompileJob[] {
    const { defaultStylesheet, preload } = this.settings;
    const jobsFor = (references: string[], route?: Route): CompileJob[] =>
      references.map((reference) => this.jobFor([this.gate.resolve(reference)], false, route));
    const isFixed = (reference: string): boolean => !reference.includes('{');
    return [
      ...jobsFor(defaultStylesheet === undefined ? preload : [defaultStylesheet, ...preload]),
      ...this.routes.routes.flatMap((route) => jobsFor(route.stylesheets?.filter(isFixed) ?? [], route)),
      ...this.routes.routes.flatMap((route) =>
        (route.validate?.filter(isFixed) ?? []).map((reference) =>
          this.schemaJobFor(this.gate.resolve(reference), route),
        ),
      ),
    ];
  }

  private jobFor(uris: string[], fromInstruction: boolean, route: Route | undefined): CompileJob {
    const engine = route?.engine ?? this.settings.engine;
    const staticParameters = route?.staticParameters
      ? { ...this.staticParameters, ...route.staticParameters }
      : this.staticParameters;
    return { kind: 'compile', uris, fromInstruction, engine, staticParameters };
  }

  private schemaJobFor(uri: string, route: Route | undefined): CompileJob {
    return { ...this.jobFor([uri], false, route), staticParameters: undefined, isSchema: true };
  }

  /** Finds the route and opens the source. Each may decide the other. */
  private async route(transformation: Transformation): Promise<Routed | undefined> {
    const { request, report } = transformation;
    const atOwnUrl = request.entry === 'own-url';
    const given = request.source ?? (atOwnUrl ? undefined : this.defaultSource);
    const uri = given === undefined || given.kind === 'posted' ? undefined : this.uriOf(given);
    let opened: OpenSource | undefined;

    if (this.routes.routes.length > 0) {
      const path = request.path ?? (uri && this.gate.describe(uri).split('?', 1)[0]);
      const candidates = this.routes.candidates(path, request.client, atOwnUrl, report.vary);
      let tested: { source: OpenSource; passed: string[] } | undefined;
      for (const match of candidates) {
        const { route } = match;
        const hasOwnSource = route.source !== undefined && given?.kind !== 'posted';
        if (!hasOwnSource && given === undefined && atOwnUrl) continue;
        const source = hasOwnSource
          ? await this.sources.ofRoute(match, gatherInputs(this.configured, request, match), transformation)
          : (opened ??= await this.open(given, uri, transformation));
        if (route.when?.root && !suitsRoot(route, this.sources.prologOf(source).rootElement)) continue;
        const test = route.when?.test;
        if (test === undefined) return { match, source };
        if (source === undefined) continue;
        if (tested?.source !== source) {
          // One parse answers for all the routes.
          const tests = candidates.flatMap((candidate) => candidate.route.when?.test ?? []);
          tested = { source, passed: await this.passedTests(source, tests, transformation) };
        }
        if (tested.passed.includes(test)) return { match, source };
      }
    }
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
    if (source?.kind === 'reference') return this.sources.read(uri!, transformation);
    return source?.kind === 'fetched'
      ? this.sources.fetched(uri!, source, transformation)
      : source && this.sources.posted(source);
  }

  /** What the request or its route asks for, which beats the document's own wish. */
  private demanded(
    request: TransformRequest,
    match: RouteMatch | undefined,
    options: RunChoices,
  ): Choice | undefined {
    const { stylesheets } = request;
    if (stylesheets?.length) {
      const { allowXslUrl, limits } = this.settings;
      if (!(match?.route.allowXslUrl ?? allowXslUrl))
        throw new ApplyXsltError('refused', 'xslURL is switched off here.');
      if (stylesheets.length > limits.maxChain) {
        throw new ApplyXsltError('bad-parameter', `xslURL may be given at most ${limits.maxChain} times.`);
      }
      const steps = stylesheets.map((reference) => [this.gate.locate(reference)]);
      return { reason: 'request', explanation: 'The request names it.', steps };
    }
    if (match?.route.stylesheets?.length) {
      const { path = 'every path' } = match.route;
      const steps = match.route.stylesheets.map((template) => [
        this.gate.resolve(fillReference(template, match)),
      ]);
      return { reason: 'route', explanation: `The route for ${path} names it.`, steps };
    }
    if (options.selections === undefined) return undefined;
    return { reason: 'selection', explanation: 'A selection is returned as it is.', steps: [] };
  }

  private instructed(
    source: OpenSource | undefined,
    { request, report }: Transformation,
  ): Choice | undefined {
    const prolog = this.sources.prologOf(source);
    const asBrowser = standsInForBrowser(request, source);
    const instructions = (asBrowser && prolog.browserInstructions) || prolog.instructions;
    if (source === undefined || instructions.length === 0) return undefined;
    const preference = this.settings.stylesheetChoice ?? (request.entry === 'own-url' ? 'first' : 'last');
    const choice =
      chooseInstructions(instructions, request, preference, report.vary) ??
      (asBrowser ? chooseAlternate(instructions) : undefined);
    if (choice === undefined) return undefined;
    const { uri: base } = source.content;
    const uris = choice.chosen.map(({ href }) =>
      isDataUrl(href) && source.provenance === 'site' ? href : this.gate.resolve(href, base),
    );
    if (source.provenance === 'posted' && uris.some((uri) => withoutFragment(uri) === base)) {
      throw new ApplyXsltError('refused', 'A stylesheet that is embedded in a posted document is not run.');
    }
    return { reason: 'instruction', explanation: choice.explanation, steps: [uris] };
  }

  private fallback(request: TransformRequest, match: RouteMatch | undefined): Choice | undefined {
    if (request.entry === 'own-url') {
      if (match?.route.source === undefined) return undefined;
      return { reason: 'route', explanation: 'The route has a source and no stylesheet.', steps: [] };
    }
    const { defaultStylesheet } = this.settings;
    const lack = 'Nothing names a stylesheet for the document, so it gets the';
    return defaultStylesheet === undefined
      ? { reason: 'default', explanation: `${lack} shipped one.`, steps: [[this.gate.defaultStylesheet]] }
      : {
          reason: 'configured',
          explanation: `${lack} configured one.`,
          steps: [[this.gate.resolve(defaultStylesheet)]],
        };
  }

  private optionsOf(request: TransformRequest, match: RouteMatch | undefined): RunChoices {
    const route = match?.route;
    // A route's way of running belongs to its stylesheets, and goes when the request names others.
    const own = request.stylesheets?.length ? undefined : route;
    const options: RunChoices = {};
    const template = own?.template ?? (letsThrough(match, 'xslt.template') ? request.template : undefined);
    if (template !== undefined) options.template = template;
    const mode = own?.mode ?? (letsThrough(match, 'xslt.mode') ? request.mode : undefined);
    if (mode !== undefined) options.mode = mode;
    if (route?.select !== undefined) options.selections = [route.select];
    if (request.select !== undefined)
      (options.selections ??= []).push(this.checkedSelection(request.select, match));
    const output = this.outputOf(request, own);
    if (output !== undefined) options.output = output;
    if (this.settings.xinclude) options.xinclude = true;
    if (request.baseOutputUri !== undefined) options.baseOutputUri = request.baseOutputUri;
    return options;
  }

  private checkedSelection(expression: string, match: RouteMatch | undefined): string {
    const { allowSelect, limits } = this.settings;
    if (!allowSelect || !letsThrough(match, 'xslt.select')) {
      throw new ApplyXsltError('refused', 'xslt.select is switched off here.');
    }
    if (expression.length > limits.maxSelectLength) {
      throw new ApplyXsltError(
        'bad-selection',
        `xslt.select may have at most ${limits.maxSelectLength} characters.`,
      );
    }
    return expression;
  }

  private outputOf(
    { output: asked, serialization }: TransformRequest,
    route: Route | undefined,
  ): OutputProperties | undefined {
    const output = { ...this.settings.output, ...route?.output, ...serialization };
    if (route?.contentType !== undefined) {
      const { mediaType, charset } = parseValidMediaType(route.contentType);
      output.mediaType = mediaType;
      if (charset !== undefined) output.encoding = charset;
    }
    if (asked?.indent !== undefined) output.indent = asked.indent;
    if (asked?.encoding !== undefined) {
      output.encoding = outputEncoding(asked.encoding)?.name;
      if (output.encoding === undefined) {
        throw new ApplyXsltError(
          'bad-parameter',
          `xslt.output.encoding names an unknown encoding: "${asked.encoding}".`,
        );
      }
    }
    return Object.keys(output).length > 0 ? output : undefined;
  }
}

// From a request to a plan: which route, which source, which stylesheets, with which options.

import type { EngineChoice } from '../../engines/engine.js';
import { INITIAL_TEMPLATE } from '../../engines/initial-template.js';
import { ApplyXsltError } from '../../errors.js';
import { codeUriOf, type Gate } from '../../resources/gate.js';
import { isDataUrl } from '../../resources/gates/data-url.js';
import { isFo } from '../pdf/not-fo.js';
import type { CompileJob, RunChoices } from '../pool/protocol.js';
import type { OpenSource } from '../request.js';
import type { Route, RouteMatch } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import type { Transformation } from '../transformation.js';
import { isLeftToRobot, standsInForBrowser, withRulesOnly } from './browser-rules.js';
import { optionsOf } from './options.js';
import { gatherInputs, type Inputs, letsThrough } from './parameters.js';
import type { KnownProlog, Prologs } from './prologs.js';
import type { Router } from './router.js';
import { isFixedReference } from './sources.js';
import { type Choice, REPORT_ALONE, SOURCE_ALONE, StylesheetChooser } from './stylesheet-choice.js';
import { planValidation } from './validation.js';

export const NO_SOURCE = 'There is no source: give a path, a URL parameter or a body.';

export interface RequestPlan {
  match?: RouteMatch;
  source?: OpenSource;
  schemas?: CompileJob[];
  stylesheets: CompileJob[];
  /** The client had no say in which stylesheets and schemas these are. */
  isSitesCode: boolean;
  /** There is no source and no template was named, so it tries xsl:initial-template. */
  isStartGuessed: boolean;
  inputs: Inputs;
  /** Only under the browser's rules. */
  inputsWithoutQuery?: Inputs;
  /** Another plan takes over if this one fails, so nothing should be sent early. */
  isHeldBack?: boolean;
  /** Without the parameters, which depend on what the stylesheets declare. */
  options: RunChoices;
  /** Seconds. */
  timeout: number;
}

export class Planner {
  private readonly chooser: StylesheetChooser;
  private readonly staticParameters?: Record<string, string>;

  constructor(
    private readonly gate: Gate,
    private readonly router: Router,
    private readonly prologs: Prologs,
    private readonly settings: TransformSettings,
  ) {
    this.chooser = new StylesheetChooser(gate, settings);
    if (Object.keys(settings.staticParameters).length > 0) this.staticParameters = settings.staticParameters;
  }

  /** Gives nothing if, at a document's own URL, there is nothing to apply. */
  async plan(transformation: Transformation): Promise<RequestPlan | undefined> {
    const { request, record, reader } = transformation;
    const { chooser, settings } = this;
    const routed = await this.router.route(transformation);
    if (routed === undefined) return undefined;
    const { source } = routed;
    const match = request.isInstructionOnly ? routed.match && withRulesOnly(routed.match) : routed.match;
    const ownProlog = request.entry === 'own-url' ? await this.prologs.of(source, reader) : undefined;
    if (ownProlog !== undefined && isLeftToRobot(ownProlog, match?.route, transformation)) return undefined;
    record.route = match?.route;
    if (source !== undefined) request.onSource?.(source);

    const validation = planValidation(request, { match, source }, this.gate, settings);
    const reportAlone = validation?.choices.report && REPORT_ALONE;
    // Without a route, a document at its own URL is transformed only if it asks to be.
    const isOptional = ownProlog !== undefined && (match === undefined || request.isInstructionOnly);
    let instructed: Choice | undefined;
    if (isOptional && !reportAlone) {
      instructed = chooser.instructed(source, ownProlog, transformation);
      if (instructed === undefined) return undefined;
    }

    const options = optionsOf(request, match, settings);
    const hasStart =
      source !== undefined || match?.route.source !== undefined || options.template !== undefined;
    const mayGuessStart = request.stylesheets?.length && letsThrough(match, 'xslt.template');
    if ((source === undefined && validation !== undefined) || !(hasStart || mayGuessStart)) {
      throw new ApplyXsltError('no-source', NO_SOURCE);
    }
    if (!hasStart) options.template = INITIAL_TEMPLATE;

    const choice =
      reportAlone ??
      chooser.demanded(request, match, options) ??
      instructed ??
      this.unbidden(
        source,
        ownProlog ?? (await this.prologs.of(source, reader)),
        { match, options },
        transformation,
      );
    if (choice === undefined) return undefined;
    if (reportAlone) delete options.pdf;
    if (validation !== undefined) {
      options.validation = { ...validation.choices, documentName: record.source };
      record.validation = { schemas: validation.choices.names, format: validation.choices.report };
    }
    this.adopt(choice, options, source, transformation);

    const { configured } = this.router;
    const browserRules = options.browserRules === true;
    return {
      match,
      source,
      schemas: validation?.uris.map((uri) => this.schemaJobFor(uri, match?.route)),
      stylesheets: choice.steps.map((uris) => {
        // V8 is slow to add properties to an object that was made by spreading.
        const job = this.jobFor(uris, choice.reason === 'instruction', match?.route, request.engine);
        job.browserRules = browserRules;
        job.xslt2And3Engine = request.xslt2And3Engine;
        return job;
      }),
      isSitesCode: choice.isSitesChoice && (validation?.isSitesChoice ?? true),
      isStartGuessed: !hasStart,
      inputs: gatherInputs(configured, request, match),
      inputsWithoutQuery: browserRules ? gatherInputs(configured, {}, match) : undefined,
      options,
      timeout:
        request.select === undefined ? settings.timeout : Math.min(settings.timeout, settings.selectTimeout),
    };
  }

  /** The stylesheets and schemas that the settings name outright. */
  configuredStylesheets(): CompileJob[] {
    const { defaultStylesheet, preload } = this.settings;
    const { routes } = this.router.table;
    const urisOf = (references: string[] = []): string[] =>
      references.map((reference) => codeUriOf(this.gate, reference));
    const fixedUrisOf = (templates?: string[]): string[] => urisOf(templates?.filter(isFixedReference));
    const ofNoRoute = urisOf(defaultStylesheet === undefined ? preload : [defaultStylesheet, ...preload]);
    return [
      ...ofNoRoute.map((uri) => this.jobFor([uri], false, undefined)),
      ...routes.flatMap((route) =>
        fixedUrisOf(route.stylesheets).map((uri) => this.jobFor([uri], false, route)),
      ),
      ...routes.flatMap((route) => fixedUrisOf(route.validate).map((uri) => this.schemaJobFor(uri, route))),
    ];
  }

  /** The choice where neither the request nor its route names a stylesheet. */
  private unbidden(
    source: OpenSource | undefined,
    prolog: KnownProlog,
    { match, options }: { match?: RouteMatch; options: RunChoices },
    transformation: Transformation,
  ): Choice | undefined {
    const instructed = this.chooser.instructed(source, prolog, transformation);
    if (instructed !== undefined) return instructed;
    if (options.pdf === undefined) return this.chooser.fallback(transformation.request, match);

    // The shipped stylesheet writes HTML. Without it, the worker can say what the source is instead of XSL-FO.
    const hasDefault = this.settings.defaultStylesheet !== undefined && !isFo(prolog.rootElement);
    return (hasDefault && this.chooser.fallback(transformation.request, match)) || SOURCE_ALONE;
  }

  /** Records the choice, and sets what follows from it in the options and the reader. */
  private adopt(
    choice: Choice,
    options: RunChoices,
    source: OpenSource | undefined,
    { request, record, reader }: Transformation,
  ): void {
    record.isPdf = options.pdf !== undefined;
    record.reason = choice.reason;
    record.explanation = choice.explanation;
    record.stylesheets = choice.steps.flat().map((uri) => this.gate.describe(uri));

    if (choice.steps.length === 0 && request.select !== undefined && options.output !== undefined) {
      // The client chose this text, so the type and method that the operator meant for pages do not apply.
      delete options.output.mediaType;
      delete options.output.method;
    }

    const fromInstruction = choice.reason === 'instruction';
    const browserRules = fromInstruction && options.pdf === undefined && standsInForBrowser(request, source);
    if (browserRules) options.browserRules = true;
    else if (request.entry === 'own-url') options.sortsLikeBrowser = true;
    // Only a browser's way of reading reaches a data: URL, so a document that names one has it everywhere.
    reader.browserRules = browserRules || (fromInstruction && choice.steps[0].some(isDataUrl));
  }

  private jobFor(
    uris: string[],
    fromInstruction: boolean,
    route: Route | undefined,
    chosen?: EngineChoice,
  ): CompileJob {
    const engine = chosen ?? route?.engine ?? this.settings.engine;
    const staticParameters = route?.staticParameters
      ? { ...this.staticParameters, ...route.staticParameters }
      : this.staticParameters;
    return { kind: 'compile', uris, fromInstruction, engine, staticParameters };
  }

  private schemaJobFor(uri: string, route: Route | undefined): CompileJob {
    const xsdVersion = route?.xsdVersion ?? this.settings.xsdVersion;
    return { ...this.jobFor([uri], false, route), staticParameters: undefined, isSchema: true, xsdVersion };
  }
}

// Which stylesheets a request gets, and why. The planner asks these questions in the order of the methods.

import { ApplyXsltError } from '../../errors.js';
import { codeUriOf, type Gate } from '../../resources/gate.js';
import { isDataUrl } from '../../resources/gates/data-url.js';
import type { Prolog } from '../../xml/prolog.js';
import type { RunChoices } from '../pool/protocol.js';
import type { OpenSource, Reason, TransformRequest } from '../request.js';
import type { RouteMatch } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import type { Transformation } from '../transformation.js';
import { standsInForBrowser } from './browser-rules.js';
import { chooseAlternate, chooseInstructions } from './instructions.js';
import { fillReference, isFixedReference, withoutFragment } from './sources.js';

export interface Choice {
  reason: Reason;
  explanation: string;
  /** The URIs of each step. */
  steps: string[][];
  /** The operator or a document of the site named them, with no part that the client wrote. */
  isSitesChoice: boolean;
}

export const REPORT_ALONE: Choice = {
  reason: 'report',
  explanation: 'The report of the validation is returned.',
  steps: [],
  isSitesChoice: true,
};

export const SOURCE_ALONE: Choice = {
  reason: 'source',
  explanation: 'Nothing names a stylesheet, so the document itself is formatted as XSL-FO.',
  steps: [],
  isSitesChoice: true,
};

export class StylesheetChooser {
  constructor(
    private readonly gate: Gate,
    private readonly settings: TransformSettings,
  ) {}

  /** What the request or its route asks for, which beats the document's own wish. */
  demanded(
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
      return { reason: 'request', explanation: 'The request names it.', steps, isSitesChoice: false };
    }
    if (match?.route.stylesheets?.length) {
      const { path = 'every path' } = match.route;
      const steps = match.route.stylesheets.map((template) => [
        codeUriOf(this.gate, fillReference(template, match)),
      ]);
      const isSitesChoice = match.route.stylesheets.every(isFixedReference);
      return { reason: 'route', explanation: `The route for ${path} names it.`, steps, isSitesChoice };
    }
    if (options.selections === undefined) return undefined;
    return {
      reason: 'selection',
      explanation: 'A selection is returned as it is.',
      steps: [],
      isSitesChoice: true,
    };
  }

  instructed(
    source: OpenSource | undefined,
    prolog: Prolog,
    { request, record }: Transformation,
  ): Choice | undefined {
    const asBrowser = standsInForBrowser(request, source);
    const instructions = (asBrowser && prolog.browserInstructions) || prolog.instructions;
    if (source === undefined || instructions.length === 0) return undefined;
    const preference = this.settings.stylesheetChoice ?? (request.entry === 'own-url' ? 'first' : 'last');
    const choice =
      chooseInstructions(instructions, request, preference, record.vary) ??
      (asBrowser ? chooseAlternate(instructions) : undefined);
    if (choice === undefined) return undefined;
    const { uri: base } = source.content;
    const uris = choice.chosen.map(({ href }) => {
      if (source.provenance !== 'site') return this.gate.resolve(href, base);
      return isDataUrl(href) ? href : codeUriOf(this.gate, href, base);
    });
    if (source.provenance === 'posted' && uris.some((uri) => withoutFragment(uri) === base)) {
      throw new ApplyXsltError('refused', 'A stylesheet that is embedded in a posted document is not run.');
    }
    return {
      reason: 'instruction',
      explanation: choice.explanation,
      steps: [uris],
      isSitesChoice: source.provenance !== 'posted',
    };
  }

  fallback(request: TransformRequest, match: RouteMatch | undefined): Choice | undefined {
    if (request.entry === 'own-url') {
      if (match?.route.source === undefined) return undefined;
      return {
        reason: 'route',
        explanation: 'The route has a source and no stylesheet.',
        steps: [],
        isSitesChoice: true,
      };
    }
    const { defaultStylesheet } = this.settings;
    const lack = 'Nothing names a stylesheet for the document, so it gets the';
    return defaultStylesheet === undefined
      ? {
          reason: 'default',
          explanation: `${lack} shipped one.`,
          steps: [[this.gate.defaultStylesheet]],
          isSitesChoice: true,
        }
      : {
          reason: 'configured',
          explanation: `${lack} configured one.`,
          steps: [[codeUriOf(this.gate, defaultStylesheet)]],
          isSitesChoice: true,
        };
  }
}

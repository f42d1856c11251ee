// Which schemas a source must pass, and whether the answer is their report.

import { ApplyXsltError } from '../../errors.js';
import { codeUriOf, type Gate } from '../../resources/gate.js';
import type { ValidationChoices } from '../pool/protocol.js';
import type { OpenSource, TransformRequest } from '../request.js';
import type { RouteMatch } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import { letsThrough } from './parameters.js';
import { fillReference, isFixedReference } from './sources.js';

export interface ValidationPlan {
  uris: string[];
  /** The client had no say in which schemas these are. */
  isSitesChoice: boolean;
  choices: ValidationChoices;
}

/** A schema may be any stylesheet, and its report shows the source, so by default it is allowed where xslURL is. */
function maySchemasBeNamed(match: RouteMatch | undefined, settings: TransformSettings): boolean {
  const route = match?.route;
  const isAllowed =
    route?.allowSchemaUrl ?? settings.allowSchemaUrl ?? route?.allowXslUrl ?? settings.allowXslUrl;
  return isAllowed && letsThrough(match, 'xslt.schema');
}

/** A request's schemas come after its route's, and never take their place. */
export function planValidation(
  request: TransformRequest,
  { match, source }: { match?: RouteMatch; source?: OpenSource },
  gate: Gate,
  settings: TransformSettings,
): ValidationPlan | undefined {
  const { schemas: asked } = request;
  const route = match?.route;
  const report = (letsThrough(match, 'xslt.report') ? request.report : undefined) ?? route?.report;
  if (asked === undefined && route?.validate === undefined && report === undefined) return undefined;

  const uris = route?.validate?.map((template) => codeUriOf(gate, fillReference(template, match!))) ?? [];
  if (asked?.length) {
    const { maxChain } = settings.limits;
    if (!maySchemasBeNamed(match, settings))
      throw new ApplyXsltError('refused', 'xslt.schema is switched off here.');
    if (asked.length > maxChain)
      throw new ApplyXsltError('bad-parameter', `xslt.schema may be given at most ${maxChain} times.`);
    uris.push(...asked.map((reference) => gate.locate(reference)));
  }
  if (uris.length === 0) {
    if (report === undefined) return undefined;
    throw new ApplyXsltError('bad-parameter', 'A report needs a schema, and none applies to this document.');
  }
  const names = uris.map((uri) => uri.replace(/^[^#]*/, (file) => gate.describe(file)));
  // A named source is not public, and may hold more than its pages show.
  const showsSource = source?.provenance !== 'named';
  const isSitesChoice = !asked?.length && (route?.validate ?? []).every(isFixedReference);
  const choices = {
    names,
    report,
    showsSource,
    sourceNote: source?.sourceNote,
    annotates: request.annotates,
  };
  return { uris, isSitesChoice, choices };
}

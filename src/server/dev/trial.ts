// One run for the workbench, made as a real request would make it.

import { buffer } from 'node:stream/consumers';
import { asApplyXsltError } from '../../errors.js';
import { SITE_ROOT } from '../../resources/gates/site-space.js';
import type { Exchange } from '../exchange.js';
import { HTML_TYPE } from '../response/html.js';
import { detailedProblemOf, type Problem } from '../response/problem.js';
import { reportPage } from '../response/report-page.js';
import { referenceTo, transform } from '../transform.js';

/** The fields of the workbench's form. */
export interface Choices {
  document: string;
  stylesheet: string;
  schema: string;
  medium: string;
  /** A `name=value` on each line. */
  parameters: string;
  entry: 'own-url' | 'transform';
  view: 'rendered' | 'source';
}

export interface Trial {
  /** Where it ran: on /transform, if the own URL has nothing to apply. */
  entry: Choices['entry'];
  milliseconds: number;
  result?: { bytes: Buffer; contentType: string };
  problem?: Problem;
}

export function choicesOf(fields: URLSearchParams): Choices {
  const field = (name: keyof Choices): string => fields.get(name) ?? '';
  return {
    document: field('document').trim(),
    stylesheet: field('stylesheet').trim(),
    schema: field('schema').trim(),
    medium: field('medium').trim(),
    parameters: field('parameters'),
    entry: field('entry') === 'transform' ? 'transform' : 'own-url',
    view: field('view') === 'source' ? 'source' : 'rendered',
  };
}

/** The path and query that ask for these choices at the document's own URL. */
export function targetOf({ document, stylesheet, schema, medium, parameters }: Choices): string {
  const url = URL.parse(referenceTo(document), SITE_ROOT);
  const query = new URLSearchParams(url?.search);
  if (stylesheet) query.append('xslURL', stylesheet);
  if (schema) query.append('xslt.schema', schema);
  if (medium) query.append('xslt.media', medium);
  for (const line of parameters.split(/\r?\n/)) {
    const [name, ...value] = line.split('=');
    if (name.trim()) query.append(name.trim(), value.join('='));
  }
  return `${referenceTo(url?.pathname ?? '/')}${query.size > 0 ? `?${query}` : ''}`;
}

/** `exchange` has the target of the choices, and gets the report. */
export async function runTrial(exchange: Exchange, choices: Choices): Promise<Trial> {
  const { path } = exchange;
  const source = { kind: 'reference', reference: referenceTo(choices.document) } as const;
  const trial: Trial = { entry: choices.entry, milliseconds: 0 };
  const startTime = performance.now();
  try {
    let answer = await transform(exchange, { entry: trial.entry, path, source });
    if (answer === undefined) {
      trial.entry = 'transform';
      answer = await transform(exchange, { entry: trial.entry, path, source });
    }

    const { body, headers } = answer!;
    const bytes = body instanceof Uint8Array ? Buffer.from(body) : await buffer(body!);
    trial.result = { bytes, contentType: String(headers['content-type']) };
  } catch (error) {
    const failure = asApplyXsltError(error);
    const { validation } = failure.details;
    if (validation === undefined) trial.problem = detailedProblemOf(failure);
    else trial.result = { bytes: reportPage(validation, exchange.record?.source), contentType: HTML_TYPE };
  }
  trial.milliseconds = performance.now() - startTime;
  return trial;
}

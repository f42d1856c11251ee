// One run for the workbench, made as a real request would make it.

import { buffer } from 'node:stream/consumers';
import { ENGINE_CHOICES, type EngineChoice } from '../../engines/engine.js';
import { asApplyXsltError } from '../../errors.js';
import { contentOf } from '../../resources/content.js';
import type { Content } from '../../resources/gate.js';
import { SITE_ROOT } from '../../resources/gates/site-space.js';
import type { Exchange } from '../exchange.js';
import { HTML_TYPE } from '../response/html.js';
import { detailedProblemOf, type Problem } from '../response/problem.js';
import { reportPage } from '../response/report-page.js';
import { referenceTo, transform, type TransformCall } from '../transform.js';
import type { Scratchpad } from './scratchpad.js';

/** The fields of the workbench's form. */
export interface Choices {
  document: string;
  stylesheet: string;
  schema: string;
  medium: string;
  /** A `name=value` on each line. */
  parameters: string;
  entry: 'own-url' | 'transform';
  engine: EngineChoice | '';
  format: 'pdf' | '';
  /** The names, in the scratchpad, of a document and a stylesheet that take the place of the two above. */
  pasted: string;
  scratch: string;
  view: 'rendered' | 'source' | 'document';
}

export interface Trial {
  /** Where it ran: on /transform, if the own URL has nothing to apply. */
  entry: Choices['entry'];
  milliseconds: number;
  /** The document, once it has been read and unpacked. */
  source?: Content;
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
    engine: ENGINE_CHOICES.find((engine) => engine === field('engine')) ?? '',
    format: field('format') === 'pdf' ? 'pdf' : '',
    pasted: field('pasted'),
    scratch: field('scratch'),
    view: (['source', 'document'] as const).find((view) => view === field('view')) ?? 'rendered',
  };
}

/** Beside the chosen stylesheet or else the document, so that a copy of a stylesheet finds what it imports. */
export function scratchPathOf({ document, stylesheet, pasted }: Choices): string {
  const neighbour = URL.parse(referenceTo(stylesheet || (pasted ? '/' : document)), SITE_ROOT);
  return `${referenceTo(neighbour?.pathname.replace(/[^/]*$/, '') ?? '/')}.scratch.xsl`;
}

/** The path and query that ask for these choices at the document's own URL. */
export function targetOf(choices: Choices): string {
  const { document, schema, medium, format, parameters, pasted, scratch } = choices;
  const stylesheet = scratch ? scratchPathOf(choices) : choices.stylesheet;
  const url = URL.parse(pasted ? '/' : referenceTo(document), SITE_ROOT);
  const query = new URLSearchParams(url?.search);
  if (stylesheet) query.append('xslURL', stylesheet);
  if (schema) query.append('xslt.schema', schema);
  if (medium) query.append('xslt.media', medium);
  if (format) query.append('xslt.format', format);
  for (const line of parameters.split(/\r?\n/)) {
    const [name, ...value] = line.split('=');
    if (name.trim()) query.append(name.trim(), value.join('='));
  }
  return `${referenceTo(url?.pathname ?? '/')}${query.size > 0 ? `?${query}` : ''}`;
}

async function callFor(
  { path, service }: Exchange,
  choices: Choices,
  pad: Scratchpad,
): Promise<Omit<TransformCall, 'entry'>> {
  const engine = choices.engine || undefined;
  const call: Omit<TransformCall, 'entry'> = choices.pasted
    ? { source: { kind: 'posted', ...pad.get(choices.pasted) } }
    : { source: { kind: 'reference', reference: referenceTo(choices.document) }, path };
  if (!choices.scratch) return { ...call, authoring: { engine } };

  const scratch = await contentOf(service.site.locate(scratchPathOf(choices)), pad.get(choices.scratch));
  return { ...call, authoring: { engine: engine ?? 'native', scratch }, transformer: pad.transformer };
}

/** `exchange` has the target of the choices, and gets the report. */
export async function runTrial(exchange: Exchange, choices: Choices, pad: Scratchpad): Promise<Trial> {
  const trial: Trial = { entry: choices.pasted ? 'transform' : choices.entry, milliseconds: 0 };
  const startTime = performance.now();
  try {
    const call = await callFor(exchange, choices, pad);
    call.authoring!.onSource = ({ content, provenance }) => {
      // A named source is not public, unless a request could show it with a stylesheet of its choice anyway.
      if (provenance !== 'named' || exchange.service.settings.allowXslURL) trial.source = content;
    };

    let answer = await transform(exchange, { ...call, entry: trial.entry });
    if (answer === undefined) {
      trial.entry = 'transform';
      answer = await transform(exchange, { ...call, entry: trial.entry });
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

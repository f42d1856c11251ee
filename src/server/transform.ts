// From an HTTP request to the transformer and back.

import { ApplyXsltError } from '../errors.js';
import type { Posting } from '../transform/posted-stylesheets.js';
import { RequestRecord, type Source, type TransformRequest } from '../transform/request.js';
import type { Transformer } from '../transform/transformer.js';
import type { ReportFormat } from '../validation/report.js';
import { resultType } from '../xml/serialize/output.js';
import type { Exchange } from './exchange.js';
import { hasBody, readBody } from './request/body.js';
import { mediaTypeOf } from './request/media-type.js';
import type { Answer } from './response/answer.js';
import { heldEntityTag } from './response/entity-tags.js';
import { methodNotAllowed } from './response/failure.js';
import { reportPageOf } from './response/report-page.js';
import { answerWithResult } from './response/result.js';

const PART_OF_PAGE = /^(text\/css|\w+\/javascript|(image|font|audio|video)\/(?!.*\+xml))/;
const NO_DOCUMENT =
  'The body was read as a form, and has no document in the field "xml". JSON needs Content-Type: application/json.';

export interface TransformCall extends Pick<
  TransformRequest,
  'entry' | 'path' | 'source' | 'isInstructionOnly'
> {
  /** Applies if neither the route nor the settings give one. */
  cacheControl?: string;
  /** The stylesheet that the request sent. */
  posting?: Posting;
  /** What only the workbench can ask for. */
  authoring?: Pick<TransformRequest, 'engine' | 'scratch' | 'onSource'>;
  /** In place of the site's. */
  transformer?: Transformer;
}

/** Gives nothing if there is nothing to apply, which happens only at a document's own URL. */
export async function transform(exchange: Exchange, call: TransformCall): Promise<Answer | undefined> {
  const { service } = exchange;
  // At a document's own URL, the query may be meant for the upstream or for the page's scripts.
  const isLenient = call.entry === 'own-url' && exchange.client.isNavigating;
  const parameters = isLenient ? exchange.parameters.withoutUnfit() : exchange.parameters;
  parameters.check();
  const ifNoneMatch =
    exchange.isRead && !call.isInstructionOnly ? exchange.request.headers['if-none-match'] : undefined;
  const indent =
    parameters.text('xslt.output.indent') === undefined ? undefined : parameters.isOn('xslt.output.indent');
  const encoding = parameters.text('xslt.output.encoding');
  const request: TransformRequest = {
    // No browser ever made a PDF, so none of its rules apply, and any client may ask for one.
    entry: parameters.asksForPdf && !call.isInstructionOnly ? 'transform' : call.entry,
    format: parameters.asksForPdf && !call.isInstructionOnly ? 'pdf' : undefined,
    path: call.path,
    source: call.source,
    isInstructionOnly: call.isInstructionOnly,
    stylesheets: parameters.stylesheets,
    schemas: parameters.schemas,
    report: parameters.text('xslt.report') as ReportFormat | undefined,
    client: exchange.client,
    parameters: parameters.forStylesheet,
    title: parameters.text('xslt.title'),
    template: parameters.text('xslt.template'),
    mode: parameters.text('xslt.mode'),
    select: parameters.text('xslt.select'),
    output: indent === undefined && encoding === undefined ? undefined : { indent, encoding },
    noConflictWarnings: parameters.isOn('noConflictWarnings'),
    holds: ifNoneMatch === undefined ? undefined : (tag) => heldEntityTag(ifNoneMatch, tag) !== undefined,
    signal: exchange,
    grounds: exchange.grounds,
  };
  if (call.authoring !== undefined) Object.assign(request, call.authoring);
  const record = (exchange.record = new RequestRecord());
  const result = await (call.posting === undefined
    ? (call.transformer ?? service.transformer).transform(request, record)
    : service.posted!.transform(request, call.posting, record));
  if (result === undefined) return undefined;
  if (record.validation?.format === 'html' && result.body !== undefined) {
    result.body = reportPageOf(result.body as Uint8Array, record.source);
    result.type = resultType('html', undefined, 'UTF-8');
  }
  return answerWithResult(exchange, result, record, call.cacheControl);
}

/** Reads a POST body, adds a form's fields to the parameters, and gives what else it holds. */
export async function readPosted(
  exchange: Exchange,
  takesStylesheet = false,
): Promise<Pick<TransformCall, 'source' | 'posting'>> {
  const { document, parameters, posting } = await readBody(
    exchange.request.raw,
    exchange.service,
    takesStylesheet,
  );
  exchange.addParameters(parameters);
  return { source: document && { kind: 'posted', ...document }, posting };
}

/** As a reference, a path that starts with two slashes would name a host. */
export function referenceTo(path: string): string {
  return path.replace(/^[/\\]{2,}/, '/');
}

/** Answers at /transform. `path` is what follows that. */
export async function serveTransform(exchange: Exchange, path: string): Promise<Answer> {
  exchange.handler = 'transform';
  const isPost = exchange.request.method === 'POST';
  if (!isPost && !exchange.isRead) throw methodNotAllowed(exchange, 'GET, HEAD, POST');

  if (isPartOfPage(exchange, path)) {
    const location = referenceTo(exchange.reply.server.prefix + path) + exchange.search;
    return { status: 302, headers: { location } };
  }

  const { source: posted, posting } = isPost
    ? await readPosted(exchange, exchange.service.posted !== undefined)
    : {};
  const reference = path.length > 1 ? referenceTo(path) : exchange.parameters.text('URL');
  const source: Source | undefined = reference === undefined ? posted : { kind: 'reference', reference };
  try {
    return (await transform(exchange, { entry: 'transform', source, posting }))!;
  } catch (error) {
    const isNoSource = error instanceof ApplyXsltError && error.code === 'no-source';
    throw isNoSource && hasBody(exchange.request.raw) ? new ApplyXsltError('no-source', NO_DOCUMENT) : error;
  }
}

/** A result's relative URLs lead beneath /transform, though its pictures and style sheets lie in the site. */
function isPartOfPage({ request, isRead, parameters }: Exchange, path: string): boolean {
  if (request.headers.referer === undefined || !isRead || parameters.stylesheets !== undefined) return false;
  return PART_OF_PAGE.test(mediaTypeOf(path) ?? '');
}

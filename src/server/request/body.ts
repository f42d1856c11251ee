// A POST body: a document, or a form that may hold one.

import type { IncomingMessage } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import { ApplyXsltError } from '../../errors.js';
import { isJson, type Payload } from '../../resources/gate.js';
import { decompress } from '../../resources/network/content-coding.js';
import type { Posting } from '../../transform/posted-stylesheets.js';
import { wrapperKindOf } from '../../wrappers/kind.js';
import { looksLikeXml } from '../../xml/decode.js';
import { XSLT_NAMESPACE } from '../../xml/names.js';
import type { Service } from '../service.js';
import {
  chosenField,
  DOCUMENT_FIELD,
  documentOfField,
  documentOfForm,
  type Field,
  type Parameter,
  parseMultipart,
  parseUrlEncoded,
  STYLESHEET_FIELD,
  toParameters,
} from './fields.js';
import { gather } from './gather.js';
import { isXmlType, parseContentType } from './header-value.js';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const GZIP_SIGNATURE = '1f8b';

export interface Body {
  document?: Payload;
  parameters: Parameter[];
  posting?: Posting;
}

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

export async function readBody(
  request: IncomingMessage,
  service: Service,
  takesStylesheet = false,
): Promise<Body> {
  if (!hasBody(request)) return { parameters: [] };
  const { value: mediaType, parameters } = parseContentType(request.headers['content-type'] ?? '');
  const isDocument = isXmlType(mediaType) || isJson(mediaType);

  const bytes = await readBytes(request, service);
  const charset = parameters.get('charset');
  // A PDF or a signed file is known by its bytes, whatever its label.
  if (mediaType !== MULTIPART && wrapperKindOf(bytes) !== undefined)
    return { document: { bytes }, parameters: [] };
  if (!isDocument && ![URL_ENCODED, MULTIPART, ''].includes(mediaType)) throw unsupported(mediaType);
  if (bytes.length === 0) return { parameters: [] };
  if (bytes.toString('hex', 0, 2) === GZIP_SIGNATURE) {
    throw new ApplyXsltError('body-unsupported', 'The body is compressed. Send "Content-Encoding: gzip".');
  }
  if (isDocument) return { document: { bytes, mediaType, charset }, parameters: [] };
  // curl labels whatever it posts as a form.
  if (mediaType !== MULTIPART && looksLikeXml(bytes)) return { document: { bytes, charset }, parameters: [] };
  if (mediaType === '') throw unsupported('unlabelled');

  const { limits } = service.settings;
  const fields =
    mediaType === MULTIPART
      ? await parseMultipart(bytes, parameters.get('boundary'), limits.parameters)
      : parseUrlEncoded(bytes, charset, limits.parameters);
  if (takesStylesheet && chosenField(fields, STYLESHEET_FIELD) !== undefined)
    return (await import('./posted-form.js')).readPostedForm(fields, service);
  return bodyOfForm(fields, limits.parameterBytes);
}

/** For the forms of the server's own pages. */
export async function readMultipart(request: IncomingMessage, service: Service): Promise<Field[]> {
  const { value: mediaType, parameters } = parseContentType(request.headers['content-type'] ?? '');
  if (mediaType !== MULTIPART) throw new ApplyXsltError('body-unsupported', `This URL takes ${MULTIPART}.`);
  const bytes = await readBytes(request, service);
  return parseMultipart(bytes, parameters.get('boundary'), service.settings.limits.parameters);
}

export async function readBytes(
  request: IncomingMessage,
  { settings, incomingBytes }: Service,
): Promise<Buffer> {
  const limit = settings.limits.body;
  const tooLarge = (): ApplyXsltError =>
    new ApplyXsltError('body-too-large', `The body is larger than ${limit} bytes (limits.body).`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();

  const coding = request.headers['content-encoding'];
  const stream = coding === undefined ? request : decompressed(request, coding);
  try {
    const bytes = await gather(stream, limit, incomingBytes);
    if (bytes === undefined) throw tooLarge();
    return bytes;
  } catch (error) {
    // The rest is read and dropped, since a client that cannot finish sending may never look at the answer.
    request.unpipe().resume();
    if (stream !== request) stream.destroy();
    if (error instanceof ApplyXsltError) throw error;
    const fault = request.errored ? 'ended early' : `is not valid ${coding}`;
    throw new ApplyXsltError('body-malformed', `The body ${fault}: ${(error as Error).message}.`);
  }
}

/** A fault in the data destroys the streams that it came through, and the request must live to get its answer. */
function decompressed(request: IncomingMessage, coding: string): Readable {
  const relay = new PassThrough();
  const stream = decompress(relay, coding);
  request.on('error', (error) => relay.destroy(error)).pipe(relay);
  return stream;
}

function isUploadedStylesheet({ name, bytes, fileName }: Field): boolean {
  if (name === STYLESHEET_FIELD && fileName && bytes.length === 0) return true;
  return fileName !== undefined && bytes.includes(XSLT_NAMESPACE);
}

function bodyOfForm(fields: Field[], maxParameterBytes: number): Body {
  const document = documentOfForm(fields);
  const others = fields.filter(({ name }) => name !== DOCUMENT_FIELD);
  // To ignore it, as an undeclared parameter, would pass another stylesheet's result off as its own.
  if (others.some(isUploadedStylesheet)) {
    throw new ApplyXsltError(
      'refused',
      'An uploaded stylesheet is not run, except from the field "xsl" at /transform where that is allowed ' +
        '(allowPostedStylesheets). Put it in the site, and give its path in xslURL.',
    );
  }
  return {
    document: document && documentOfField(document),
    parameters: toParameters(others, maxParameterBytes),
  };
}

function unsupported(mediaType: string): ApplyXsltError {
  return new ApplyXsltError(
    'body-unsupported',
    `The body is ${mediaType}. Send application/xml, application/json, or a form with the document in "xml".`,
  );
}

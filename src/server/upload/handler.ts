// The setting `uploadPage`: a page on which people check and view their own files.

import { ApplyXsltError } from '../../errors.js';
import type { Exchange } from '../exchange.js';
import { readMultipart } from '../request/body.js';
import { DOCUMENT_FIELD, type Field } from '../request/fields.js';
import { type Answer, discard } from '../response/answer.js';
import { methodNotAllowed } from '../response/failure.js';
import { HTML_TYPE } from '../response/html.js';
import type { Handler } from '../stack.js';
import { type Examination, Examiner } from './examination.js';
import { uploadPage } from './page.js';

const UPLOAD_PATH = '/_upload';
const MAX_FILES = 50;

function pageAnswer(exchange: Exchange, examinations: Examination[] = [], refusal?: ApplyXsltError): Answer {
  const { prefix, postedContentSecurityPolicy: policy } = exchange.service.settings;
  exchange.handler = 'upload';
  const action = exchange.mount + prefix + UPLOAD_PATH;
  return {
    status: refusal?.status ?? 200,
    headers: { 'content-type': HTML_TYPE, 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' },
    body: uploadPage({ action, examinations, complaint: refusal?.message, policy }),
  };
}

async function filesOf({ request, service }: Exchange): Promise<Field[]> {
  const fields = await readMultipart(request.raw, service).catch((error: unknown) => {
    if (!(error instanceof ApplyXsltError) || error.code !== 'body-too-large') throw error;
    const megabytes = Number((service.settings.limits.body / 1e6).toPrecision(2));
    throw new ApplyXsltError(
      error.code,
      `That is too much at once. Together the files may have ${megabytes} MB.`,
    );
  });
  const files = fields.filter(
    ({ name, fileName, bytes }) => name === DOCUMENT_FIELD && (fileName || bytes.length > 0),
  );
  if (files.length === 0) throw new ApplyXsltError('bad-request', 'Choose a file first.');
  if (files.length > MAX_FILES)
    throw new ApplyXsltError('body-too-large', `Choose at most ${MAX_FILES} files at once.`);
  return files;
}

async function answerUpload(exchange: Exchange): Promise<Answer> {
  let files: Field[];
  try {
    files = await filesOf(exchange);
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    exchange.failure = error;
    return pageAnswer(exchange, [], error);
  }

  const examiner = new Examiner(exchange);
  const examinations: Examination[] = [];
  // One after another, so that one visitor takes one worker.
  for (const file of files) if (!exchange.aborted) examinations.push(await examiner.examine(file));
  return pageAnswer(exchange, examinations);
}

/** The page is at /_upload, and at the root too if `site` has nothing there. */
export function withUploadPage(site: Handler): Handler {
  return async (exchange, path) => {
    if (path === exchange.service.settings.prefix + UPLOAD_PATH) {
      if (exchange.request.method === 'POST') return answerUpload(exchange);
      if (!exchange.isRead) throw methodNotAllowed(exchange, 'GET, HEAD, POST');
      return pageAnswer(exchange);
    }

    const answer = await site(exchange, path);
    const isVacant = path === '/' && exchange.isRead && (answer?.status ?? 404) === 404;
    if (!isVacant) return answer;
    discard(answer?.body);
    return pageAnswer(exchange);
  };
}

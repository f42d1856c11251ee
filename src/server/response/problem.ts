// The one place where an error becomes an answer (RFC 9457).

import { STATUS_CODES } from 'node:http';
import { ApplyXsltError, asApplyXsltError, type ErrorCode, type ErrorDetails } from '../../errors.js';
import type { Exchange } from '../exchange.js';
import { NAVIGATION_VARY } from '../request/navigation.js';
import { addVary, type Headers, sendAnswer } from './answer.js';
import { errorPage } from './error-page.js';
import { HTML_TYPE } from './html.js';

export const PROBLEM_TYPE = 'application/problem+json';
const RETRY_AFTER_SECONDS = '1';

export interface Problem extends ErrorDetails {
  title: string;
  status: number;
  code: ErrorCode;
  detail: string;
  requestId?: string;
  stack?: string;
}

export function problemOf({ status, code, message, details }: ApplyXsltError): Problem {
  const { file, line, column, w3cCode } = details;
  return { title: STATUS_CODES[status]!, status, code, detail: message, w3cCode, file, line, column };
}

export function detailedProblemOf(error: ApplyXsltError): Problem {
  const stack = (error.code === 'internal' && (error.cause as Error)?.stack) || error.stack;
  return { ...problemOf(error), ...error.details, stack };
}

export function sendProblem(exchange: Exchange, cause: unknown): void {
  const error = asApplyXsltError(cause);
  if (!exchange.aborted) exchange.failure = error;
  if (exchange.aborted || exchange.reply.raw.headersSent) return void exchange.reply.raw.destroy();

  const problem = wantsDetails(exchange) ? detailedProblemOf(error) : problemOf(error);
  problem.requestId = exchange.request.id;
  // An excerpt may come from a file that the client cannot read, except when the client sent the text itself.
  if (error.code === 'body-malformed' || error.code === 'bad-selection')
    problem.excerpt = error.details.excerpt;

  const isPage = exchange.client.isNavigating;
  const headers: Headers = {
    'content-type': isPage ? HTML_TYPE : PROBLEM_TYPE,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  addVary(headers, NAVIGATION_VARY);
  if (error.code === 'overloaded') headers['retry-after'] = RETRY_AFTER_SECONDS;
  const send = (body: Buffer): void => void sendAnswer(exchange, { status: error.status, headers, body });
  const { dev } = exchange.service;
  if (!isPage) send(Buffer.from(`${JSON.stringify(problem)}\n`));
  else if (dev === undefined) send(errorPage(problem));
  else dev.errorPage(exchange, problem).then(send, () => send(errorPage(problem)));
}

function wantsDetails(exchange: Exchange): boolean {
  const { dev, debug } = exchange.service.settings;
  try {
    return dev || (debug && exchange.parameters.isOn('debug'));
  } catch {
    // The parameters are what is at fault.
    return false;
  }
}

export function methodNotAllowed({ reply, request }: Exchange, allowed: string): ApplyXsltError {
  reply.header('allow', allowed);
  return new ApplyXsltError('method-not-allowed', `This URL takes ${allowed}, not ${request.method}.`);
}

// The one place where an error becomes an answer.

import { ApplyXsltError } from '../../errors.js';
import type { Exchange } from '../exchange.js';
import { navigationVary } from '../request/navigation.js';
import { addVary, type Answer, type Headers } from './answer.js';
import { errorPage } from './error-page.js';
import { HTML_TYPE } from './html.js';
import { asInSaxonServer, detailedProblemOf, type Problem, PROBLEM_TYPE, problemOf } from './problem.js';
import { reportPage } from './report-page.js';
import { withoutSettings } from './visitor-message.js';

const RETRY_AFTER_SECONDS = '1';

export type ErrorPage = (exchange: Exchange, problem: Problem) => Promise<Buffer>;

export async function answerWithProblem(
  exchange: Exchange,
  error: ApplyXsltError,
  ownPage?: ErrorPage,
): Promise<Answer> {
  const isDetailed = wantsDetails(exchange);
  const problem = isDetailed ? detailedProblemOf(error) : problemOf(error);
  problem.requestId = exchange.request.id;
  // An excerpt may come from a file that the client cannot read, except when the client sent the text itself.
  if (['body-malformed', 'bad-selection', 'posted-stylesheet-failed'].includes(error.code))
    problem.excerpt = error.details.excerpt;
  if (exchange.service.posted !== undefined && error.status === 400)
    Object.assign(problem, asInSaxonServer(error));

  const isPage = exchange.client.isNavigating;
  if (isPage && !isDetailed) problem.detail = withoutSettings(problem.detail);
  const headers: Headers = {
    'content-type': isPage ? HTML_TYPE : PROBLEM_TYPE,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  addVary(headers, navigationVary(exchange.request.headers));
  if (error.code === 'overloaded') headers['retry-after'] = RETRY_AFTER_SECONDS;
  const body = isPage
    ? ((await ownPage?.(exchange, problem).catch(() => undefined)) ?? pageFor(exchange, error, problem))
    : Buffer.from(`${JSON.stringify(problem)}\n`);
  return { status: error.status, headers, body };
}

function pageFor(
  { record }: Exchange,
  { details: { validation } }: ApplyXsltError,
  problem: Problem,
): Buffer {
  if (validation === undefined) return errorPage(problem);
  return reportPage(validation, record?.source, `${problem.code} · request ${problem.requestId}`);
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

// An error as clients get it (RFC 9457).

import { STATUS_CODES } from 'node:http';
import type { ApplyXsltError, ErrorCode, ErrorDetails } from '../../errors.js';

export const PROBLEM_TYPE = 'application/problem+json';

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

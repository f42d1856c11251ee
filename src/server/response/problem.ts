// An error as clients get it (RFC 9457).

import { STATUS_CODES } from 'node:http';
import type { ApplyXsltError, ErrorCode, ErrorDetails } from '../../errors.js';
import type { ValidationReport } from '../../validation-report.js';

export const PROBLEM_TYPE = 'application/problem+json';

export interface Problem extends ErrorDetails, Partial<Omit<ValidationReport, 'valid'>> {
  title: string;
  status: number;
  code: ErrorCode;
  detail: string;
  requestId?: string;
  stack?: string;
}

export function problemOf({ status, code, message, details }: ApplyXsltError): Problem {
  const { file, line, column, w3cCode } = details;
  const { findings, truncated, document, sourceNote, schemas } = details.validation ?? {};
  const title = STATUS_CODES[status]!;
  return {
    title,
    status,
    code,
    detail: message,
    w3cCode,
    file,
    line,
    column,
    findings,
    truncated,
    document,
    sourceNote,
    schemas,
  };
}

export function detailedProblemOf(error: ApplyXsltError): Problem {
  const stack = (error.code === 'internal' && (error.cause as Error)?.stack) || error.stack;
  return { ...problemOf(error), ...error.details, validation: undefined, stack };
}

/** The members that clients of saxon-server look for in a failure. */
export function asInSaxonServer({ status, code, message }: ApplyXsltError): object {
  const exceptionType =
    code === 'posted-stylesheet-failed' ? 'TransformationException' : 'InvalidRequestException';
  return { statusCode: status, exceptionType, message };
}

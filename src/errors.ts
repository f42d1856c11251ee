import type { AnnotatedReport } from './validation-report.js';

/** Every error code with its HTTP status. docs/errors.md explains each. */
export const statusOfCode = {
  'bad-request': 400,
  'bad-parameter': 400,
  'bad-selection': 400,
  'body-malformed': 400,
  'posted-stylesheet-failed': 400,
  unauthorized: 401,
  refused: 403,
  'not-found': 404,
  'no-source': 404,
  'source-not-found': 404,
  'stylesheet-not-found': 404,
  'schema-not-found': 404,
  'method-not-allowed': 405,
  'request-timeout': 408,
  'body-too-large': 413,
  'body-unsupported': 415,
  'document-invalid': 422,
  'rate-limited': 429,
  'headers-too-large': 431,
  'document-malformed': 500,
  'document-too-large': 500,
  'stylesheet-invalid': 500,
  'schema-invalid': 500,
  'transform-failed': 500,
  'output-limit': 500,
  'memory-limit': 500,
  internal: 500,
  'upstream-failed': 502,
  overloaded: 503,
  'upstream-timeout': 504,
  'transform-timeout': 504,
} as const;

export type ErrorCode = keyof typeof statusOfCode;

/** Lines and columns start at 1. Below `transform/`, `file` is an absolute URI; from there up, a site path. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

export interface TemplateFrame extends Place {
  /** Such as `match="item" mode="list"`. */
  template: string;
}

export interface ErrorDetails extends Place {
  /** Such as XTSE0010, where a W3C specification names one. */
  w3cCode?: string;
  /** True if the stylesheet uses a feature that the engine leaves out, so that another engine may run it. */
  isDeclined?: boolean;
  /** The offending line, then a line with a caret under the column. */
  excerpt?: string;
  /** The templates that were running, innermost first. */
  templateStack?: TemplateFrame[];
  /** For `document-invalid`. */
  validation?: AnnotatedReport;
}

export interface Warning extends Place {
  message: string;
  w3cCode?: string;
}

/** An expected failure. Its message is fit to show to a client. */
export class ApplyXsltError extends Error {
  override readonly name = 'ApplyXsltError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: ErrorDetails = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get status(): number {
    return statusOfCode[this.code];
  }
}

/** Anything else becomes `internal`, and keeps only its stack, since its message may name a disk path. */
export function asApplyXsltError(error: unknown): ApplyXsltError {
  if (error instanceof ApplyXsltError) return error;
  const stack = error instanceof Error ? error.stack : String(error);
  return Object.assign(new ApplyXsltError('internal', 'An internal error occurred.'), { stack });
}

/** An error as it crosses threads: structured cloning would drop the code and details. */
export interface PortableError {
  code: ErrorCode;
  message: string;
  details: ErrorDetails;
  stack?: string;
}

export function toPortableError(cause: unknown): PortableError {
  const { code, message, details, stack } = asApplyXsltError(cause);
  return { code, message, details, stack };
}

export function fromPortableError({ code, message, details, stack }: PortableError): ApplyXsltError {
  return Object.assign(new ApplyXsltError(code, message, details), { stack });
}

/** Whether a read was refused or went wrong, which a browser took for a missing file. */
export function isFailedRead({ code }: ApplyXsltError): boolean {
  return code === 'refused' || code === 'upstream-failed' || code === 'upstream-timeout';
}

/** Keeps an error in sight when something else was done instead. `recovery` is a sentence. */
export function recoveryFrom({ message, details }: ApplyXsltError, recovery: string): Warning {
  const { w3cCode, file, line, column } = details;
  return { message: `${recovery} The reason: ${message}`, w3cCode, file, line, column };
}

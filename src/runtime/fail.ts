import { ApplyXsltError } from '../errors.js';

/** Ends the run with a dynamic error. */
export function fail(w3cCode: string, message: string): never {
  throw new ApplyXsltError('transform-failed', message, { w3cCode });
}

import { ApplyXsltError, type ErrorCode } from '../../errors.js';
import type { Provenance } from '../request.js';

const codes: Record<Provenance, Partial<Record<ErrorCode, ErrorCode>>> = {
  site: {},
  posted: {
    'document-malformed': 'body-malformed',
    'document-too-large': 'body-too-large',
    'memory-limit': 'body-too-large',
  },
  named: { 'document-malformed': 'upstream-failed', 'document-too-large': 'upstream-failed' },
};

/** Lays a failure to parse a source at the door of whoever supplied it. */
export function blame(error: ApplyXsltError, provenance: Provenance): ApplyXsltError {
  const code = codes[provenance][error.code];
  return code === undefined ? error : new ApplyXsltError(code, error.message, error.details);
}

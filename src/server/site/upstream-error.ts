import { ApplyXsltError } from '../../errors.js';

/** Its message gives no inner address away. The log has the cause. */
export function upstreamError(cause: unknown): ApplyXsltError {
  if (cause instanceof ApplyXsltError) return cause;
  const { code, name } = cause as NodeJS.ErrnoException;
  const reason = String(code ?? name);
  return reason === 'ETIMEDOUT'
    ? upstreamTimedOut()
    : new ApplyXsltError(
        'upstream-failed',
        `The upstream gave no whole response (${reason}).`,
        {},
        { cause },
      );
}

export function upstreamTimedOut(): ApplyXsltError {
  return new ApplyXsltError('upstream-timeout', 'The upstream did not answer in time (timeouts.upstream).');
}

// Whether a result can run script in the site's origin. Its type, charset and policy are decided here alone.

import type { Settings } from '../../config/settings.js';
import { ApplyXsltError } from '../../errors.js';
import type { Authorship } from '../../transform/request.js';
import { isPdf, type ResultType } from '../../xml/serialize/output.js';
import type { Headers } from './answer.js';
import { browserCharset } from './charset.js';

/** A browser enforces every policy that it gets, so each one can only narrow the others. */
export function addPolicy(headers: Headers, policy: Headers[string]): void {
  const policies = new Set([headers['content-security-policy'] ?? [], policy ?? []].flat().filter(Boolean));
  if (policies.size > 0)
    headers['content-security-policy'] = policies.size === 1 ? [...policies][0] : [...policies];
}

/** Without a `type`, the client already holds the result. `askedEncoding` is the client's choice. */
export function secure(
  headers: Headers,
  type: ResultType | undefined,
  authorship: Authorship | undefined,
  askedEncoding: string | undefined,
  { postedContentSecurityPolicy: posted, composedContentSecurityPolicy: composed }: Settings,
): void {
  if (type !== undefined && isPdf(type)) {
    // The formatter writes no script, and browsers show no PDF that is in a sandbox.
    Object.assign(headers, { 'content-type': type.mediaType, 'x-content-type-options': 'nosniff' });
    if (authorship?.attachment !== undefined) headers['content-disposition'] = 'attachment';
    return;
  }

  if (type !== undefined) {
    const charset = type.encoding === 'UTF-8' ? type.encoding : browserCharset(type.encoding);
    if (charset === null && askedEncoding !== undefined && /html/i.test(type.mediaType)) {
      throw new ApplyXsltError(
        'bad-parameter',
        'xslt.output.encoding names an encoding in which browsers cannot read HTML.',
      );
    }
    headers['content-type'] = charset === null ? type.mediaType : `${type.mediaType}; charset=${charset}`;
  }

  // In UTF-16, letters can spell the byte-order mark of UTF-8, which overrules the charset, and then any markup.
  const isWide =
    askedEncoding !== undefined && /^(utf-16|ucs|unicode)/i.test(browserCharset(askedEncoding) ?? '');
  if (authorship?.isPosted) addPolicy(headers, posted);
  const isInStrictSandbox = authorship?.isPosted === true && posted === 'sandbox';
  if ((isWide || authorship?.isComposed) && !isInStrictSandbox) addPolicy(headers, composed);

  if (authorship === undefined) return;
  addPolicy(headers, authorship.sandboxes);
  if (authorship.attachment !== undefined) headers['content-disposition'] = authorship.attachment;
}

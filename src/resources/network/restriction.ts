// How a server keeps what its users upload from running as one of its pages. A result must not undo that.

import { ApplyXsltError } from '../../errors.js';
import { type Headers, headerText } from './client/message.js';

export interface Restriction {
  /** Its Content-Disposition, if that makes it a download. */
  attachment?: string;
  /** Those of its Content-Security-Policies that have a sandbox. */
  sandboxes: string[];
  /** A browser would run no script in it, for its type or its policy. */
  isInert: boolean;
}

const RUNS_SCRIPT = /^(|text\/(html|xsl|xslt)|(text|application)\/xml|.*\+xml)$/;
/** Many servers do not know these, and give them their default type. */
const XML_EXTENSION = /^[^?]*\.(xml|xslt?)(\?|$)/i;

/** RFC 6266 §4.2: any type but `inline` means a download. */
export function attachmentOf(headers: Headers): string | undefined {
  return [headers['content-disposition'] ?? []]
    .flat()
    .find((value) => /^(?!inline\b)[\w-]+\s*(;|,|$)/i.test(value));
}

/** Whoever uploaded a download would be writing the site's pages. */
export function checkStylesheet(uri: string, restriction: Restriction | undefined): void {
  if (restriction?.attachment === undefined) return;
  throw new ApplyXsltError('refused', `${uri} is served as a download, so it is not run as a stylesheet.`, {
    file: uri,
  });
}

/** Its type alone says nothing of a document that a run read, since data has any type. */
export function asData({ sandboxes, attachment }: Restriction): Restriction {
  return { sandboxes, isInert: attachment !== undefined };
}

function forbidsScripts(policy: string): boolean {
  const sourcesOf = (directive: string): string | undefined =>
    new RegExp(`(?:^|;)\\s*${directive}(?=[\\s;]|$)([^;]*)`, 'i').exec(policy)?.[1];
  return /^\s*('none')?\s*$/i.test(sourcesOf('script-src') ?? sourcesOf('default-src') ?? '*');
}

export function restrictionOf(uri: string, headers: Headers, mediaType = ''): Restriction | undefined {
  const policies = headerText(headers['content-security-policy']).split(/\s*,\s*/);
  const sandboxes = policies.filter((policy) => /(^|;)\s*sandbox(\s|;|$)/i.test(policy));
  const attachment = attachmentOf(headers);
  const isTypeMeant =
    /nosniff/i.test(headerText(headers['x-content-type-options'])) || !XML_EXTENSION.test(uri);
  const isInert = (isTypeMeant && !RUNS_SCRIPT.test(mediaType)) || policies.some(forbidsScripts);
  return isInert || attachment || sandboxes.length > 0 ? { attachment, sandboxes, isInert } : undefined;
}

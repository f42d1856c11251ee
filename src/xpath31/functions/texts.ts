// Reading files as text (Functions and Operators 3.1, §14.6).

import { ApplyXsltError } from '../../errors.js';
import { fail, quoted, XPathError } from '../../xdm/errors.js';
import { EMPTY, type Sequence } from '../../xdm/items.js';
import { MAX_ITEMS, checkLength } from '../../runtime/limits.js';
import { decodeText } from '../../xml/decode.js';
import { codePointLabel, NOT_XML_CHARACTER } from '../../xml/reader/characters.js';
import { decoderFor } from '../../xml/reader/decoders.js';
import { declaredEncoding } from '../../xml/reader/sniff.js';
import { urlOf } from '../dynamic-context.js';
import { defineAt, type CallSite } from './definition.js';

/** The text at a URI, which may hold characters that XML does not allow. */
export function readText(site: CallSite, reference: string, encoding?: string): string {
  const url = reference.includes('#') ? undefined : urlOf(reference, site.baseUri);
  if (url === undefined) fail('FOUT1170', `${quoted(reference)} is not a URI without a fragment.`);
  const resource = site.run.resource(url.href) ?? fail('FOUT1170', `${quoted(reference)} does not exist.`);
  const charset = resource.charset ?? encoding;
  if (encoding !== undefined && decoderFor(encoding) === undefined)
    fail('FOUT1190', `The encoding ${quoted(encoding)} is not supported.`);
  try {
    return decodeText({ ...resource, charset });
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error.code !== 'document-malformed') throw error;
    const w3cCode =
      (charset ?? declaredEncoding(Buffer.from(resource.bytes))) === undefined ? 'FOUT1200' : 'FOUT1190';
    return fail(
      w3cCode,
      `${quoted(reference)} cannot be read at line ${error.details.line}. ${error.message}`,
    );
  }
}

function unparsedText(site: CallSite, reference: string, encoding: string | undefined): string {
  const text = readText(site, reference, encoding);
  const forbidden = NOT_XML_CHARACTER.exec(text)?.[0].codePointAt(0);
  if (forbidden === undefined) return text;
  return fail(
    'FOUT1190',
    `${quoted(reference)} holds ${codePointLabel(forbidden)}, which XML does not allow.`,
  );
}

function linesOf(text: string): Sequence {
  const lines = text.split(/\r\n|\r|\n/, MAX_ITEMS + 2);
  if (lines.at(-1) === '') lines.pop();
  checkLength(lines.length);
  return lines;
}

/** A refusal to read one of these is a matter of policy, and ends the run. */
const READABLE_SCHEMES = ['http:', 'https:', 'file:'];

/** Whether a read ends without an XPath error. A URI whose scheme the resolver does not know is not available. */
export function isAvailable(site: CallSite, reference: string, read: () => unknown): boolean {
  try {
    return read() !== undefined;
  } catch (error) {
    if (error instanceof XPathError) return false;
    const isRefusal = error instanceof ApplyXsltError && error.code === 'refused';
    const scheme = urlOf(reference, site.baseUri)?.protocol;
    if (isRefusal && scheme !== undefined && !READABLE_SCHEMES.includes(scheme)) return false;
    throw error;
  }
}

export const textFunctions = [
  defineAt(
    'fn:unparsed-text(xs:string?[, xs:string]) as xs:string?',
    (site) => (reference?: string, encoding?: string) =>
      reference === undefined ? undefined : unparsedText(site, reference, encoding),
  ),
  defineAt(
    'fn:unparsed-text-lines(xs:string?[, xs:string]) as xs:string*',
    (site) => (reference?: string, encoding?: string) =>
      reference === undefined ? EMPTY : linesOf(unparsedText(site, reference, encoding)),
  ),
  defineAt(
    'fn:unparsed-text-available(xs:string?[, xs:string]) as xs:boolean',
    (site) => (reference?: string, encoding?: string) =>
      reference !== undefined && isAvailable(site, reference, () => unparsedText(site, reference, encoding)),
  ),
];

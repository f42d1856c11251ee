// Takes the XML out of a PDF or a signed file (docs/e-invoices.md). All of it is synchronous, as the library is.

import { ApplyXsltError } from '../errors.js';
import { looksLikeXml } from '../xml/decode.js';
import type { Resource } from '../xml/input.js';
import { type UnpackingLimit, unreadable } from './faults.js';
import { wrapperKindOf } from './kind.js';
import { attachedXml } from './pdf/attachments.js';
import { signedContent } from './signed-data.js';

/** Each signer of an Italian invoice may wrap it once more. */
const MAX_WRAPPERS = 8;

export interface Unpacked {
  bytes: Uint8Array;
  /** For a report: where the XML came from, and what was not checked. */
  sourceNote: string;
}

function unwrapAll(bytes: Buffer, limit: UnpackingLimit): Unpacked {
  const places: string[] = [];
  let hasPdf = false;
  for (let kind = wrapperKindOf(bytes); kind !== undefined; kind = wrapperKindOf(bytes)) {
    if (places.length === MAX_WRAPPERS)
      throw unreadable(`The file is wrapped more than ${MAX_WRAPPERS} times.`);
    if (kind === 'signed') {
      bytes = signedContent(bytes);
      places.unshift('a signed file');
    } else {
      if (hasPdf) throw unreadable('The attachment of the PDF is another PDF, and no XML.');
      const attachment = attachedXml(bytes, limit);
      bytes = attachment.bytes;
      places.unshift(`the attachment ${attachment.name} of a PDF`);
      hasPdf = true;
    }
  }

  const place = places.join(' in ');
  if (!looksLikeXml(bytes)) throw unreadable(`The content of ${place} is not XML.`);
  const unchecked = hasPdf
    ? 'Its pages were not compared with the XML, and any signature was not verified.'
    : 'The signature was not verified.';
  return { bytes, sourceNote: `The XML was taken from ${place}. ${unchecked}` };
}

/** For bytes that `wrapperKindOf` knows. Throws `document-malformed` or `document-too-large`. */
export function unpack({ uri, bytes }: Resource, limit: UnpackingLimit): Unpacked {
  try {
    return unwrapAll(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), limit);
  } catch (error) {
    throw error instanceof ApplyXsltError
      ? new ApplyXsltError(error.code, error.message, { file: uri })
      : error;
  }
}

// The content of CMS signed data (RFC 5652 §5), which is what a .p7m file holds. No signature is verified.

import { createRequire } from 'node:module';
import type * as Asn1 from 'asn1js';
import { unreadable } from './faults.js';
import { fromBase64, isContentInfo } from './kind.js';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const ENVELOPED_DATA = '1.2.840.113549.1.7.3';

/** Signers cut a long content into pieces of a kilobyte or so, and each is a node. */
const MAX_NODES = 500_000;

const DAMAGED = 'The signed file (.p7m) is cut short or damaged. Ask its sender for another copy.';

/** Only a signed file needs it. */
function asn1(): typeof Asn1 {
  return createRequire(import.meta.url)('asn1js') as typeof Asn1;
}

function partsOf(value: Asn1.AsnType | undefined): Asn1.AsnType[] {
  const parts: unknown = value?.idBlock.isConstructed && (value as Asn1.Constructed).valueBlock.value;
  // A string that claims to be constructed still has a string as its value.
  return Array.isArray(parts) ? parts : [];
}

/** X.690 §8.7: an octet string may be made of others. */
function piecesOf(value: Asn1.AsnType, OctetString: typeof Asn1.OctetString): Uint8Array[] {
  if (!(value instanceof OctetString)) throw unreadable(DAMAGED);
  if (!value.idBlock.isConstructed) return [value.valueBlock.valueHexView];
  return partsOf(value).flatMap((part) => piecesOf(part, OctetString));
}

function decode(ber: Buffer): Asn1.AsnType {
  const options = {
    maxNodes: MAX_NODES,
    maxContentLength: ber.length,
    parseEmbedded: false,
    copyInput: false,
  };
  let decoded: Asn1.FromBerResult;
  try {
    decoded = asn1().fromBER(ber, options);
  } catch {
    // It throws for some values that it cannot read, such as a broken date.
    throw unreadable(DAMAGED);
  }
  if (decoded.offset === -1) throw unreadable(DAMAGED);
  return decoded.result;
}

export function signedContent(file: Buffer): Buffer {
  const { ObjectIdentifier, OctetString } = asn1();
  const [type, tagged] = partsOf(decode(isContentInfo(file) ? file : fromBase64(file)));
  const typeName = type instanceof ObjectIdentifier ? type.getValue() : undefined;
  if (typeName === ENVELOPED_DATA)
    throw unreadable('The file is encrypted, and not just signed. Decrypt it first, with your own key.');
  if (typeName !== SIGNED_DATA)
    throw unreadable('The file holds keys or certificates, and no signed document.');

  const [, , encapsulated] = partsOf(partsOf(tagged)[0]);
  if (encapsulated === undefined) throw unreadable(DAMAGED);
  const [content] = partsOf(partsOf(encapsulated)[1]);
  if (content === undefined)
    throw unreadable('The file holds only a signature. Send the document that it belongs to.');
  return Buffer.concat(piecesOf(content, OctetString));
}

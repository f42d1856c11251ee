import { open } from 'node:fs/promises';
import { mime } from '@fastify/send';

const SNIFFED_BYTES = 64;
const XML_START = /^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?\s*<\?xml/;

/** By the extension, if that is a known one. */
export function mediaTypeOf(path: string): string | undefined {
  const mediaType = /\.[^/]+$/.test(path) ? (mime.getType(path) ?? undefined) : undefined;
  // OPML is XML, often with a stylesheet, but its customary type does not say so.
  return mediaType === 'text/x-opml' ? 'text/xml' : mediaType;
}

/** By the extension, or else by the first bytes: feeds often have no extension, and other formats their own. */
export async function mediaTypeOfFile(sitePath: string, diskPath: string): Promise<string> {
  const known = mediaTypeOf(sitePath);
  if (known !== undefined) return known;
  const file = await open(diskPath).catch(() => undefined);
  const head = await file?.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
  // Without its zeros, UTF-16 reads as ASCII.
  const text = head?.buffer.toString('latin1').replaceAll('\0', '') ?? '';
  return XML_START.test(text) ? 'application/xml' : 'application/octet-stream';
}

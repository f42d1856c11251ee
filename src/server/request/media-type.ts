import { mime } from '@fastify/send';

/** By the extension, if that is a known one. */
export function mediaTypeOf(path: string): string | undefined {
  const mediaType = /\.[^/]+$/.test(path) ? (mime.getType(path) ?? undefined) : undefined;
  // OPML is XML, often with a stylesheet, but its customary type does not say so.
  return mediaType === 'text/x-opml' ? 'text/xml' : mediaType;
}

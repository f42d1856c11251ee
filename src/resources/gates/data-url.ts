import { contentOf } from '../content.js';
import type { Content } from '../gate.js';
import { parseValidMediaType } from '../network/http.js';

export function isDataUrl(reference: string): boolean {
  return /^data:/i.test(reference);
}

/** Gives nothing for a faulty one. For a data: URL, fetch() only decodes (Fetch §6). */
export async function readDataUrl(uri: string): Promise<Content | undefined> {
  const response = await fetch(uri).catch(() => undefined);
  if (response === undefined) return undefined;
  // The type that fetch() gives names US-ASCII where the URL names nothing.
  const { charset } = parseValidMediaType(uri.slice('data:'.length, uri.indexOf(',')));
  return contentOf(uri, { bytes: new Uint8Array(await response.arrayBuffer()), charset });
}

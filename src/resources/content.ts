import { createHash, hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Content, Payload } from './gate.js';
import { MIB } from './settings.js';

/** What a cache charges for an entry, besides its bytes and its key. */
export const ENTRY_OVERHEAD = 512;

/** Workers keep a copy of a file up to this size, and share the memory of a larger one. */
export const MAX_SMALL_FILE_BYTES = MIB;

export function isSmallFile({ onDisk, bytes }: Content): boolean {
  return onDisk === true && bytes.length <= MAX_SMALL_FILE_BYTES;
}

export function digest(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 27);
}

/** SHA-256. It takes many bytes in slices, so that other requests go on. */
export async function hashOf(bytes: Uint8Array, preamble = ''): Promise<Buffer> {
  const hasher = createHash('sha256').update(preamble);
  for (let start = 0; start < bytes.length; start += MIB) {
    if (start > 0) await setImmediate();
    hasher.update(bytes.subarray(start, start + MIB));
  }
  return hasher.digest();
}

/** Gives a payload its version. */
export async function contentOf(uri: string, { bytes, mediaType, charset }: Payload): Promise<Content> {
  const version = (await hashOf(bytes, `${uri} ${mediaType} ${charset}\n`))
    .toString('base64url')
    .slice(0, 27);
  return { uri, bytes, mediaType, charset, version };
}

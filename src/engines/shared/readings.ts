import { createHash } from 'node:crypto';
import type { Resource } from '../../xml/input.js';
import type { ReadPurpose } from '../engine.js';

/** One thing that a compilation read, or found missing. */
export interface Reading {
  uri: string;
  purpose: ReadPurpose;
  fingerprint: string;
}

export function fingerprintOf(resource: Resource | undefined): string {
  if (resource === undefined) return 'missing';
  const { uri, charset, bytes } = resource;
  return createHash('sha256')
    .update(JSON.stringify([uri, charset]))
    .update(bytes)
    .digest('base64url');
}

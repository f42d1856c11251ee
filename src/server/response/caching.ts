// Validators and Cache-Control.

import type { TransformResult } from '../../transform/request.js';
import { CODINGS, type Coding } from './compression.js';

/** Caches may keep an answer but must ask before each use, so an edit shows at once. */
export const ALWAYS_REVALIDATE = 'no-cache';

/** Each content coding is a representation of its own, and so has its own tag (RFC 9110 §8.8.3.3). */
export function entityTag(tag: string, coding?: Coding | null): string {
  return coding ? `"${tag}-${coding}"` : `"${tag}"`;
}

/** Which of a result's entity tags If-None-Match names. It finds weak ones too, as a balancer may make them. */
export function heldEntityTag(ifNoneMatch: string, tag: string): string | undefined {
  if (ifNoneMatch === '*') return entityTag(tag);
  return [null, ...CODINGS]
    .map((coding) => entityTag(tag, coding))
    .find((etag) => ifNoneMatch.includes(etag));
}

/** What the operator or the upstream asked for, unless the result is not fit for that. */
export function cacheControlOf({ isPrivate, noStore }: TransformResult, wanted = ALWAYS_REVALIDATE): string {
  if (noStore) return isPrivate ? 'private, no-store' : 'no-store';
  if (!isPrivate) return wanted;
  const directives = wanted.match(/(?:[^,"]|"[^"]*")+/g)?.map((directive) => directive.trim()) ?? [];
  return [
    'private',
    ...directives.filter((directive) => !/^(public|private|s-maxage)/i.test(directive)),
  ].join(', ');
}

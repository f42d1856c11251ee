import { CODINGS, type Coding } from './compression.js';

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

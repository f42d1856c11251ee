// An edit must show within a second, so nothing is trusted for that long.

import type { Ground } from './grounds.js';

/** For this long a file is taken to be as it was last seen, with no system call. */
export const FILE_TRUST_MS = 400;

/** After this long, the file cache is sure to know of an edit. The margin is for timers that fire early. */
export const FILE_SETTLE_MS = FILE_TRUST_MS + 50;

/** For at most this long a page stands for a proxied document, if the upstream lets shared caches keep that. */
export const PROXY_TRUST_MS = 800;

/** What a look gave. It is trusted for FILE_TRUST_MS, and again for as long whenever a new look gives the same. */
export class Sighting<Seen> implements Ground {
  trustedUntil: number;

  constructor(
    /** Absent if a change might not show in it. */
    private readonly look: (() => Seen) | undefined,
    private readonly seen: Seen,
    seenAt: number,
  ) {
    this.trustedUntil = seenAt + FILE_TRUST_MS;
  }

  holds(now: number): boolean {
    if (now < this.trustedUntil) return true;
    if (this.look === undefined || this.look() !== this.seen) return false;
    this.trustedUntil = now + FILE_TRUST_MS;
    return true;
  }
}

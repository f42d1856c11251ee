// The proxy asks the upstream for every request. The one exception is the page of a document that the upstream lets
// shared caches keep: for a moment, that page is given again as it is.

import { PROXY_TRUST_MS } from '../../resources/freshness.js';
import type { Ground } from '../../resources/grounds.js';
import type { Headers } from '../../resources/network/client/message.js';
import { isForAnyAddress, isPartOfKey, keptHeaders, policyOf } from '../../resources/network/lifetime.js';
import type { Upstream } from '../../resources/network/upstream.js';
import type { Visitor } from '../../resources/network/visitor.js';
import type { Exchange } from '../exchange.js';

/** A request with one of these is for the upstream to answer. A reload sends Cache-Control. */
const FOR_THE_UPSTREAM = [
  'authorization',
  'cache-control',
  'content-length',
  'cookie',
  'if-match',
  'if-unmodified-since',
  'pragma',
  'range',
  'transfer-encoding',
];

/** Adds to the exchange's grounds what the upstream's response means for them. */
export function addProxiedGround(
  exchange: Exchange,
  upstream: Upstream,
  status: number,
  headers: Headers,
): void {
  const { request, grounds, client, startTime } = exchange;
  const statesLifetime = headers['cache-control'] !== undefined || headers.expires !== undefined;
  if (status !== 200 || !statesLifetime || FOR_THE_UPSTREAM.some((name) => name in request.headers))
    return grounds.forfeit();

  const kept = keptHeaders(headers);
  const policy = policyOf(status, kept, false);
  if (!policy.storable() || policy.stale()) return grounds.forfeit();
  const lifetime = Math.min(PROXY_TRUST_MS, 1000 * (policy.maxAge() - policy.age()));
  grounds.unstatedVary = FOR_THE_UPSTREAM;
  grounds.add(new ProxiedGround(upstream, client, startTime, lifetime, isForAnyAddress(kept)));
}

class ProxiedGround implements Ground {
  private readonly told: string;

  constructor(
    private readonly upstream: Upstream,
    visitor: Visitor,
    private readonly askedAt: number,
    private readonly lifetime: number,
    private readonly isForAnyAddress: boolean,
  ) {
    this.told = this.toldOf(visitor);
  }

  holds(now: number, visitor: Visitor): boolean {
    const { upstream, askedAt } = this;
    // RFC 9111 §4.4: whoever has just changed something must see the change.
    if (now >= askedAt + this.lifetime || upstream.lastChangeAt >= askedAt) return false;
    return (
      visitor.credentials === undefined && !upstream.isSignedIn(visitor) && this.toldOf(visitor) === this.told
    );
  }

  private toldOf({ arrival }: Visitor): string {
    const { forwarding } = arrival!;
    let told = this.isForAnyAddress ? '' : String(forwarding['x-real-ip']);
    for (const name in forwarding) if (isPartOfKey(name, false)) told += `\n${name} ${forwarding[name]}`;
    return told;
  }
}

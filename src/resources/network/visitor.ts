// Who a request to the upstream is made for.

import type { EventEmitter } from 'node:events';
import type { Headers } from './client/message.js';

/** Each fact is read only if it matters, so a getter may work it out on demand. */
export interface Visitor {
  /** The Accept-Language header. */
  readonly language?: string;
  readonly userAgent?: string;
  /** Headers for the upstream alone, such as `cookie` and `authorization`; absent if there are none. */
  readonly credentials?: Readonly<Record<string, string>>;
  /** Absent if it did not come by HTTP. */
  readonly arrival?: Arrival;
}

/** How a visitor reached this server. */
export interface Arrival {
  /** The scheme and host that it asked for, such as `https://example.org`. */
  readonly origin: string;
  /** The path beneath which it sees the site, without a final slash. */
  readonly mount: string;
  /** What tells the upstream of that and of its address: the forwarding headers, and Host if that is preserved. */
  readonly forwarding: Headers;
  /** Its own X-Forwarded-For, which is not believed, but may tell two visitors apart. */
  readonly claimedAddress?: string;
  /** Closes when the visitor's own connection does, or with the request if that connection is not its own. */
  readonly connection: Pick<EventEmitter, 'once'> & { readonly destroyed: boolean };
}

/** The forwarding headers that name the visitor. The others name the site. */
export const ADDRESS_HEADERS = ['x-forwarded-for', 'x-real-ip', 'forwarded'];

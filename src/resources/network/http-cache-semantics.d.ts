declare module 'http-cache-semantics' {
  interface Message {
    status?: number;
    headers: Record<string, string | undefined>;
  }

  export default class CachePolicy {
    constructor(
      request: Message,
      response: Message,
      options: { shared: boolean; cacheHeuristic: number; immutableMinTimeToLive: number },
    );
    storable(): boolean;
    stale(): boolean;
    /** Both in seconds. */
    maxAge(): number;
    age(): number;
  }
}

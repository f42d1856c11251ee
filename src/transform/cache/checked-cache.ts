import { LRUCache } from 'lru-cache';
import { ENTRY_OVERHEAD } from '../../resources/content.js';
import type { Reader } from '../../resources/gate.js';
import type { CacheStatistics, TransformRequest } from '../request.js';
import { areCurrent, type Dependency, fingerprint, weightOf } from './dependencies.js';

/** What one key reads may differ between clients, by language or by credentials. */
const MAX_VARIANTS = 4;

export interface Checked {
  dependencies: readonly Dependency[];
  byteLength: number;
  /** On the clock of `performance.now()`. */
  expires?: number;
}

type Signal = TransformRequest['signal'];

/** The making of an entry, which others can wait for. */
export interface Claim<Entry> {
  /** Whether a client that is still there waits for it. */
  isWanted(): boolean;
  /** Ends the wait, with the entry if there is one to share. Only the first call counts. */
  release(entry?: Entry): void;
}

/** A cache, bounded in bytes, that hands an entry only to a client whose own reads give what it was made from. */
export class CheckedCache<Entry extends Checked> {
  readonly variants: LRUCache<string, Entry[]>;
  private readonly claims = new Map<string, { followers: Signal[]; made: Promise<Entry | undefined> }>();
  private hits = 0;
  private misses = 0;

  constructor(maxBytes: number) {
    this.variants = new LRUCache({
      maxSize: Math.max(1, maxBytes),
      sizeCalculation: (entries, key) =>
        entries.reduce(
          (sum, entry) => sum + ENTRY_OVERHEAD + entry.byteLength + weightOf(entry.dependencies),
          2 * key.length,
        ),
    });
  }

  get statistics(): CacheStatistics {
    return { hits: this.hits, misses: this.misses, bytes: this.variants.calculatedSize };
  }

  async find(key: string, reader: Reader): Promise<Entry | undefined> {
    for (const entry of this.variants.get(key) ?? []) {
      if (entry.expires !== undefined && entry.expires < performance.now()) continue;
      if (entry.dependencies.length === 0 || (await areCurrent(entry.dependencies, reader))) {
        this.hits++;
        return entry;
      }
    }
    return undefined;
  }

  isClaimed(key: string): boolean {
    return this.claims.has(key);
  }

  /** Waits for the entry that another request is making, and gives it if it holds for this reader too. */
  async follow(key: string, reader: Reader, signal?: Signal): Promise<Entry | undefined> {
    const claim = this.claims.get(key)!;
    claim.followers.push(signal);
    const entry = await claim.made;
    if (entry === undefined || !(await areCurrent(entry.dependencies, reader))) return undefined;
    this.hits++;
    return entry;
  }

  /** Counts a miss. If another request holds the claim already, nobody will wait for this one. */
  claim(key: string): Claim<Entry> {
    this.misses++;
    let resolve: (entry?: Entry) => void;
    const claim = {
      followers: [] as Signal[],
      isWanted: (): boolean => claim.followers.some((signal) => !signal?.aborted),
      made: new Promise<Entry | undefined>((settle) => (resolve = settle)),
      release: (entry?: Entry) => {
        if (this.claims.get(key) === claim) this.claims.delete(key);
        claim.followers = [];
        resolve(entry);
      },
    };
    if (!this.claims.has(key)) this.claims.set(key, claim);
    return claim;
  }

  add(key: string, entry: Entry): void {
    const made = fingerprint(entry.dependencies);
    const others = (this.variants.peek(key) ?? []).filter(
      (other) => fingerprint(other.dependencies) !== made,
    );
    const entries = [entry, ...others.slice(0, MAX_VARIANTS - 1)];
    // The cache drops a value that is too large for it, so older variants give way until the rest fits.
    while (entries.length > 0 && !this.variants.set(key, [...entries]).has(key)) entries.pop();
  }
}

import type { Collation } from '../../xdm/atomic/compare.js';

/** A collation that can also find one string in another. */
export interface SearchingCollation extends Collation {
  /** The start and end of the first minimal match. */
  find(text: string, part: string): [number, number] | undefined;
  startsWith(text: string, part: string): boolean;
  endsWith(text: string, part: string): boolean;
}

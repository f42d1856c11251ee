import { collationOf } from '../collations/collations.js';
import type { SearchingCollation } from '../collations/searching-collation.js';
import type { CallSite } from './definition.js';

/** The collation that an argument names, or else the default one. */
export function collationAt(site: CallSite, uri: string | undefined): SearchingCollation | undefined {
  return collationOf(uri ?? site.defaultCollation, site.baseUri);
}

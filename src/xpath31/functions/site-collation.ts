import { collationOf } from '../collations.js';
import type { SearchingCollation } from '../searching-collation.js';
import type { Site } from './definition.js';

/** The collation that an argument names, or else the default one. */
export function collationAt(site: Site, uri: string | undefined): SearchingCollation | undefined {
  return collationOf(uri ?? site.defaultCollation, site.baseUri);
}

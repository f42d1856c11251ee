// Conditional inclusion: the attributes vc:minVersion, vc:typeAvailable and their kin (XSD 1.1 §4.2.2).

import { words } from '../../../runtime/strings.js';
import { readDecimal, readEQName } from '../../../xdm/atomic/lexical.js';
import { XSD_NAMESPACE } from '../../../xml/names.js';
import type { OutlineElement } from '../../../xml/outline.js';
import { schemaFault, type XsdVersion } from '../../validator.js';
import { BUILT_IN_TYPES, TYPES_OF_1_1 } from '../built-ins.js';
import { localOf, namespaceOf } from '../components.js';
import { ELEMENTS_OF_1_1, FACETS } from './vocabulary.js';

const VERSIONING_NAMESPACE = 'http://www.w3.org/2007/XMLSchema-versioning';

function isAvailable(name: string, isFacet: boolean, version: XsdVersion): boolean {
  const local = localOf(name);
  if (version === '1.0' && (isFacet ? ELEMENTS_OF_1_1 : TYPES_OF_1_1).includes(local)) return false;
  if (isFacet) return namespaceOf(name) === XSD_NAMESPACE && FACETS.includes(local);
  return BUILT_IN_TYPES.some((type) => type.name === name);
}

function holds(condition: string, value: string, { origin }: OutlineElement, version: XsdVersion): boolean {
  // XSD 1.0 does not know these attributes, so it cannot find fault with them.
  const unreadable = (): boolean => {
    if (version === '1.0') return true;
    throw schemaFault(origin.place, `"${value}" is not a valid value for vc:${condition}.`);
  };

  if (condition === 'minVersion' || condition === 'maxVersion') {
    const limit = readDecimal(value.trim())?.toNumber();
    if (limit === undefined) return unreadable();
    // Authors write vc:maxVersion="1.0" for "up to 1.0", and processors of XSD 1.0 let them.
    return condition === 'minVersion'
      ? Number(version) >= limit
      : version === '1.0' || Number(version) < limit;
  }

  const [, subject, sense] = /^(type|facet)(Available|Unavailable)$/.exec(condition) ?? [];
  if (subject === undefined) return true;
  const names = words(value).map((word) =>
    readEQName(word, origin.namespaces, origin.namespaces.get('') ?? ''),
  );
  if (names.includes(undefined)) return unreadable();
  return names.every((name) => isAvailable(name!, subject === 'facet', version)) === (sense === 'Available');
}

export function isIncluded(element: OutlineElement, version: XsdVersion): boolean {
  for (const { name, value } of element.attributes.values())
    if (name.uri === VERSIONING_NAMESPACE && !holds(name.local, value, element, version)) return false;
  return true;
}

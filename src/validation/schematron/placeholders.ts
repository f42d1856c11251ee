// The parameters of an abstract pattern (ISO/IEC 19757-3 §5.4.9).

import type { Place } from '../../errors.js';
import type { OutlineElement } from '../../xml/outline.js';
import { isElement } from '../schema-files.js';

export type Placeholders = ReadonlyMap<string, { text: string; place?: Place }>;

const QUERY_ATTRIBUTES = ['context', 'test', 'select', 'path', 'value', 'subject', 'documents', 'visit-each'];
const REFERENCE = /\$([\p{L}\p{N}\p{M}_.-]+)(:[\p{L}_][\p{L}\p{N}\p{M}_.-]*)?/gu;

/** Whole names only, so that `$line` leaves `$lines` alone. */
function filled(query: string, placeholders: Placeholders): string {
  return query.replace(REFERENCE, (whole, first: string, rest = '') => {
    const start = placeholders.get(first);
    return placeholders.get(first + rest)?.text ?? (start === undefined ? whole : start.text + rest);
  });
}

/** Where a query is nothing but a placeholder, its faults lie in the parameter, so the element takes that place. */
export function fillIn(node: OutlineElement, placeholders: Placeholders): OutlineElement {
  if (placeholders.size === 0) return node;
  const attributes = new Map(node.attributes);
  let { place } = node.origin;
  for (const name of QUERY_ATTRIBUTES) {
    const query = attributes.get(name);
    if (query === undefined) continue;
    attributes.set(name, { ...query, value: filled(query.value, placeholders) });
    place = placeholders.get(/^\s*\$(\S+)\s*$/.exec(query.value)?.[1] ?? '')?.place ?? place;
  }
  const children = node.children.map((child) => (isElement(child) ? fillIn(child, placeholders) : child));
  return { ...node, origin: { ...node.origin, place }, attributes, children };
}

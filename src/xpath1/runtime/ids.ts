import { words } from '../../runtime/strings.js';
import { inDocumentOrder } from '../../xml/node-sets.js';
import { stringValue } from '../../xml/string-value.js';
import { documentOf } from '../../xml/tree.js';
import { isNodeSet, type NodeSet, toString, type Value } from './values.js';

/** id() (XPath 1.0 §4.1). */
export function elementsById(value: Value, context: number): NodeSet {
  const { root, facts } = documentOf(context);
  const texts = isNodeSet(value) ? value.map(stringValue) : [toString(value)];
  const found = new Set<number>();
  for (const text of texts) {
    for (const id of words(text)) {
      const index = facts.ids?.get(id);
      if (index !== undefined) found.add(root + index);
    }
  }
  return inDocumentOrder([...found]);
}

import { words } from '../../runtime/strings.js';
import { inDocumentOrder } from '../../xml/node-sets.js';
import { stringValue } from '../../xml/string-value.js';
import { documentOf } from '../../xml/tree.js';
import { isNodeSet, type NodeSet, toString, type Value } from './values.js';

/** id() (XPath 1.0 §4.1). */
export function elementsById(value: Value, context: number): NodeSet {
  const { root, facts } = documentOf(context);
  const texts = isNodeSet(value) ? value.map(stringValue) : [toString(value)];
  const indexes = texts.flatMap(words).map((id) => facts.ids?.get(id));
  return inDocumentOrder(indexes.filter((index) => index !== undefined).map((index) => root + index));
}

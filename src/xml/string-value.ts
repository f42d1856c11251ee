import { decodeText } from './text-pages.js';
import { KIND_MASK, NO_NODE, NodeKind, nodes } from './tree.js';

/** The text of an attribute, text, comment, instruction or namespace node. */
export function ownText(node: number): string {
  return decodeText(nodes.text, nodes.textLength, nodes.offset[node], nodes.offset[node + 1]);
}

/** XPath 1.0 §5. NO_NODE has the empty string, as an empty node-set does. */
export function stringValue(node: number): string {
  if (node === NO_NODE) return '';
  const { type } = nodes;
  if ((type[node] & KIND_MASK) > NodeKind.Element) return ownText(node);
  let value = '';
  for (let inner = node + 1, end = nodes.end[node]; inner < end; inner++) {
    if (type[inner] === NodeKind.Text) value += ownText(inner);
  }
  return value;
}

/** Whether the string-value is other than empty. */
export function hasText(node: number): boolean {
  if (node === NO_NODE) return false;
  const { type, offset } = nodes;
  if ((type[node] & KIND_MASK) > NodeKind.Element) return offset[node] < offset[node + 1];
  for (let inner = node + 1, end = nodes.end[node]; inner < end; inner++) {
    if (type[inner] === NodeKind.Text) return true;
  }
  return false;
}

import { decodeText } from './text-pages.js';
import { contentStart, KIND_MASK, NO_NODE, NodeKind, nodes } from './tree.js';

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

/** The node whose own text is the whole string-value, in the usual case that there is one; else NO_NODE. */
export function valueHolder(node: number): number {
  if (node === NO_NODE || (nodes.type[node] & KIND_MASK) > NodeKind.Element) return node;
  const child = contentStart(node);
  return child + 1 === nodes.end[node] && nodes.type[child] === NodeKind.Text ? child : NO_NODE;
}

/** Whether the string-value equals a string. Most such tests end at the first byte, with no string made. */
export function hasValue(node: number, value: string): boolean {
  const holder = valueHolder(node);
  if (holder === NO_NODE) return stringValue(node) === value;
  const { text } = nodes;
  const start = nodes.offset[holder];
  const length = nodes.offset[holder + 1] - start;
  if (length < value.length) return false;
  for (let index = 0; index < value.length; index++) {
    const byte = text[start + index];
    if (byte > 0x7f) return ownText(holder) === value;
    if (byte !== value.charCodeAt(index)) return false;
  }
  return length === value.length;
}

/** Whether the string-value holds nothing but white space. */
export function isAllWhite(node: number): boolean {
  const { type, offset, text } = nodes;
  for (let inner = node, end = nodes.end[node]; inner < end; inner++) {
    if (inner !== node && type[inner] !== NodeKind.Text) continue;
    for (let at = offset[inner]; at < offset[inner + 1]; at++) if (text[at] > 0x20) return false;
  }
  return true;
}

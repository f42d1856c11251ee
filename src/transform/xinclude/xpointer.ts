// The XPointer Framework, with the schemes element(), xmlns() and, for XPath 1.0 alone, xpointer().

import { evaluate } from '../../engines/xslt1/select.js';
import { ApplyXsltError } from '../../errors.js';
import { childElements } from '../../xml/children.js';
import { XML_NAMESPACE } from '../../xml/names.js';
import { NC_NAME } from '../../xml/reader/characters.js';
import type { TreeDocument } from '../../xml/tree.js';
import { isNodeSet } from '../../xpath1/runtime/values.js';

const SHORTHAND = new RegExp(`^${NC_NAME}$`, 'u');
const SCHEME = new RegExp(`\\s*(${NC_NAME}(?::${NC_NAME})?)\\(`, 'uy');
const CHILD_SEQUENCE = new RegExp(`^(${NC_NAME})?((?:/[1-9]\\d*)*)$`, 'u');

/** §3.1. Gives nothing for a pointer that is not well-formed. */
function partsOf(pointer: string): [scheme: string, data: string][] | undefined {
  if (SHORTHAND.test(pointer)) return [['element', pointer]];
  const parts: [string, string][] = [];
  for (let at = 0; at < pointer.length; at++) {
    SCHEME.lastIndex = at;
    const scheme = SCHEME.exec(pointer)?.[1];
    if (scheme === undefined) return undefined;

    // The data runs to the matching parenthesis, and "^" escapes the character after it.
    let data = '';
    at = SCHEME.lastIndex;
    for (let depth = 0; pointer[at] !== ')' || depth > 0; at++) {
      if (at >= pointer.length) return undefined;
      if (pointer[at] === '^') at++;
      else if (pointer[at] === '(') depth++;
      else if (pointer[at] === ')') depth--;
      data += pointer[at];
    }
    parts.push([scheme, data]);
  }
  return parts.length > 0 ? parts : undefined;
}

function byChildSequence({ root, facts }: TreeDocument, data: string): number[] {
  const [whole, id, steps] = CHILD_SEQUENCE.exec(data) ?? [];
  const start = id === undefined ? 0 : facts.ids?.get(id);
  if (!whole || start === undefined) return [];
  let node: number | undefined = root + start;
  for (const step of steps.split('/').slice(1)) {
    node = childElements(node)[Number(step) - 1];
    if (node === undefined) return [];
  }
  return [node];
}

function byXPath(
  document: TreeDocument,
  data: string,
  prefixes: ReadonlyMap<string, string>,
): readonly number[] {
  try {
    const value = evaluate(document, data, (prefix) => prefixes.get(prefix));
    return isNodeSet(value) ? value : [];
  } catch (error) {
    if (error instanceof ApplyXsltError && error.code === 'bad-selection') return [];
    throw error;
  }
}

/** The nodes of the first part that finds any, or nothing if the pointer is not well-formed. */
export function pointedAt(document: TreeDocument, pointer: string): readonly number[] | undefined {
  const parts = partsOf(pointer.trim());
  if (parts === undefined) return undefined;
  const prefixes = new Map([['xml', XML_NAMESPACE]]);
  for (const [scheme, data] of parts) {
    const binding = scheme === 'xmlns' ? /^([^\s=]+)\s*=\s*(.*)$/s.exec(data) : null;
    if (binding !== null) prefixes.set(binding[1], binding[2]);
    let found: readonly number[] = [];
    if (scheme === 'element') found = byChildSequence(document, data);
    if (scheme === 'xpointer' || scheme === 'xpath1') found = byXPath(document, data, prefixes);
    if (found.length > 0) return found;
  }
  return [];
}

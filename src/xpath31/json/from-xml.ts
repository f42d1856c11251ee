// fn:xml-to-json (Functions and Operators 3.1, §17.5.4).

import { normalizeSpace } from '../../runtime/strings.js';
import { doubleToString } from '../../xdm/atomic/float-text.js';
import { readBoolean, readDouble } from '../../xdm/atomic/lexical.js';
import { describeItem, fail, quoted } from '../../xdm/errors.js';
import { jsonEscape } from '../../xdm/json-escapes.js';
import { childElements } from '../../xml/children.js';
import { FN_NAMESPACE } from '../../xml/names.js';
import { replaceEach } from '../../xml/replace.js';
import { ownText, stringValue } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind } from '../../xml/tree.js';

const NEEDS_ESCAPE = /["\\/]|[^ -~\xa0-\uffff]/g;
const ESCAPE_OR_NEEDS_ONE = new RegExp(
  String.raw`\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|${NEEDS_ESCAPE.source}`,
  'g',
);
const INDENT = '  ';

interface Attributes {
  key?: string;
  'escaped-key'?: boolean;
  escaped?: boolean;
}

function refuse(node: number, fault: string): never {
  fail('FOJS0006', `There is no JSON for ${describeItem(node)}: ${fault}.`);
}

function booleanIn(node: number): boolean {
  return readBoolean(normalizeSpace(stringValue(node))) ?? refuse(node, 'it must be true or false');
}

function attributesOf(element: number): Attributes {
  const attributes: Attributes = {};
  for (let node = element + 1, end = contentStart(element); node < end; node++) {
    const { local, uri } = nameOf(node);
    if (uri === '' && local === 'key') attributes.key = ownText(node);
    else if (uri === '' && (local === 'escaped' || local === 'escaped-key'))
      attributes[local] = booleanIn(node);
    else if (uri === '' || uri === FN_NAMESPACE) refuse(element, `it cannot have the attribute ${local}`);
  }
  return attributes;
}

const elementsIn = (parent: number): number[] => childElements(parent, () => refuse(parent, 'it holds text'));

function jsonString(text: string, isEscaped = false): string {
  if (!isEscaped) return `"${replaceEach(text, NEEDS_ESCAPE, jsonEscape)}"`;
  const escaped = replaceEach(text, ESCAPE_OR_NEEDS_ONE, (piece) => {
    if (piece === '\\') fail('FOJS0007', `${quoted(text)} holds a backslash that starts no JSON escape.`);
    return piece.length === 1 ? jsonEscape(piece) : piece;
  });
  return `"${escaped}"`;
}

function scalar(element: number, isEscaped: boolean | undefined): string {
  if (childElements(element).length > 0) refuse(element, 'it holds an element');
  const text = stringValue(element);
  switch (nameOf(element).local) {
    case 'string':
      return jsonString(text, isEscaped);
    case 'boolean':
      return `${booleanIn(element)}`;
    case 'null':
      return normalizeSpace(text) !== '' ? refuse(element, 'it must be empty') : 'null';
    case 'number': {
      const number = readDouble(normalizeSpace(text)) ?? NaN;
      return Number.isFinite(number)
        ? doubleToString(number)
        : refuse(element, `${quoted(text)} is no finite number`);
    }
    default:
      return refuse(element, 'its name must be map, array, string, number, boolean or null');
  }
}

/** The margin is what starts a line at this depth, or nothing without indentation. */
function value(element: number, { escaped }: Attributes, margin: string): string {
  const { local, uri } = nameOf(element);
  if (uri !== FN_NAMESPACE) refuse(element, `it must be in the namespace ${FN_NAMESPACE}`);
  if (local !== 'map' && local !== 'array') return scalar(element, escaped);
  const keys = local === 'map' ? new Set<string>() : undefined;
  const inner = margin && margin + INDENT;
  const members = elementsIn(element).map((child) => {
    const attributes = attributesOf(child);
    const label = keys === undefined ? '' : labelOf(child, attributes, keys) + (margin ? ' : ' : ':');
    return inner + label + value(child, attributes, inner);
  });
  const content = members.length === 0 ? '' : members.join(',') + margin;
  return local === 'map' ? `{${content}}` : `[${content}]`;
}

function labelOf(member: number, attributes: Attributes, keys: Set<string>): string {
  const { key = refuse(member, 'a member of a map needs a key'), 'escaped-key': isEscaped } = attributes;
  const label = jsonString(key, isEscaped);
  const plain = isEscaped ? JSON.parse(label) : key;
  if (keys.has(plain)) refuse(member, `its key ${quoted(key)} is repeated`);
  keys.add(plain);
  return label;
}

export function xmlToJson(node: number, indents: boolean): string {
  const elements = kindOf(node) === NodeKind.Root ? elementsIn(node) : [node];
  if (elements.length !== 1 || kindOf(elements[0]) !== NodeKind.Element)
    refuse(node, 'one element is needed');
  return value(elements[0], attributesOf(elements[0]), indents ? '\n' : '');
}

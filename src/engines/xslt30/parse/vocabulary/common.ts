// What several elements' rules share.

import {
  boolean,
  declaredName,
  expression,
  itemType,
  nameList,
  oneOf,
  required,
  sequenceType,
  type Value,
} from '../values.js';

export interface ElementRule {
  attributes: Record<string, Value<unknown>>;
  /** A regular expression over the children's local names, where `body` is any part of a sequence constructor. */
  content?: string;
  /** The error for having both a `select` attribute and a sequence constructor. */
  selectOrBody?: string;
}

export const BODY = 'body*';
export const select = expression;
export const as = sequenceType;
export const visibility = oneOf('public', 'private', 'final', 'abstract');
export const attributeSets = nameList('XTSE0710');
export const contextItem = { as: itemType, use: oneOf('required', 'optional', 'absent') };
/** Those that xsl:output and xsl:result-document name alike. */
const SERIALIZATION_ATTRIBUTES = [
  ...([
    'method',
    'allow-duplicate-names',
    'build-tree',
    'byte-order-mark',
    'cdata-section-elements',
  ] as const),
  ...(['doctype-public', 'doctype-system', 'encoding', 'escape-uri-attributes', 'html-version'] as const),
  ...(['include-content-type', 'indent', 'item-separator', 'json-node-output-method', 'media-type'] as const),
  ...(['normalization-form', 'omit-xml-declaration', 'parameter-document', 'standalone'] as const),
  ...(['suppress-indentation', 'undeclare-prefixes'] as const),
];

export function serialization<T>(
  value: Value<T>,
): Record<(typeof SERIALIZATION_ATTRIBUTES)[number], Value<T>> {
  return Object.fromEntries(SERIALIZATION_ATTRIBUTES.map((each) => [each, value])) as ReturnType<
    typeof serialization<T>
  >;
}

export const characterMaps = { 'use-character-maps': nameList('XTSE0020') };
export const variable = {
  attributes: { name: required(declaredName), select, as, static: boolean, visibility },
  content: BODY,
  selectOrBody: 'XTSE0620',
};
export const param = {
  attributes: {
    name: required(declaredName),
    select,
    as,
    required: boolean,
    tunnel: boolean,
    static: boolean,
  },
  content: BODY,
  selectOrBody: 'XTSE0620',
};

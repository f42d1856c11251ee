// The top element of a module, and the declarations in it.

import { INITIAL_TEMPLATE } from '../../names.js';
import {
  accumulatorList,
  aliasPrefix,
  boolean,
  booleanOr,
  character,
  decimal,
  declaredName,
  elementTests,
  expandedName,
  expression,
  matching,
  modeList,
  oneOf,
  pattern,
  required,
  text,
  token,
  tokens,
  type Value,
} from '../values.js';
import {
  BODY,
  as,
  attributeSets,
  characterMaps,
  contextItem,
  param,
  serialization,
  variable,
  visibility,
  type ElementRule,
} from './common.js';

const templateName: Value<string> = (source, context, attribute) =>
  expandedName(source, context) === INITIAL_TEMPLATE
    ? INITIAL_TEMPLATE
    : declaredName(source, context, attribute);

const module = { id: text, 'input-type-annotations': oneOf('preserve', 'strip', 'unspecified') };
const packageVersion = matching(/^\d+(?:\.\d+)*(?:-[^\s:]+)?$/, 'a version such as 1.0.2');

export const modules = {
  stylesheet: { attributes: module },
  transform: { attributes: module },
  package: {
    attributes: { ...module, name: token, 'package-version': packageVersion, 'declared-modes': boolean },
  },
} satisfies Record<string, ElementRule>;

export const declarations = {
  accumulator: {
    attributes: {
      name: required(declaredName),
      'initial-value': required(expression),
      as,
      streamable: boolean,
    },
    content: 'accumulator-rule+',
  },
  'attribute-set': {
    attributes: {
      name: required(declaredName),
      'use-attribute-sets': attributeSets,
      visibility,
      streamable: boolean,
    },
    content: 'attribute*',
  },
  'character-map': {
    attributes: { name: required(declaredName), ...characterMaps },
    content: 'output-character*',
  },
  'decimal-format': {
    attributes: {
      name: declaredName,
      ...{ 'decimal-separator': character, 'grouping-separator': character, 'exponent-separator': character },
      ...{ 'minus-sign': character, percent: character, 'per-mille': character, 'zero-digit': character },
      ...{ digit: character, 'pattern-separator': character, infinity: text, NaN: text },
    },
  },
  expose: {
    attributes: {
      component: required(oneOf('template', 'function', 'attribute-set', 'variable', 'mode', '*')),
      names: required(tokens),
      visibility: required(visibility),
    },
  },
  function: {
    attributes: {
      ...{
        name: required(declaredName),
        as,
        visibility,
        cache: boolean,
        'new-each-time': booleanOr('maybe'),
      },
      streamability: matching(
        /^(?:unclassified|absorbing|inspection|filter|(?:shallow|deep)-descent|ascent)$|[:}]/,
        'a category',
      ),
      ...{ 'override-extension-function': boolean, override: boolean },
    },
    content: 'param* body*',
  },
  'global-context-item': { attributes: contextItem },
  import: { attributes: { href: required(token) } },
  include: { attributes: { href: required(token) } },
  key: {
    attributes: {
      name: required(declaredName),
      match: required(pattern),
      use: expression,
      composite: boolean,
      collation: token,
    },
    content: BODY,
  },
  mode: {
    attributes: {
      ...{ name: declaredName, streamable: boolean, 'use-accumulators': accumulatorList },
      'on-no-match': oneOf(
        'deep-copy',
        'shallow-copy',
        'deep-skip',
        'shallow-skip',
        'text-only-copy',
        'fail',
      ),
      'on-multiple-match': oneOf('use-last', 'fail'),
      ...{ 'warning-on-no-match': boolean, 'warning-on-multiple-match': boolean },
      ...{
        typed: booleanOr('strict', 'lax', 'unspecified'),
        visibility: oneOf('public', 'private', 'final'),
      },
    },
  },
  'namespace-alias': {
    attributes: { 'stylesheet-prefix': required(aliasPrefix), 'result-prefix': required(aliasPrefix) },
  },
  output: { attributes: { name: declaredName, version: text, ...serialization(text), ...characterMaps } },
  param,
  'preserve-space': { attributes: { elements: required(elementTests) } },
  'strip-space': { attributes: { elements: required(elementTests) } },
  template: {
    attributes: {
      match: pattern,
      name: templateName,
      priority: decimal('XTSE0530'),
      mode: modeList,
      as,
      visibility,
    },
    content: 'context-item? param* body*',
  },
  variable,
} satisfies Record<string, ElementRule>;

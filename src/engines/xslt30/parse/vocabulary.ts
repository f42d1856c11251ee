// Every element of XSLT 3.0, with its attributes and its content (Appendix D). The model's types come from here.

import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import {
  accumulatorList,
  aliasPrefix,
  appliedMode,
  boolean,
  booleanOr,
  character,
  decimal,
  declaredName,
  elementTests,
  errorTests,
  expandedName,
  expression,
  itemType,
  LANGUAGE,
  matching,
  modeList,
  name,
  nameList,
  ncName,
  oneOf,
  pattern,
  required,
  sequenceType,
  template,
  templateOf,
  text,
  token,
  tokens,
  validation,
  type Value,
} from './values.js';

export interface ElementRule {
  attributes: Record<string, Value<unknown>>;
  /** A regular expression over the children's local names, where `body` is any part of a sequence constructor. */
  content?: string;
  /** The error for having both a `select` attribute and a sequence constructor. */
  selectOrBody?: string;
}

export const INITIAL_TEMPLATE = clarkName(XSLT_NAMESPACE, 'initial-template');

const BODY = 'body*';
const select = expression;
const as = sequenceType;
const visibility = oneOf('public', 'private', 'final', 'abstract');
const validated = { validation, type: name };
const attributeSets = nameList('XTSE0710');
const elementOptions = { 'inherit-namespaces': boolean, 'use-attribute-sets': attributeSets, ...validated };
const contextItem = { as: itemType, use: oneOf('required', 'optional', 'absent') };
const language = matching(LANGUAGE, 'a language code');
const templateName: Value<string> = (source, context, attribute) =>
  expandedName(source, context) === INITIAL_TEMPLATE
    ? INITIAL_TEMPLATE
    : declaredName(source, context, attribute);

const sortKey = {
  select,
  lang: templateOf(language),
  order: templateOf(oneOf('ascending', 'descending')),
  collation: template,
  'case-order': templateOf(oneOf('upper-first', 'lower-first')),
  'data-type': templateOf(matching(/^(?:text|number)$|[:}]/, '"text" or "number"')),
};

/** Those that xsl:output and xsl:result-document name alike. */
export const SERIALIZATION_ATTRIBUTES = [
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

function serialization<T>(value: Value<T>): Record<(typeof SERIALIZATION_ATTRIBUTES)[number], Value<T>> {
  return Object.fromEntries(SERIALIZATION_ATTRIBUTES.map((each) => [each, value])) as ReturnType<
    typeof serialization<T>
  >;
}

const characterMaps = { 'use-character-maps': nameList('XTSE0020') };
const module = { id: text, 'input-type-annotations': oneOf('preserve', 'strip', 'unspecified') };
const packageVersion = matching(/^\d+(?:\.\d+)*(?:-[^\s:]+)?$/, 'a version such as 1.0.2');

export const modules = {
  stylesheet: { attributes: module },
  transform: { attributes: module },
  package: {
    attributes: { ...module, name: token, 'package-version': packageVersion, 'declared-modes': boolean },
  },
} satisfies Record<string, ElementRule>;

const variable = {
  attributes: { name: required(declaredName), select, as, static: boolean, visibility },
  content: BODY,
  selectOrBody: 'XTSE0620',
};
const param = {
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

const selectOr = (w3cCode: string) =>
  ({ attributes: { select }, content: BODY, selectOrBody: w3cCode }) as const;

export const instructions = {
  'analyze-string': {
    attributes: { select: required(select), regex: required(template), flags: template },
    content: 'matching-substring? non-matching-substring? fallback*',
  },
  'apply-imports': { attributes: {}, content: 'with-param*' },
  'apply-templates': { attributes: { select, mode: appliedMode }, content: '(sort|with-param)*' },
  assert: { attributes: { test: required(expression), select, 'error-code': template }, content: BODY },
  attribute: {
    attributes: { name: required(template), namespace: template, select, separator: template, ...validated },
    content: BODY,
    selectOrBody: 'XTSE0840',
  },
  break: selectOr('XTSE3125'),
  'call-template': { attributes: { name: required(name) }, content: 'with-param*' },
  choose: { attributes: {}, content: 'when+ otherwise?' },
  comment: selectOr('XTSE0940'),
  copy: { attributes: { select, 'copy-namespaces': boolean, ...elementOptions }, content: BODY },
  'copy-of': {
    attributes: {
      select: required(select),
      'copy-accumulators': boolean,
      'copy-namespaces': boolean,
      ...validated,
    },
  },
  document: { attributes: validated, content: BODY },
  element: {
    attributes: { name: required(template), namespace: template, ...elementOptions },
    content: BODY,
  },
  evaluate: {
    attributes: {
      ...{ xpath: required(expression), as, 'base-uri': template, 'with-params': expression },
      ...{ 'context-item': expression, 'namespace-context': expression, 'schema-aware': templateOf(boolean) },
    },
    content: '(with-param|fallback)*',
  },
  fallback: { attributes: {}, content: BODY },
  'for-each': { attributes: { select: required(select) }, content: 'sort* body*' },
  'for-each-group': {
    attributes: {
      ...{ select: required(select), 'group-by': expression, 'group-adjacent': expression },
      ...{
        'group-starting-with': pattern,
        'group-ending-with': pattern,
        composite: boolean,
        collation: template,
      },
    },
    content: 'sort* body*',
  },
  fork: { attributes: {}, content: 'fallback* ((sequence fallback*)* | for-each-group fallback*)' },
  if: { attributes: { test: required(expression) }, content: BODY },
  iterate: { attributes: { select: required(select) }, content: 'param* on-completion? body*' },
  map: { attributes: {}, content: BODY },
  'map-entry': { attributes: { key: required(expression), select }, content: BODY, selectOrBody: 'XTSE3280' },
  merge: { attributes: {}, content: 'merge-source+ merge-action fallback*' },
  message: { attributes: { select, terminate: templateOf(boolean), 'error-code': template }, content: BODY },
  namespace: { attributes: { name: required(template), select }, content: BODY, selectOrBody: 'XTSE0910' },
  'next-iteration': { attributes: {}, content: 'with-param*' },
  'next-match': { attributes: {}, content: '(with-param|fallback)*' },
  number: {
    attributes: {
      ...{
        value: expression,
        select,
        level: oneOf('single', 'multiple', 'any'),
        count: pattern,
        from: pattern,
      },
      ...{ format: template, lang: templateOf(language), ordinal: template },
      'letter-value': templateOf(oneOf('alphabetic', 'traditional')),
      'start-at': templateOf(matching(/^-?\d+(?:\s+-?\d+)*$/, 'a list of integers')),
      'grouping-separator': template,
      'grouping-size': templateOf(matching(/^[+-]?\d+$/, 'an integer')),
    },
  },
  'on-empty': selectOr('XTSE3185'),
  'on-non-empty': selectOr('XTSE3185'),
  'perform-sort': { attributes: { select }, content: 'sort+ body*', selectOrBody: 'XTSE1040' },
  'processing-instruction': {
    attributes: { name: required(template), select },
    content: BODY,
    selectOrBody: 'XTSE0880',
  },
  'result-document': {
    attributes: {
      format: template,
      href: template,
      'output-version': template,
      ...serialization(template),
      ...characterMaps,
      ...validated,
    },
    content: BODY,
  },
  sequence: selectOr('XTSE3185'),
  'source-document': {
    attributes: {
      href: required(template),
      streamable: boolean,
      'use-accumulators': accumulatorList,
      ...validated,
    },
    content: BODY,
  },
  text: { attributes: { 'disable-output-escaping': boolean }, content: 'characters*' },
  try: {
    attributes: { select, 'rollback-output': boolean },
    content: '(body|fallback)* catch (catch|fallback)*',
    selectOrBody: 'XTSE3140',
  },
  'value-of': {
    attributes: { select, separator: template, 'disable-output-escaping': boolean },
    content: BODY,
    selectOrBody: 'XTSE0870',
  },
  variable,
  'where-populated': { attributes: {}, content: BODY },
} satisfies Record<string, ElementRule>;

/** The elements that are a part of one instruction or declaration. */
export const parts = {
  'accumulator-rule': {
    attributes: { match: required(pattern), phase: oneOf('start', 'end'), select },
    content: BODY,
    selectOrBody: 'XTSE0010',
  },
  catch: { attributes: { errors: errorTests, select }, content: BODY, selectOrBody: 'XTSE3150' },
  'context-item': { attributes: contextItem },
  'matching-substring': { attributes: {}, content: BODY },
  'merge-action': { attributes: {}, content: BODY },
  'merge-key': { attributes: sortKey, content: BODY, selectOrBody: 'XTSE3200' },
  'merge-source': {
    attributes: {
      ...{
        name: ncName,
        'for-each-item': expression,
        'for-each-source': expression,
        select: required(select),
      },
      ...{
        streamable: boolean,
        'use-accumulators': accumulatorList,
        'sort-before-merge': boolean,
        ...validated,
      },
    },
    content: 'merge-key+',
  },
  'non-matching-substring': { attributes: {}, content: BODY },
  'on-completion': selectOr('XTSE3125'),
  otherwise: { attributes: {}, content: BODY },
  'output-character': { attributes: { character: required(character), string: required(text) } },
  param,
  sort: { attributes: { ...sortKey, stable: templateOf(boolean) }, content: BODY, selectOrBody: 'XTSE1015' },
  when: { attributes: { test: required(expression) }, content: BODY },
  'with-param': {
    attributes: { name: required(name), select, as, tunnel: boolean },
    content: BODY,
    selectOrBody: 'XTSE0620',
  },
} satisfies Record<string, ElementRule>;

export type Vocabulary = typeof modules & typeof declarations & typeof instructions & typeof parts;

export const elementRules: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries({ ...modules, ...declarations, ...instructions, ...parts }),
);

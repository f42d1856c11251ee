// The instructions, and their parts.

import {
  accumulatorList,
  appliedMode,
  boolean,
  character,
  errorTests,
  expression,
  formed,
  name,
  ncName,
  oneOf,
  pattern,
  required,
  template,
  templateOf,
  text,
  validation,
} from '../values.js';
import {
  BODY,
  as,
  attributeSets,
  characterMaps,
  contextItem,
  param,
  select,
  serialization,
  variable,
  type ElementRule,
} from './common.js';

const validated = { validation, type: name };
const elementOptions = { 'inherit-namespaces': boolean, 'use-attribute-sets': attributeSets, ...validated };

const sortKey = {
  select,
  lang: formed('lang'),
  order: formed('order'),
  collation: template,
  'case-order': formed('case-order'),
  'data-type': formed('data-type'),
};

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
      ...{ format: template, lang: formed('lang'), ordinal: template },
      'letter-value': formed('letter-value'),
      'start-at': formed('start-at'),
      'grouping-separator': template,
      'grouping-size': formed('grouping-size'),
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

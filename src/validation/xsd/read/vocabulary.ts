// The attributes and children that each element of XSD may have (Part 1, appendix A).

import { words } from '../../../runtime/strings.js';
import { isNCName, readBoolean } from '../../../xdm/atomic/lexical.js';

export interface Form {
  attributes: Set<string>;
  required: string[];
  /** For the names of its children other than annotations, each followed by a space. */
  content: RegExp;
}

export const FACETS = words(`length minLength maxLength totalDigits fractionDigits minInclusive minExclusive
  maxInclusive maxExclusive whiteSpace explicitTimezone enumeration pattern assertion`);

export const ELEMENTS_OF_1_1 = words(
  'assert assertion alternative openContent defaultOpenContent override explicitTimezone',
);

/** Each as `name` or `element/name`. */
export const ATTRIBUTES_OF_1_1 =
  words(`defaultAttributes defaultAttributesApply xpathDefaultNamespace notNamespace
  notQName inheritable element/targetNamespace attribute/targetNamespace unique/ref key/ref keyref/ref`);

const OCCURS = 'minOccurs maxOccurs';
const WILDCARD = 'namespace notNamespace notQName processContents';
const DEFINITIONS = 'simpleType|complexType|group|attributeGroup';
const DECLARATIONS = `${DEFINITIONS}|element|attribute|notation`;
const ATTRIBUTES = '(attribute|attributeGroup)* anyAttribute?';
const MODEL = `openContent? (group|all|choice|sequence)? ${ATTRIBUTES} assert*`;
const RESTRICTION = `simpleType? (${FACETS.join('|')})*`;
const ELEMENT = '(simpleType|complexType)? alternative* (unique|key|keyref)*';
const PARTICLES = '(element|group|choice|sequence|any)*';
const XPATH = 'xpathDefaultNamespace';

/** By `parent/name` or `name`, where `top` is any parent of global definitions. A `!` marks what is required. */
const FORMS: Record<string, [attributes: string, content?: string]> = {
  schema: [
    `targetNamespace version finalDefault blockDefault attributeFormDefault elementFormDefault defaultAttributes ${XPATH}`,
    `(include|import|redefine|override)* defaultOpenContent? (${DECLARATIONS})*`,
  ],
  include: ['schemaLocation!'],
  import: ['namespace schemaLocation'],
  redefine: ['schemaLocation!', `(${DEFINITIONS})*`],
  override: ['schemaLocation!', `(${DECLARATIONS})*`],
  notation: ['name! public system'],
  defaultOpenContent: ['appliesToEmpty mode', 'any'],
  openContent: ['mode', 'any?'],

  'top/element': ['name! type default fixed nillable abstract substitutionGroup block final', ELEMENT],
  element: [`name ref type default fixed nillable block form targetNamespace ${OCCURS}`, ELEMENT],
  alternative: [`test type ${XPATH}`, '(simpleType|complexType)?'],
  unique: ['name ref', '(selector field+)?'],
  key: ['name ref', '(selector field+)?'],
  keyref: ['name ref refer', '(selector field+)?'],
  selector: [`xpath! ${XPATH}`],
  field: [`xpath! ${XPATH}`],

  'top/attribute': ['name! type default fixed inheritable', 'simpleType?'],
  attribute: ['name ref type default fixed use form targetNamespace inheritable', 'simpleType?'],
  'top/attributeGroup': ['name!', ATTRIBUTES],
  attributeGroup: ['ref!'],
  anyAttribute: [WILDCARD],

  'top/complexType': [
    'name! mixed abstract block final defaultAttributesApply',
    `(simpleContent|complexContent|${MODEL})`,
  ],
  complexType: ['mixed defaultAttributesApply', `(simpleContent|complexContent|${MODEL})`],
  simpleContent: ['', '(restriction|extension)'],
  'simpleContent/restriction': ['base!', `${RESTRICTION} ${ATTRIBUTES} assert*`],
  'simpleContent/extension': ['base!', `${ATTRIBUTES} assert*`],
  complexContent: ['mixed', '(restriction|extension)'],
  'complexContent/restriction': ['base!', MODEL],
  'complexContent/extension': ['base!', MODEL],
  assert: [`test! ${XPATH}`],

  'top/group': ['name!', '(all|choice|sequence)?'],
  group: [`ref! ${OCCURS}`],
  all: [OCCURS, '(element|any|group)*'],
  choice: [OCCURS, PARTICLES],
  sequence: [OCCURS, PARTICLES],
  'group/all': ['', '(element|any|group)*'],
  'group/choice': ['', PARTICLES],
  'group/sequence': ['', PARTICLES],
  any: [`${WILDCARD} ${OCCURS}`],
  'openContent/any': [WILDCARD],
  'defaultOpenContent/any': [WILDCARD],

  'top/simpleType': ['name! final', '(restriction|list|union)'],
  simpleType: ['', '(restriction|list|union)'],
  restriction: ['base', RESTRICTION],
  list: ['itemType', 'simpleType?'],
  union: ['memberTypes', 'simpleType*'],
  ...Object.fromEntries(FACETS.map((facet) => [facet, ['value! fixed']])),
  assertion: [`test! ${XPATH}`],
};

const forms = new Map<string, Form>();
for (const [key, [attributes, content = '']] of Object.entries(FORMS)) {
  const names = words(attributes);
  forms.set(key, {
    attributes: new Set(['id', ...names.map((name) => name.replace('!', ''))]),
    required: names.filter((name) => name.endsWith('!')).map((name) => name.slice(0, -1)),
    content: new RegExp(`^${content.replace(/\w+| /g, (word) => (word === ' ' ? '' : `(?:${word} )`))}$`),
  });
}

export function formOf(parent: string, local: string): Form | undefined {
  const isTop = parent === 'schema' || parent === 'redefine' || parent === 'override';
  return forms.get(`${isTop ? 'top' : parent}/${local}`) ?? forms.get(local);
}

type ValueTest = (value: string) => boolean;

const oneOf =
  (...allowed: string[]): ValueTest =>
  (value) =>
    allowed.includes(value);
const allOrSome =
  (...allowed: string[]): ValueTest =>
  (value) =>
    value === '#all' || words(value).every((word) => allowed.includes(word));
const isBoolean: ValueTest = (value) => readBoolean(value) !== undefined;
const isCount: ValueTest = (value) => /^(\+?\d+|-0+)$/.test(value);
const isForm = oneOf('qualified', 'unqualified');
const isNamespaceList: ValueTest = (value) =>
  words(value).every((word) => !word.startsWith('##') || word === '##targetNamespace' || word === '##local');

/** By `element/name` or `name`. */
const VALUE_TESTS = new Map<string, ValueTest>(
  Object.entries({
    id: isNCName,
    name: isNCName,
    minOccurs: isCount,
    maxOccurs: (value: string) => value === 'unbounded' || isCount(value),
    abstract: isBoolean,
    appliesToEmpty: isBoolean,
    defaultAttributesApply: isBoolean,
    inheritable: isBoolean,
    mixed: isBoolean,
    nillable: isBoolean,
    form: isForm,
    attributeFormDefault: isForm,
    elementFormDefault: isForm,
    use: oneOf('optional', 'required', 'prohibited'),
    processContents: oneOf('strict', 'lax', 'skip'),
    'openContent/mode': oneOf('none', 'interleave', 'suffix'),
    mode: oneOf('interleave', 'suffix'),
    'complexType/block': allOrSome('extension', 'restriction'),
    block: allOrSome('extension', 'restriction', 'substitution'),
    blockDefault: allOrSome('extension', 'restriction', 'substitution'),
    'simpleType/final': allOrSome('extension', 'restriction', 'list', 'union'),
    final: allOrSome('extension', 'restriction'),
    finalDefault: allOrSome('extension', 'restriction', 'list', 'union'),
    'import/namespace': () => true,
    namespace: (value: string) => value === '##any' || value === '##other' || isNamespaceList(value),
    notNamespace: (value: string) => value !== '' && isNamespaceList(value),
  }),
);

export function isValidAttribute(element: string, name: string, value: string): boolean {
  const test = VALUE_TESTS.get(`${element}/${name}`) ?? VALUE_TESTS.get(name);
  return test === undefined || test(value);
}

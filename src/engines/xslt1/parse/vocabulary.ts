// The names that XSLT 1.0 has, and those that betray a later version.

import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import type { ResultDialect } from '../runtime/result-documents.js';

export const FUNCTIONS_NAMESPACE = 'http://exslt.org/functions';

const list = (names: string): string[] => names.split(/\s+/).filter(Boolean);

const INSTRUCTIONS = {
  'apply-imports': '',
  'apply-templates': 'select mode',
  attribute: 'name namespace',
  'call-template': 'name',
  choose: '',
  comment: '',
  copy: 'use-attribute-sets',
  'copy-of': 'select',
  element: 'name namespace use-attribute-sets',
  fallback: '',
  'for-each': 'select',
  if: 'test',
  message: 'terminate',
  number: 'level count from value format lang letter-value grouping-separator grouping-size',
  'processing-instruction': 'name',
  text: 'disable-output-escaping',
  'value-of': 'select disable-output-escaping',
  variable: 'name select',
};
const STYLESHEET_ATTRIBUTES = 'id extension-element-prefixes exclude-result-prefixes version';
const OTHER_ELEMENTS = {
  'attribute-set': 'name use-attribute-sets',
  'decimal-format':
    'name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator',
  import: 'href',
  include: 'href',
  key: 'name match use',
  'namespace-alias': 'stylesheet-prefix result-prefix',
  otherwise: '',
  output: `method version encoding omit-xml-declaration standalone doctype-public doctype-system
    cdata-section-elements indent media-type`,
  param: 'name select',
  'preserve-space': 'elements',
  sort: 'select lang data-type order case-order',
  'strip-space': 'elements',
  stylesheet: STYLESHEET_ATTRIBUTES,
  template: 'match name priority mode',
  transform: STYLESHEET_ATTRIBUTES,
  when: 'test',
  'with-param': 'name select',
};

export const instructionNames: readonly string[] = Object.keys(INSTRUCTIONS);

const REDIRECT_NAMESPACES = [
  'http://xml.apache.org/xalan/redirect',
  'org.apache.xalan.lib.Redirect',
  'org.apache.xalan.xslt.extensions.Redirect',
  'xalan://org.apache.xalan.lib.Redirect',
];

/** The instructions that write another result, in libxslt's spellings and in Xalan's. */
export const resultInstructions: ReadonlyMap<string, ResultDialect> = new Map([
  ['{http://exslt.org/common}document', 'document'],
  ['{http://icl.com/saxon}output', 'document'],
  ['{http://www.jclark.com/xt}document', 'document'],
  [clarkName(XSLT_NAMESPACE, 'document'), 'document'],
  ...REDIRECT_NAMESPACES.flatMap((uri) =>
    (['open', 'write', 'close'] as const).map((local) => [clarkName(uri, local), local] as const),
  ),
]);

export const attributesOfElement: ReadonlyMap<string, string[]> = new Map(
  Object.entries({ ...INSTRUCTIONS, ...OTHER_ELEMENTS }).map(([name, attributes]) => [
    name,
    list(attributes),
  ]),
);

export const laterElements: ReadonlySet<string> = new Set(
  list(`accumulator analyze-string assert break character-map context-item document evaluate for-each-group fork
    function global-context-item import-schema iterate map map-entry merge mode namespace next-iteration next-match
    on-empty on-non-empty package perform-sort result-document sequence source-document try use-package
    where-populated`),
);

export const laterAttributes: ReadonlySet<string> = new Set(
  list(`as byte-order-mark collation composite copy-namespaces default-collation default-mode escape-uri-attributes
    expand-text html-version include-content-type inherit-namespaces item-separator normalization-form ordinal
    required select separator stable start-at static suppress-indentation tunnel use-character-maps use-when
    xpath-default-namespace`),
);

const LATER_FUNCTIONS = new Set(
  list(`abs adjust-date-to-timezone adjust-dateTime-to-timezone adjust-time-to-timezone analyze-string avg base-uri
    codepoint-equal codepoints-to-string collection compare contains-token copy-of current-date current-dateTime
    current-group current-grouping-key current-time data dateTime day-from-date day-from-dateTime days-from-duration
    deep-equal distinct-values doc doc-available document-uri empty encode-for-uri ends-with error escape-html-uri
    exactly-one exists filter fold-left fold-right for-each format-date format-dateTime format-integer format-time
    has-children head hours-from-dateTime hours-from-duration hours-from-time idref implicit-timezone
    in-scope-prefixes index-of innermost insert-before iri-to-uri json-doc json-to-xml local-name-from-QName
    lower-case matches max min minutes-from-dateTime minutes-from-duration minutes-from-time month-from-date
    month-from-dateTime namespace-uri-for-prefix namespace-uri-from-QName node-name normalize-unicode one-or-more
    outermost parse-ietf-date parse-json parse-xml parse-xml-fragment path QName random-number-generator regex-group
    remove replace resolve-QName resolve-uri reverse root round-half-to-even seconds-from-dateTime
    seconds-from-duration seconds-from-time serialize snapshot sort static-base-uri string-join string-to-codepoints
    subsequence tail tokenize trace transform unordered unparsed-text unparsed-text-available unparsed-text-lines
    upper-case xml-to-json year-from-date year-from-dateTime zero-or-one
    attribute comment document-node element if`),
);
const LATER_NAMESPACE = /^\{http:\/\/www\.w3\.org\/(2005\/xpath-functions(\/\w+)?|2001\/XMLSchema)\}/;

/** The last few are not functions, but 1.0's grammar reads them as calls. */
export function isLaterFunction(name: string): boolean {
  return LATER_FUNCTIONS.has(name) || LATER_NAMESPACE.test(name);
}

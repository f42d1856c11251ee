// The form of the cases in cases/. cases.test.ts runs them here; test/system/xsltproc.test.ts runs them there.

import { escaped } from '../support/xslt.js';

export interface Case {
  name: string;
  /** The content of the template for the root. */
  body?: string;
  /** Other top-level elements. */
  top?: string;
  /** The attributes of xsl:output. By default the result is XML with no declaration. */
  output?: string;
  /** The whole principal module, instead of the three above. */
  xsl?: string | Buffer;
  xml?: string | Buffer;
  files?: Record<string, string | Buffer>;
  parameters?: Record<string, string>;
  /** The result, less any line break at its end. */
  gives?: string | Buffer;
  /** The W3C codes of all its warnings. */
  warns?: string[];
  /** The W3C code of its error. */
  fails?: string;
  /** Why xsltproc does something else. */
  differs?: string;
  /** What xsltproc gives depends on the locales that are installed. */
  needsLocale?: boolean;
}

export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
export const TEXT = 'method="text"';
export const BARE_XML = '<xsl:output omit-xml-declaration="yes"/>';

const EXTENSIONS = {
  exsl: 'http://exslt.org/common',
  str: 'http://exslt.org/strings',
  math: 'http://exslt.org/math',
  set: 'http://exslt.org/sets',
  date: 'http://exslt.org/dates-and-times',
  func: 'http://exslt.org/functions',
  dyn: 'http://exslt.org/dynamic',
  regexp: 'http://exslt.org/regular-expressions',
  msxsl: 'urn:schemas-microsoft-com:xslt',
  xalan: 'http://xml.apache.org/xalan',
  my: 'urn:my',
};

/** A module in which the prefixes above are declared, and kept out of the result. */
export function module(content, version = '1.0') {
  const declarations = Object.entries(EXTENSIONS).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  return `<xsl:stylesheet version="${version}" ${XSL} ${declarations.join(' ')} extension-element-prefixes="${Object.keys(EXTENSIONS).join(' ')}">${content}</xsl:stylesheet>`;
}

export const root = (body) => `<xsl:template match="/">${body}</xsl:template>`;
export const value = (select) => `<xsl:value-of select="${escaped(select)}"/>`;
export const each = (select, body) => `<xsl:for-each select="${escaped(select)}">${body}</xsl:for-each>`;
export const rule = (match, body, more = '') =>
  `<xsl:template match="${match}" ${more}>${body}</xsl:template>`;

export function filesOf(testCase: Case) {
  const { body, top = '', output = 'omit-xml-declaration="yes"', xsl, xml = '<doc/>', files } = testCase;
  return {
    'main.xsl': xsl ?? module(`${top}<xsl:output ${output}/>${body === undefined ? '' : root(body)}`),
    'source.xml': xml,
    ...files,
  };
}

/** Text or bytes, as the case expects, less any line break at the end. */
export function comparable(bytes: Buffer, { gives }: Case) {
  const trimmed = bytes.at(-1) === 0x0a ? bytes.subarray(0, -1) : bytes;
  return Buffer.isBuffer(gives) ? trimmed : trimmed.toString();
}

type Row = [expression: string, gives: string, differs?: string];

const table =
  (bodyOf) =>
  (rows: Row[], shared: Partial<Case> = {}) =>
    rows.map<Case>(([name, gives, differs]) => ({
      name,
      output: TEXT,
      ...shared,
      body: bodyOf(name),
      gives,
      differs,
    }));

/** Cases that give an expression's string value, at the document element. */
export const values = table((expression) => each('*', value(expression)));

/** Cases that list the nodes of an expression, at the document element: each by its `id`, or else its value. */
export const selections = table((expression) =>
  each(
    '*',
    each(expression, `<xsl:if test="position() > 1">,</xsl:if>${value('@id | self::node()[not(@id)]')}`),
  ),
);

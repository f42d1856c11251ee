// The form of the cases in cases/. cases.test.ts runs them here; test/system/saxon-he.test.ts runs them there.

import { XSL } from '../xslt1/case.js';

export interface Case {
  name: string;
  /** The content of the template for the root. */
  body?: string;
  /** Other top-level elements. */
  top?: string;
  /** The whole principal module, instead of the two above. */
  xsl?: string;
  xml?: string;
  files?: Record<string, string>;
  /** The result, as XML with no declaration unless the case has its own xsl:output. */
  gives?: string;
  /** The W3C code of its error. */
  fails?: string;
  /** Why Saxon-HE 9.9 does something else. The expected value then comes from the recommendation. */
  differs?: string;
}

const PREFIXES = {
  xs: 'http://www.w3.org/2001/XMLSchema',
  map: 'http://www.w3.org/2005/xpath-functions/map',
  err: 'http://www.w3.org/2005/xqt-errors',
  exsl: 'http://exslt.org/common',
  f: 'urn:f',
};

export const NOT_IN_HE = 'Saxon-HE 9.9 leaves the feature out';
export const LIST = '<l><i g="a" n="3">x</i><i g="b" n="10">y</i><i g="a" n="2">z</i></l>';

/** A module in which the prefixes above are declared, and text is a value template. */
export function module(content, { version = '3.0', element = 'stylesheet' } = {}) {
  const declarations = Object.entries(PREFIXES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  const settings = `version="${version}" exclude-result-prefixes="#all" expand-text="yes"`;
  return `<xsl:${element} ${XSL} ${declarations.join(' ')} ${settings}>${content}</xsl:${element}>`;
}

export const BARE_XML = '<xsl:output omit-xml-declaration="yes"/>';

export function filesOf({ body, top = '', xsl, xml = LIST, files }: Case) {
  const root = body === undefined ? '' : `<xsl:template match="/">${body}</xsl:template>`;
  return { 'main.xsl': xsl ?? module(top + BARE_XML + root), 'source.xml': xml, ...files };
}

// The form of the cases that browser-rules.test.ts shows to two browsers.

import { escaped, stylesheet } from '../../support/xslt.js';

/** A file, or an answer with more to say than its bytes. `FOLDER` in a text stands for its folder's absolute URL. */
export type Served =
  string | Buffer | { body?: string | Buffer; status?: number; headers?: Record<string, string> };

export interface Case {
  name: string;
  /** The content of the page's `body`, in the template for the root. */
  body?: string;
  /** The whole content of that template instead. */
  result?: string;
  /** Other top-level elements. */
  top?: string;
  /** The attributes of xsl:output. */
  output?: string;
  version?: string;
  /** The document, less its xml-stylesheet instruction. */
  xml?: string;
  /** What stands before it. By default, an instruction that names page.xsl. */
  prolog?: string;
  /** They may replace doc.xml and page.xsl. */
  files?: Record<string, Served>;
  /** What is opened, if not doc.xml. */
  url?: string;
  /** Why our page is not Chromium's. docs/browser-xslt.md lists each reason. */
  differs?: string;
}

export const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
export const LINK = '<?xml-stylesheet type="text/xsl" href="page.xsl"?>';

export const value = (select) => `<xsl:value-of select="${escaped(select)}"/>`;
export const values = (...selects) => selects.map(value).join('|');
export const raw = (text) => `<xsl:text disable-output-escaping="yes">${escaped(text)}</xsl:text>`;
export const each = (select, body) => `<xsl:for-each select="${escaped(select)}">${body}</xsl:for-each>`;
export const page = (body) =>
  stylesheet(`<xsl:template match="/"><html><body>${body}</body></html></xsl:template>`);

export function filesOf(testCase: Case): Record<string, Served> {
  const { body = `Page: ${value('.')}`, result = `<html><body>${body}</body></html>` } = testCase;
  const { top = '', output, version, xml = '<r>x</r>', prolog = LINK } = testCase;
  const declaration = output === undefined ? '' : `<xsl:output ${output}/>`;
  return {
    'doc.xml': prolog + xml,
    'page.xsl': stylesheet(`${top}${declaration}<xsl:template match="/">${result}</xsl:template>`, version),
    ...testCase.files,
  };
}

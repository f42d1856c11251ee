// Small configurations for KoSIT's validator.

import { NUMBERS } from '../validation/schemas.js';
import { stylesheet } from './xslt.js';

export const resource = (location) =>
  `<resource><name>${location}</name><location>${location}</location></resource>`;

export function scenario(
  name,
  match,
  { schemas = ['n.xsd'], rules = ['rules.xsl'], report = 'report.xsl', levels = '', accept = '' } = {},
) {
  return `<scenario><name>${name}</name><namespace prefix="o"> urn:other </namespace><match>${match}</match>
    <validateWithXmlSchema>${schemas.map(resource).join('')}</validateWithXmlSchema>
    ${rules.map((file) => `<validateWithSchematron>${resource(file)}</validateWithSchematron>`).join('')}
    ${report && `<createReport>${resource(report)}${levels}</createReport>`}
    ${accept && `<acceptMatch>${accept}</acceptMatch>`}</scenario>`;
}

export function scenarios(...list) {
  return `<scenarios xmlns="http://www.xoev.de/de/validator/framework/1/scenarios" frameworkVersion="1.0.0">
    <name>Tests</name><date>2026-01-01</date><description><p>Tests</p></description>
    ${list.join('\n')}
    <noScenarioReport>${resource('report.xsl')}</noScenarioReport></scenarios>`;
}

export const svrlRules = (body) =>
  stylesheet(
    `<xsl:template match="/" xmlns:svrl="http://purl.oclc.org/dsdl/svrl">
      <svrl:schematron-output>${body}</svrl:schematron-output></xsl:template>`,
    '2.0',
  );

/** A list is valid if its numbers are positive, and gets a warning for one above 100. */
export const REPOSITORY = {
  'n.xsd': NUMBERS,
  'rules.xsl': svrlRules(`<xsl:for-each select="//n[. le '0' or number() gt 100]">
    <svrl:failed-assert id="{if (number() gt 0) then 'BIG' else 'POS'}" flag="{if (number() gt 0) then 'warning' else 'fatal'}"
      test="" location="/list/n[{count(preceding-sibling::n) + 1}]"><svrl:text>Not <xsl:value-of select="."/>.</svrl:text></svrl:failed-assert>
    </xsl:for-each>`),
  'report.xsl': stylesheet(
    `<xsl:param name="input-document"/><xsl:template match="/">
      <report root="{name($input-document/*)}"><xsl:copy-of select="*"/>
        <html xmlns="http://www.w3.org/1999/xhtml" data-report-type="page"><body>On <xsl:value-of select="//*:documentReference"/></body></html>
      </report></xsl:template>`,
    '2.0',
  ),
  'scenarios.xml': scenarios(scenario('Lists', '/list', { accept: "not(//@flag = 'fatal')" })),
};

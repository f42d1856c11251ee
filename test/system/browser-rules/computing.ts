// What a stylesheet computes, and what a processor of XSLT 1.0 passes over.

import { type Case, each, value, values } from './case.js';

export const numbers: Case[] = [
  {
    name: 'exponents in data',
    xml: '<r><a t="5e-05"/><a t="1.5"/><a t="1E+2"/></r>',
    body: values('sum(//@t)', '//a[@t > 50]/@t', "format-number(//@t, '0.00000')"),
  },
  {
    name: 'odd numbers',
    body: values(
      ...['1e', '1e+', '-', '.', '-.5', '+1', '1.e1', ' 1 ', '0x1', 'Infinity', '1e999', '1,5'].map(
        (text) => `number('${text}')`,
      ),
    ),
  },
  {
    name: 'sorting by exponents',
    xml: '<r><a>1e2</a><a>5</a><a>x</a><a>2e-1</a></r>',
    body: each('//a', `<xsl:sort data-type="number"/>${value('.')};`),
  },
  {
    name: 'large numbers',
    differs: 'no number is written with an exponent',
    body: values(
      '2147483646',
      '2147483648',
      '1000000000000',
      '1234567890123456789',
      '1500000000.5',
      '-3000000000',
    ),
  },
  {
    name: 'small numbers',
    differs: 'no number is written with an exponent',
    body: values('0.00001', '0.000001', '1 div 3000000', '1 div 3000', '-0'),
  },
  {
    name: 'fractions',
    body: values('0.1 + 0.2', '1 div 3', '100 div 3', '10 div 3', '1.1 * 1.1', '4.35 * 100', '1.005 * 1000'),
  },
  {
    name: 'rounding',
    body: values('round(2.5)', 'round(-2.5)', 'round(-0.2)', '5 mod -2', 'floor(-0.5)', '1 div 0'),
  },
  ...[
    '#,##0.0#',
    '#.#',
    '.00',
    '0%',
    '$#,###;(#)',
    '',
    '0.0E0',
    '# ##0,00',
    '0.00 €',
    '##.##.##',
    'abc',
    '#0#',
    '0.#0',
  ].map((picture) => ({
    name: `format-number() with "${picture}"`,
    body: values(
      ...['0', '0.5', '1.005', '-1234.567', '1234567890123.5', '1 div 0', "'x'", '-0.001'].map(
        (number) => `format-number(${number}, "${picture}")`,
      ),
    ),
  })),
  {
    name: 'xsl:number',
    body: ['0', '-1', '1.5', '27', '5001', "'x'"]
      .map((n) =>
        ['1', 'a', 'I', '01', '(1)'].map((format) => `<xsl:number value="${n}" format="${format}"/>`).join(),
      )
      .join('|'),
  },
  {
    name: 'sorting text',
    xml: '<r><a>b</a><a>B</a><a>é</a><a>a 2</a><a>a10</a><a>_z</a><a/><a>Z</a></r>',
    body:
      each('//a', `<xsl:sort/>${value('.')};`) +
      each('//a', `<xsl:sort lang="sv" case-order="lower-first" order="descending"/>${value('.')};`),
  },
];

const EXSL = 'xmlns:exsl="http://exslt.org/common"';
/** It shows that a stylesheet was written for XSLT 1.0 too. */
const DUAL = `<xsl:template name="dual"><xsl:if test="system-property('xsl:version') = 1"/></xsl:template>`;
const CHARACTER_MAP =
  '<xsl:character-map name="m"><xsl:output-character character="&#133;" string=""/></xsl:character-map>';

export const processing: Case[] = [
  {
    name: 'the vendor',
    body: values(
      "system-property('xsl:vendor')",
      "system-property('xsl:vendor-url')",
      "system-property('xsl:version')",
    ),
  },
  {
    name: 'exsl:node-set()',
    top: '<xsl:variable name="v"><a/><a/></xsl:variable>',
    body: `<p ${EXSL}>${values("function-available('exsl:node-set')", 'count(exsl:node-set($v)/a)')}</p>`,
  },
  {
    name: 'a test for Internet Explorer',
    body: `<p xmlns:msxsl="urn:schemas-microsoft-com:xslt">${value("function-available('msxsl:node-set')")}</p>`,
  },
  {
    name: 'a test for EXSLT',
    differs: 'all of EXSLT is there',
    body: `<p xmlns:str="http://exslt.org/strings">${value("function-available('str:split')")}</p>`,
  },
  {
    name: 'msxsl:script',
    top: '<msxsl:script xmlns:msxsl="urn:schemas-microsoft-com:xslt" language="JScript" implements-prefix="exsl">this["node-set"] = function (x) { return x; }</msxsl:script>',
  },
  {
    name: 'real XSLT 2.0',
    differs: 'a later engine runs it',
    version: '2.0',
    body: 'a<xsl:sequence select="1"/>c',
  },
  {
    name: '2.0 with a character map',
    version: '2.0',
    top: CHARACTER_MAP,
    output: 'use-character-maps="m"',
    xml: '<r><n>1</n><n>2</n><e/></r>',
    body: values('//n', "format-number(//e, '0')"),
  },
  {
    name: 'both versions, with a function',
    version: '2.0',
    top: `${DUAL}<xsl:function name="my:f" xmlns:my="urn:my"><xsl:sequence select="1"/></xsl:function>`,
  },
  {
    name: 'both versions, with a later function out of reach',
    version: '2.0',
    body: `a<xsl:if test="none">${value("upper-case('a')")}</xsl:if>`,
    top: DUAL,
  },
  {
    name: 'both versions, with a later instruction in reach',
    version: '2.0',
    body: 'a<xsl:for-each-group select="*" group-by=".">b</xsl:for-each-group>c',
    top: DUAL,
  },
  { name: '2.0 with an unknown instruction in reach', version: '2.0', body: 'a<xsl:none/>c' },
  {
    name: '1.0 with a later instruction in reach',
    body: 'a<xsl:for-each-group select="*" group-by=".">b</xsl:for-each-group>c',
  },
  {
    name: '2.0 with use-when',
    version: '2.0',
    xml: '<r><a>1</a><a>2</a></r>',
    body: `<xsl:if test="function-available('current-date')" use-when="function-available('current-date')">${value('current-date()')}</xsl:if>${value('normalize-space(r/a)')}`,
  },
  {
    name: '2.0 with later attributes',
    version: '2.0',
    xml: '<r><a>1</a><a>2</a></r>',
    body: '<xsl:variable name="v" select="//a" as="node()*"/><xsl:value-of select="$v" separator=","/><p><xsl:attribute name="a" select="1"/></p>',
  },
  { name: 'an unknown key', body: `a${value("count(key('none', 1))")}b` },
  { name: 'an element in an attribute', body: '<p><xsl:attribute name="a">b<i>c</i>d</xsl:attribute></p>' },
  { name: 'an element in a comment', body: '<xsl:comment>b<i>c</i>d</xsl:comment>' },
  {
    name: 'xml:space against xsl:strip-space',
    differs: 'xml:space is obeyed',
    top: '<xsl:strip-space elements="*"/>',
    xml: '<r xml:space="preserve"> <a/> </r>',
    body: value('count(r/node())'),
  },
  {
    name: 'current() in a count pattern',
    xml: '<r><a k="p"/><a k="q"/><a k="p"/></r>',
    body: each('//a', '<xsl:number count="a[@k = current()/@k]"/>'),
  },
];

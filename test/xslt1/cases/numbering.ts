// xsl:number and format-number() (XSLT 1.0 §7.7 and §12.3).

import { type Case, each, TEXT, values } from '../case.js';

const BOOK =
  '<book><ch><s><n/></s><note/><s><n/><n/></s></ch><app><s><n/></s></app><ch><s><n/></s></ch></book>';

const counting = [
  ['//s', '', '1 2 1 1'],
  ['//n', 'count="ch"', '1 1 1  2'],
  ['//n', 'count="ch | app"', '1 1 1 2 3'],
  ['//n', 'level="multiple" count="ch | app | s | n"', '1.1.1 1.2.1 1.2.2 2.1.1 3.1.1'],
  ['//n', 'level="multiple" count="*" from="ch | app" format="A-i"', 'A-i C-i C-ii A-i A-i'],
  ['//n', 'level="any"', '1 2 3 4 5'],
  ['//n', 'level="any" from="ch"', '1 2 3 4 1'],
  ['//n', 'level="any" count="note"', '0 1 1 1 1'],
  ['//n', 'level="any" count="s[2]/n | app//n"', '0 1 2 3 3'],
  [
    '//s',
    'count="ch" from="s"',
    '1 1  2',
    'libxslt stops at the current node if it matches from; XSLT 1.0 §7.7 says an ancestor',
  ],
].map<Case>(([select, attributes, gives, differs]) => ({
  name: `xsl:number ${attributes} on ${select}`,
  body: each(select, `<xsl:number ${attributes}/><xsl:text> </xsl:text>`),
  xml: BOOK,
  gives: `${gives} `,
  differs,
}));

const formats = [
  ['value="2.5"', '3'],
  ['value="7" format="001"', '007'],
  ['value="28" format="a"', 'ab'],
  ['value="702" format="A"', 'ZZ'],
  ['value="1994" format="I"', 'MCMXCIV'],
  ['value="49" format="(i) "', '(xlix) '],
  ['value="12" format="١"', '١٢'],
  ['value="3" format="α"', 'γ', 'libxslt has only the Latin alphabet'],
  ['value="3" format="{name(*)}"', '3'],
  ['value="3" format=""', '3'],
  ['value="0" format="a"', '0'],
  ['value="1234567" grouping-separator="." grouping-size="3"', '1.234.567'],
  ['value="1234567" grouping-separator="."', '1234567'],
  ['value="none"', 'NaN'],
].map<Case>(([attributes, gives, differs]) => ({
  name: `xsl:number ${attributes}`,
  body: `<xsl:number ${attributes}/>`,
  output: TEXT,
  gives,
  differs,
}));

const pictures = values(
  [
    ["format-number(1234567.891, '#,##0.00')", '1,234,567.89'],
    ["format-number(5, '000')", '005'],
    ["format-number(0.5, '#.##')", '0.5'],
    ["format-number(0.5, '#.00')", '.50'],
    ["format-number(0, '#')", '0'],
    ["format-number(1.5, '0.0##')", '1.5'],
    ["format-number(9.999, '0.00')", '10.00'],
    ["format-number(2.5, '0')", '3'],
    ["format-number(0.125, '0.00')", '0.13'],
    ["format-number(-3, '$0.00')", '-$3.00'],
    ["format-number(-3, '0.0;(0.0)')", '(3.0)'],
    ["format-number(0.256, '0.0%')", '25.6%'],
    ["format-number(0.256, '0‰')", '256‰'],
    ["format-number(12345678, '#,####')", '1234,5678'],
    [`format-number(7, "'#'0")`, '#7', 'libxslt takes what follows the quotes for part of the prefix'],
    ["format-number(1000000 * 1000000, '#,###')", '1,000,000,000,000'],
    ["format-number('x', '0.00')", 'NaN'],
    ["format-number(1 div 0, '$0%')", '$Infinity%', 'libxslt drops the prefix and suffix'],
    ["format-number(-1 div 0, '0')", '-Infinity'],
    ["format-number(1234.5, '#.##0,00', 'de')", '1.234,50'],
    ["format-number(-0.5, 'x0c!~x0c', 'my:odd')", '~50c'],
    ["concat(format-number(1 div 0, '0', 'my:odd'), format-number(0 div 0, '0', 'my:odd'))", 'muchnone'],
  ],
  {
    top: `<xsl:decimal-format name="de" decimal-separator="," grouping-separator="."/>
      <xsl:decimal-format name="my:odd" digit="x" percent="c" pattern-separator="!" infinity="much" NaN="none"/>`,
  },
);

const edges: Case[] = [
  {
    name: 'an attribute that matches from restarts the count',
    body: each('//@tag', '<xsl:number level="any" count="box | @tag" from="@tag"/>'),
    xml: '<shelf><box/><box/><box tag="x"/></shelf>',
    gives: '1',
  },
  {
    name: 'current() in count is the node being matched',
    body: each('//item', '<xsl:number count="item[@kind = current()/@kind]"/>'),
    xml: '<list><item kind="p"/><item kind="q"/><item kind="p"/></list>',
    gives: '123',
  },
];

export const numbering = [counting, edges, formats, pictures].flat();

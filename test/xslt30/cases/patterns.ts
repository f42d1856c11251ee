// Patterns (XSLT 3.0 §5.5).

import type { Case } from '../case.js';

const TREE =
  '<a id="1"><b id="2"><c id="3" n="x"/><c id="4" n="5"/></b><c id="5"><b id="6"><c id="7"/></b></c></a>';

/** The ids of the elements that a pattern matches. */
const matching = ([pattern, gives, differs]: string[]): Case => ({
  name: pattern,
  xml: TREE,
  top: `<xsl:key name="k" match="*" use="@id"/><xsl:variable name="v" select="//b"/>
    <xsl:template match="${pattern}" mode="m" priority="1">{@id}</xsl:template><xsl:template match="*" mode="m" priority="0"/>`,
  body: '<xsl:apply-templates select="//*" mode="m"/>',
  gives,
  differs,
});

export const patterns: Case[] = [
  ...[
    ['b/c', '347'],
    ['/a/c//c', '7'],
    ['c[1]', '357'],
    ['c[last()]', '457'],
    ['a/descendant::c[2]', '4'],
    ['(b | c)[2]', '45'],
    ['a/(b | c)/*', '346', 'Saxon-HE 9.9 cannot compile it'],
    ['* except c', '126'],
    ['c intersect *[@n]', '34'],
    ['$v/c', '347'],
    ["key('k', '5')//*", '67'],
    ['.[@id mod 3 = 0]', '36'],
    ['c[@n + 1 = 6]', '4'],
    ['*[c/@id = current()/@id + 1]', '26'],
  ].map(matching),
  { name: 'a reverse axis is no pattern', top: '<xsl:template match="a/.."/>', body: '', fails: 'XTSE0340' },
];

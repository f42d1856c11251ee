// XSLT 1.0 §16: the output methods, each attribute of xsl:output, and encodings.

import { type Case, TEXT, value } from '../case.js';

const BARE = 'omit-xml-declaration="yes"';
const HTML = 'method="html" indent="no"';
const meta = (charset) => `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">`;
const latin1 = (text) => Buffer.from(text, 'latin1');

const xml: Case[] = [
  {
    name: 'the declaration names the encoding',
    output: 'method="xml"',
    body: '<a/>',
    gives: '<?xml version="1.0" encoding="UTF-8"?>\n<a/>',
    differs: 'libxslt names it only if xsl:output does',
  },
  {
    name: 'version and standalone',
    output: 'version="1.1" encoding="UTF-8" standalone="yes"',
    body: '<a/>',
    gives: '<?xml version="1.1" encoding="UTF-8" standalone="yes"?>\n<a/>',
  },
  {
    name: 'escapes in XML',
    output: `${BARE} encoding="UTF-8"`,
    body: `<a b="&lt;>&amp;&quot;'&#9;&#10;&#13;é">&lt;>&amp;"'&#13;é😀</a>`,
    gives: `<a b="&lt;&gt;&amp;&quot;'&#9;&#10;&#13;é">&lt;&gt;&amp;"'&#13;é😀</a>`,
  },
  {
    name: 'doctype-public and doctype-system',
    output: `${BARE} doctype-public="-//X//EN" doctype-system="x.dtd"`,
    body: '<p:a xmlns:p="urn:p"/>',
    gives: '<!DOCTYPE p:a PUBLIC "-//X//EN" "x.dtd">\n<p:a xmlns:p="urn:p"/>',
  },
  {
    name: 'cdata-section-elements',
    output: `${BARE} cdata-section-elements="b"`,
    body: '<a>&lt;<b>&lt;]]&gt;</b></a>',
    gives: '<a>&lt;<b><![CDATA[<]]]]><![CDATA[>]]></b></a>',
  },
  {
    name: 'indent leaves mixed content alone',
    output: `${BARE} indent="yes"`,
    body: '<a><b><c/></b><p>x<i/>y</p><xsl:comment>z</xsl:comment></a>',
    gives: '<a>\n  <b>\n    <c/>\n  </b>\n  <p>x<i/>y</p>\n  <!--z-->\n</a>',
  },
  {
    name: 'disable-output-escaping',
    body: `<a><xsl:text disable-output-escaping="yes">&amp;nbsp;</xsl:text><xsl:value-of select="*" disable-output-escaping="yes"/>${value('*')}</a>`,
    xml: '<d>&lt;b/></d>',
    gives: '<a>&nbsp;<b/>&lt;b/&gt;</a>',
  },
  {
    name: 'disable-output-escaping has no effect in an attribute',
    body: '<a><xsl:attribute name="b"><xsl:text disable-output-escaping="yes">&lt;</xsl:text></xsl:attribute></a>',
    gives: '<a b="&lt;"/>',
  },
  {
    name: 'under an XHTML doctype, empty elements suit HTML parsers',
    output: `${BARE} method="xml" doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN" doctype-system="s.dtd"`,
    body: '<html xmlns="http://www.w3.org/1999/xhtml"><br/><p/></html>',
    gives:
      '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "s.dtd">\n<html xmlns="http://www.w3.org/1999/xhtml"><br /><p></p></html>',
  },
  {
    name: 'the text method writes only text',
    output: TEXT,
    body: '<a b="no">&lt;&amp;<xsl:comment>no</xsl:comment>é</a>',
    gives: '<&é',
  },
  { name: 'an empty result', output: TEXT, body: '', gives: '' },
];

const html: Case[] = [
  {
    name: 'an empty li has an end tag',
    output: HTML,
    body: '<li/>',
    gives: '<li></li>',
    differs: 'libxml2 leaves it out',
  },
  {
    name: 'brackets stay in URLs',
    output: HTML,
    body: '<a href="?a[]=1"/>',
    gives: '<a href="?a[]=1"></a>',
    differs: 'this libxml2 escapes them; the one in Chromium does not',
  },
  {
    name: 'an html element chooses the html method',
    output: 'indent="no"',
    body: '<HTML><BR/></HTML>',
    gives: '<HTML><BR></HTML>',
  },
  {
    name: 'void and empty elements',
    output: HTML,
    body: '<p><br/><img src="a"/><span/><other/></p>',
    gives: '<p><br><img src="a"><span></span><other></other></p>',
  },
  {
    name: 'boolean attributes',
    output: HTML,
    body: '<input checked="checked" value="value"/>',
    gives: '<input checked value="value">',
  },
  {
    name: 'escapes in URLs',
    output: HTML,
    body: '<a href="é x?a=1&amp;b=2" title="a b"/>',
    gives: '<a href="%C3%A9%20x?a=1&amp;b=2" title="a b"></a>',
  },
  {
    name: 'instructions end with >',
    output: HTML,
    body: '<p><xsl:processing-instruction name="a">b</xsl:processing-instruction></p>',
    gives: '<p><?a b></p>',
  },
  { name: 'an empty comment is left out', output: HTML, body: '<p><xsl:comment/></p>', gives: '<p></p>' },
  {
    name: 'the head gets a meta element',
    output: HTML,
    body: '<html><head><title>é</title></head></html>',
    gives: `<html><head>${meta('UTF-8')}<title>é</title></head></html>`,
  },
  {
    name: "the stylesheet's own meta element is corrected, not doubled",
    output: `${HTML} encoding="UTF-8"`,
    body: '<html><head><meta http-equiv="Content-Type" content="text/html; charset=KOI8-R"/></head></html>',
    gives: `<html><head>${meta('UTF-8')}</head></html>`,
  },
  {
    name: 'only the first head gets a meta element',
    output: HTML,
    body: '<html><head/></html><html><head/></html>',
    gives: `<html><head>${meta('UTF-8')}</head></html><html><head></head></html>`,
  },
  {
    name: 'doctype-public alone',
    output: `${HTML} doctype-public="-//W3C//DTD HTML 4.01//EN"`,
    body: '<html/>',
    gives: '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">\n<html></html>',
  },
  {
    name: 'about:legacy-compat',
    output: `${HTML} doctype-system="about:legacy-compat"`,
    body: '<html/>',
    gives: '<!DOCTYPE html>\n<html></html>',
  },
  {
    name: 'indentation adds no space among inline elements',
    output: 'method="html"',
    body: '<div><p><b>a</b><i>b</i></p><pre><b>c</b><b>d</b></pre></div>',
    gives: '<div>\n<p><b>a</b><i>b</i></p>\n<pre><b>c</b><b>d</b></pre>\n</div>',
  },
];

const encodings = [
  ['ISO-8859-1', 'é€', '\xe9&#8364;'],
  ['US-ASCII', 'é😀', '&#233;&#128512;'],
  ['windows-1252', 'é€', '\xe9\x80'],
  ['ISO-8859-2', 'ł', '\xb3'],
  ['KOI8-R', 'ж', '\xd6'],
  ['Shift_JIS', '日', '\x93\xfa'],
  ['EUC-KR', '한', '\xc7\xd1'],
  ['GB2312', '中', '\xd6\xd0'],
].map<Case>(([encoding, text, bytes]) => ({
  name: `encoding="${encoding}"`,
  output: `${BARE} encoding="${encoding}"`,
  body: `<a b="${text}">${text}</a>`,
  gives: latin1(`<a b="${bytes}">${bytes}</a>`),
}));

const otherEncodings: Case[] = [
  {
    name: 'UTF-16 has a byte-order mark',
    output: `${TEXT} encoding="UTF-16"`,
    body: 'é😀',
    gives: Buffer.from('\ufeffé😀', 'utf16le'),
  },
  {
    name: 'the declaration of a legacy encoding',
    output: 'encoding="ISO-8859-1"',
    body: '<é/>',
    gives: latin1('<?xml version="1.0" encoding="ISO-8859-1"?>\n<é/>'),
  },
  {
    name: 'the meta element of a legacy encoding',
    output: `${HTML} encoding="ISO-8859-1"`,
    body: '<html><head/>é</html>',
    gives: latin1(`<html><head>${meta('ISO-8859-1')}</head>é</html>`),
  },
  {
    name: 'a CDATA section is left for a character that the encoding lacks',
    output: `${BARE} encoding="US-ASCII" cdata-section-elements="a"`,
    body: '<a>xéy</a>',
    gives: '<a><![CDATA[x]]>&#233;<![CDATA[y]]></a>',
    differs: 'libxml2 writes the reference inside the section, where it is not one',
  },
  {
    name: 'the encodings of source and result are unrelated',
    output: TEXT,
    xml: latin1('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'),
    gives: 'é',
  },
];

const voidElements: Case[] = [
  {
    name: 'what is inside link, meta and base is left out',
    output: HTML,
    body: '<p><link rel="a">b<i title="c">d<br/></i><xsl:comment>e</xsl:comment><xsl:value-of select="."/></link>f</p>',
    xml: '<r>text</r>',
    gives: '<p><link rel="a">f</p>',
  },
  {
    name: 'what is inside any other void element follows it',
    output: HTML,
    body: '<input>label</input>',
    gives: '<input>label',
    differs: 'libxslt drops it, but stylesheets that were written for Xalan rely on it',
  },
];

export const output = [xml, html, voidElements, encodings, otherEncodings].flat();

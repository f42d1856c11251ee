// How a result is written and read.

import { type Case, raw, value, XHTML } from './case.js';

const XHTML_PAGE = `<html ${XHTML}><head><script src="none.js"/></head><body>Page<br/><p/></body></html>`;
const XHTML_DOCTYPE =
  'doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN" doctype-system="http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd"';
const SCRIPT = '<script>document.write("€ ж 😀")</script><style>p::after { content: "→" }</style>';

export const types: Case[] = [
  ...['application/xhtml+xml', 'text/xml'].flatMap((type) => [
    { name: `html as ${type}`, output: `method="html" media-type="${type}"`, body: 'Page<br/>' },
    { name: `no method as ${type}`, output: `media-type="${type}"`, body: 'Page<br/>' },
  ]),
  ...['text/html', 'application/rss+xml', 'text/plain'].map((type) => ({
    name: `xml as ${type}`,
    output: `method="xml" media-type="${type}"`,
    result: XHTML_PAGE,
  })),
  ...['text/html', 'text/csv'].map((type) => ({
    name: `text as ${type}`,
    output: `method="text" media-type="${type}"`,
    result: 'a &lt;b&gt;\nc',
  })),
  {
    name: 'XML without a namespace as text/html',
    differs: 'it is a page only as HTML',
    output: 'method="xml" media-type="text/html"',
  },
  { name: 'XHTML without a method', result: XHTML_PAGE },
  { name: 'XHTML by the html method', output: 'method="html"', result: XHTML_PAGE },
  { name: 'XHTML with its doctype', output: `method="xml" ${XHTML_DOCTYPE}`, result: XHTML_PAGE },
  { name: 'an XHTML doctype without the namespace', output: `method="xml" ${XHTML_DOCTYPE}` },
  { name: 'an XHTML doctype without a method', output: XHTML_DOCTYPE },
  {
    name: 'an HTML doctype without a method',
    output: 'doctype-public="-//W3C//DTD HTML 4.01//EN"',
    result: XHTML_PAGE,
  },
  { name: 'the xhtml method', output: 'method="xhtml"', body: raw('one<br>two&nbsp;three') },
  { name: 'the xhtml method with the namespace', output: 'method="xhtml"', result: XHTML_PAGE },
  { name: 'the method in capitals', output: 'method="HTML"' },
  { name: 'the method html5', output: 'method="html5"', body: 'a<br/>' },
  { name: 'XML that is no page', differs: 'the browser shows its tree', result: '<a>b</a>' },
  { name: 'SVG', result: '<svg xmlns="http://www.w3.org/2000/svg"><text>a</text></svg>' },
  { name: 'HTML in capitals', result: '<HTML><BODY>a<BR/><P>b</P></BODY></HTML>' },
  {
    name: 'a comment before html',
    output: 'doctype-system="about:legacy-compat"',
    result: '<xsl:comment>c</xsl:comment><html><body>b</body></html>',
  },
  {
    name: 'html with a prefix',
    result: '<h:html xmlns:h="http://www.w3.org/1999/xhtml"><h:body>b</h:body></h:html>',
  },
  ...['1.0', '4.01', '5'].flatMap((version) => [
    { name: `HTML version ${version}`, output: `method="html" version="${version}"` },
    { name: `version ${version} without a method`, output: `version="${version}"` },
  ]),
  { name: 'an empty doctype', output: 'method="html" doctype-public="" doctype-system=""' },
  { name: 'an empty public id', output: 'method="html" doctype-public=""' },
  { name: 'an empty system id', output: 'method="html" doctype-system=""' },
  { name: 'XML version 4.0', output: 'method="xml" version="4.0" standalone="yes"', result: XHTML_PAGE },
  {
    name: 'an XML declaration written as text',
    output: 'method="xml"',
    result: `${raw('<?xml version="1.0"?>')}${XHTML_PAGE}`,
  },
  {
    name: 'HTML entities in XHTML',
    output: `method="xml" ${XHTML_DOCTYPE}`,
    result: `<html ${XHTML}><body>${raw('a&nbsp;b')}</body></html>`,
  },
  { name: 'indented XHTML', output: 'method="xml" indent="yes"', result: XHTML_PAGE },
  {
    name: 'a result that links a stylesheet',
    output: 'method="xml"',
    result: `<xsl:processing-instruction name="xml-stylesheet">type="text/xsl" href="next.xsl"</xsl:processing-instruction>${XHTML_PAGE}`,
    files: {
      'next.xsl':
        '<html xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><body>Next</body></html>',
    },
  },
];

export const encodings: Case[] = [
  ...['ISO-8859-1', 'US-ASCII', 'windows-1251', 'Shift_JIS', 'UTF-16', 'none', 'IBM437'].map((encoding) => ({
    name: `script and style in ${encoding}`,
    output: `method="html" encoding="${encoding}"`,
    body: `é€ж${SCRIPT}`,
  })),
  ...['ISO-8859-1', 'Shift_JIS', 'UTF-16', 'US-ASCII'].map((encoding) => ({
    name: `the page knows that it is in ${encoding}`,
    output: `method="html" encoding="${encoding}"`,
    body: '<p title="ж">é€ж¥\\~</p><script>document.write(document.characterSet)</script>',
  })),
  { name: 'text in ISO-8859-1', output: 'method="text" encoding="ISO-8859-1"', result: 'é€ж' },
  {
    name: 'a comment in ISO-8859-1',
    differs: 'a comment is no reason to change the encoding',
    output: 'method="html" encoding="ISO-8859-1"',
    body: '<xsl:comment>ж</xsl:comment>',
  },
  {
    name: 'a script written as text in ISO-8859-1',
    output: 'method="html" encoding="ISO-8859-1"',
    body: raw('<script>document.write("ж")</script>'),
  },
  {
    name: 'a name in ISO-8859-1',
    output: 'method="xml" encoding="ISO-8859-1"',
    result: `<html ${XHTML}><ж/></html>`,
  },
  {
    name: 'controls of Latin-1 in ISO-8859-1',
    differs: 'browsers read ISO-8859-1 as windows-1252',
    output: 'method="html" encoding="ISO-8859-1"',
    body: '&#128;&#146;&#160;',
  },
  {
    name: 'a meta that names another encoding',
    result:
      '<html><head><meta charset="windows-1252"/></head><body>é<script>document.write(document.characterSet)</script></body></html>',
  },
  {
    name: 'a meta http-equiv that names another encoding',
    result:
      '<html><head><meta http-equiv="Content-Type" content="text/html; charset=windows-1252"/></head><body>é<script>document.write(document.characterSet)</script></body></html>',
  },
];

export const html: Case[] = [
  {
    name: 'content in link',
    result: '<html><head><link rel="icon" href="data:,">Text</link></head><body>Body</body></html>',
  },
  ...['br', 'hr', 'input', 'embed', 'source'].map((name) => ({
    name: `content in ${name}`,
    body: `a<${name} title="t">b<i>c</i><xsl:comment>d</xsl:comment></${name}><p/>e`,
  })),
  {
    name: 'a void element in a namespace',
    output: 'method="html"',
    result: `<html ${XHTML}><body>a<br/>b<input>c</input></body></html>`,
  },
  { name: 'empty elements', body: '<ul><li/><li/></ul><p/><div/><textarea/><script/><custom/>' },
  {
    name: 'boolean attributes',
    body: '<input checked="no" disabled="" required="required"/><my selected="x"/><video controls="controls" nowrap="a"/>',
  },
  {
    name: 'URLs',
    body: '<a href=" a b/é?x=[1]&amp;y={{|}}^`$\\&quot;&lt;#é" name="a b">a</a><img src="%zz &#10;x"/><form action="a b"/><q cite="a b"/>',
  },
  { name: 'a javascript: URL', body: `<a href="javascript:go('a b', &quot;é&quot;)">a</a>` },
  {
    name: 'attribute values',
    body: `<p title="&lt;&gt;&amp;{{x}} &quot;' &#9;&#10;&#13;é" onclick="a &amp;&amp; b"/>`,
  },
  { name: 'a carriage return', body: '<pre>a&#13;b&#13;&#10;c</pre>' },
  { name: 'a line break that starts pre', body: '<pre>&#10;a</pre><textarea>&#10;a</textarea>' },
  ...['script', 'style', 'xmp', 'iframe', 'noscript', 'noframes', 'textarea'].map((name) => ({
    name: `text in ${name}`,
    body: `<${name} type="x">a &lt; b &amp;amp; c</${name}>`,
  })),
  {
    name: 'a script in a namespace',
    differs: 'a script is never escaped',
    output: 'method="html"',
    result: `<html ${XHTML}><body><script>document.write(1 &lt; 2)</script></body></html>`,
  },
  {
    name: 'a style in SVG',
    body: '<svg xmlns="http://www.w3.org/2000/svg"><style>a > b {}</style><path/><g/></svg>',
  },
  {
    name: 'comments',
    body: '<xsl:comment/><script><xsl:comment>a &lt; b</xsl:comment></script><xsl:comment>a</xsl:comment>',
  },
  {
    name: 'a processing instruction',
    body: '<xsl:processing-instruction name="php">a</xsl:processing-instruction>',
  },
  {
    name: 'line breaks between blocks',
    body: '<div><div><span>a</span><span>b</span></div><p>c</p></div><table><tr><td>a</td><td><b>b</b><i/></td></tr></table><section><h1>a</h1><nav><p/></nav></section><select><option>a</option><option>b</option></select>',
  },
  { name: 'no indentation', output: 'indent="no"', body: '<div><p/><p/></div>' },
  {
    name: 'escaping disabled in an attribute',
    body: `<p><xsl:attribute name="title">${raw('&amp;<')}</xsl:attribute></p>`,
  },
  {
    name: 'escaping disabled in a variable',
    top: `<xsl:variable name="v">${raw('<b>a</b>')}</xsl:variable>`,
    body: `<xsl:copy-of select="$v"/>${value('$v')}`,
  },
  {
    name: 'CDATA sections',
    output: 'method="html" cdata-section-elements="p script"',
    body: '<p>a &lt; b</p><script type="x">a &lt; b</script>',
  },
];

// Each output method, in each kind of owner.
/* global document, window */

import {
  describe,
  everyWay,
  fragment,
  parse,
  processorOf,
  sheet,
  value,
  XHTML,
  XSL,
  xmlOwner,
} from './support.js';

const HTML = 'method="html"';
const XML = 'method="xml"';
const TEXT = 'method="text"';
const PAGE = '<html><head><title>T</title></head><body class="b"><h1>One</h1><p>Two</p></body></html>';
const result = (body, output, top) => () => everyWay(sheet(body, output, top));

/** What has run after the result is made, and after it is put into the page. */
const scripts = (body, output, make) => () => {
  window.ran = [];
  const made = make(processorOf(sheet(body, output)), parse('<doc/>'));
  const before = [...window.ran];
  const holder = document.body.appendChild(document.createElement('div'));
  holder.append(made);
  holder.querySelector('button')?.click();
  holder.remove();
  return { before, after: window.ran };
};
const toPage = (processor, source) => processor.transformToFragment(source, document);
const toXmlOwner = (processor, source) => processor.transformToFragment(source, xmlOwner());
const viaDocument = (processor, source) => processor.transformToDocument(source).documentElement;
const SCRIPT =
  '<div><script>ran.push(1 &lt; 2 &amp;&amp; "inline")</script><button onclick="ran.push(2)"/></div>';
const XHTML_SCRIPT = `<div xmlns="${XHTML}"><script>ran.push(1)</script></div>`;

export const results = {
  'no method, and a div': result('<div id="a"><br/><b>x</b></div>'),
  'no method, and a page': result(PAGE),
  'no method, and a page in capitals': result('<HTML><BODY BGCOLOR="red"><P>x</P></BODY></HTML>'),
  'no method, and XHTML': result(`<html xmlns="${XHTML}"><body><p/><br/>x</body></html>`),
  'no method, and only text': result('a &lt; b'),
  'html, a page': result(PAGE, HTML),
  'html, not indented': result(PAGE, `${HTML} indent="no"`),
  'html, indented': result(
    '<div><ul><li>a</li><li><b>b</b><i>c</i></li></ul><hr/><p/></div>',
    `${HTML} indent="yes"`,
  ),
  'html, a doctype': result(PAGE, `${HTML} doctype-public="-//W3C//DTD HTML 4.01//EN"`),
  'html, the legacy doctype': result(PAGE, `${HTML} doctype-system="about:legacy-compat"`),
  'html, another encoding': result('<html><head/><body>é€𝄞</body></html>', `${HTML} encoding="ISO-8859-1"`),
  'html, its own charset': result('<html><head><title/><meta charset="utf-8"/></head></html>', HTML),
  'html, its own content type': result(
    '<html><head><title/><meta http-equiv="content-type" content="text/html; charset=koi8-r"/></head></html>',
    HTML,
  ),
  'html, a head and no html': result('<head><title>T</title></head><p/>', HTML),
  'html, line ends at the end': result('<p/><xsl:text>&#10;&#10;</xsl:text>', HTML),
  'html, line ends at the end, not indented': result('<p/><xsl:text>&#10;</xsl:text>', `${HTML} indent="no"`),
  'xml, line ends at the end': result('<p/><xsl:text>&#10;&#10;</xsl:text>', XML),
  'xml, line ends at the end, not indented': result('<p/><xsl:text>&#10;</xsl:text>', `${XML} indent="no"`),
  'html, an encoding in lower case': result(PAGE, `${HTML} encoding="utf-8"`),
  'html, UTF-16': result('<p title="é">é€𝄞</p>', `${HTML} encoding="UTF-16"`),
  'html, rows without a table': result('<tr><td>a</td></tr><tr><td>b</td></tr>', HTML),
  'html, a table without a tbody': result('<table><tr><td>a</td></tr></table>', HTML),
  'html, options': result('<option selected="selected">a</option><option>b</option>', HTML),
  'html, a block in a paragraph': result('<p>a<div>b</div><table/></p>', HTML),
  'html, SVG': result(
    '<div><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><g/><g/></svg></div>',
    HTML,
  ),
  'html, links': result('<a href="a b/é?x=1&amp;y=2" title="é&quot;&lt;">x</a>', HTML),
  'html, raw text': result('<style>a > b { content: "&amp;" }</style><textarea>&lt;a></textarea>', HTML),
  'html, escaping disabled': result(
    '<xsl:text disable-output-escaping="yes">&lt;i>a&amp;nbsp;&lt;/i></xsl:text>',
    HTML,
  ),
  'html, a comment': result('<xsl:comment>c</xsl:comment><p>x</p>', HTML),
  'html, text at the top': result('a<b>b</b>c', HTML),
  'html, nothing': result('', HTML),
  'html, a media type': result('<p>x</p>', `${HTML} media-type="text/plain"`),
  'xml, one element': result('<a b="1&#10;&#9;"><c/>&lt;&#13;é</a>', XML),
  'xml, several elements': result('<a/>x<b/>', XML),
  'xml, namespaces': result(
    '<p:a xmlns:p="urn:p" xmlns="urn:d" p:b="1" xml:lang="en"><c/><d xmlns=""/></p:a>',
    XML,
  ),
  'xml, XHTML': result(`<div xmlns="${XHTML}"><br/><table><tr/></table></div>`, XML),
  'xml, indented': result('<a><b><c/></b><d>x</d></a>', `${XML} indent="yes"`),
  'xml, CDATA': result('<a>x &lt; y</a>', `${XML} cdata-section-elements="a"`),
  'xml, a doctype': result('<a/>', `${XML} doctype-system="a.dtd"`),
  'xml, an XHTML doctype': result(
    `<html xmlns="${XHTML}"><head><title>T</title></head><body><br/></body></html>`,
    `${XML} doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN" doctype-system="http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd"`,
  ),
  'xml, a declaration': result(
    '<a>é€</a>',
    `${XML} omit-xml-declaration="no" standalone="yes" encoding="US-ASCII"`,
  ),
  'xml, instructions': result(
    '<xsl:processing-instruction name="p">d</xsl:processing-instruction><a/><xsl:comment>c</xsl:comment>',
    XML,
  ),
  'xml, nothing': result('', XML),
  'xml, ill-formed': result('<a><xsl:text disable-output-escaping="yes">&lt;b></xsl:text></a>', XML),
  'xml, an HTML entity': result('<a><xsl:text disable-output-escaping="yes">&amp;nbsp;</xsl:text></a>', XML),
  'text, with markup characters': result('<b>a</b> &lt;i> &amp; é', TEXT),
  'text, line ends': result('<xsl:text>&#10;a&#13;&#10;b&#10;&#10;</xsl:text>', TEXT),
  'text, nothing': result('', TEXT),
  'a method from a literal stylesheet': () =>
    everyWay(parse(`<html ${XSL} xsl:version="1.0"><body>${value('1 + 1')}</body></html>`)),
  'a result of many chunks': () => {
    const source = parse(`<a>${'<b>é€𝄞 text</b>'.repeat(20000)}</a>`);
    const made = toPage(processorOf(sheet('<xsl:copy-of select="."/>', XML)), source);
    return [made.firstChild.childNodes.length, made.textContent === source.documentElement.textContent];
  },
  'the owner of the nodes': () =>
    [HTML, XML, TEXT].flatMap((output) =>
      [document, xmlOwner(), parse('', 'text/html')].map((owner) => {
        const made = processorOf(sheet('<p>x</p>', output)).transformToFragment(parse('<a/>'), owner);
        return made.ownerDocument === owner && made.firstChild.ownerDocument === owner;
      }),
    ),
  'an XHTML owner': () =>
    fragment(sheet('<p>x</p>'), undefined, parse(`<html xmlns="${XHTML}"/>`, 'application/xhtml+xml')),
  'an owner in quirks mode': () => fragment(sheet('<p><table/></p>'), undefined, parse('', 'text/html')),
  'a result as the next source': () => {
    const first = processorOf(sheet('<a><b>1</b><b>2</b></a>')).transformToDocument(parse('<doc/>'));
    return describe(toPage(processorOf(sheet(value('sum(//b)'))), first));
  },
  'scripts in an HTML fragment': scripts(SCRIPT, HTML, toPage),
  'scripts in an HTML fragment with an XML owner': scripts(SCRIPT, HTML, toXmlOwner),
  'scripts in an HTML document': scripts(SCRIPT, HTML, viaDocument),
  'scripts in an XML fragment': scripts(XHTML_SCRIPT, XML, toPage),
  'scripts in an XML fragment with an XML owner': scripts(XHTML_SCRIPT, XML, toXmlOwner),
  'scripts in an XML document': scripts(XHTML_SCRIPT, XML, viaDocument),
};

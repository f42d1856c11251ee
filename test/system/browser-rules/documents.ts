// Which instructions count, what their URLs reach, and which documents can be read.

import { stylesheet } from '../../support/xslt.js';
import { type Case, each, LINK, page, value, values } from './case.js';

const link = (attributes) => `<?xml-stylesheet ${attributes}?>`;
const linkTo = (href) => link(`type="text/xsl" href="${href}"`);
const base64 = (text) => Buffer.from(text).toString('base64');
const OTHER = { 'other.xsl': page('Other') };
const PART = stylesheet('<xsl:template name="part">Part</xsl:template>');
const CALL = '<xsl:call-template name="part"/>';
const NAMES = each('//* | //@*', `[${values('name()', 'local-name()', 'namespace-uri()')}]`);
const latin1 = (text) => Buffer.from(text, 'latin1');

export const instructions: Case[] = [
  ...[
    'text/xml',
    'application/xml',
    'application/xhtml+xml',
    'application/rss+xml',
    'application/atom+xml',
  ].map((type) => ({ name: `type ${type}`, prolog: link(`type="${type}" href="page.xsl"`) })),
  { name: 'CSS first', prolog: link('type="text/css" href="a.css"') + LINK },
  { name: 'two instructions', prolog: LINK + linkTo('other.xsl'), files: OTHER },
  {
    name: 'an alternate with a title first',
    differs: 'an alternate is used only if there is nothing else',
    prolog: link('type="text/xsl" href="other.xsl" alternate="yes" title="Other"') + LINK,
    files: OTHER,
  },
  { name: 'a lone alternate', prolog: link('type="text/xsl" href="page.xsl" alternate="yes" title="A"') },
  { name: 'a lone one for print', prolog: link('type="text/xsl" href="page.xsl" media="print"') },
  {
    name: 'one for print first',
    differs: 'the medium decides among several instructions',
    prolog: link('type="text/xsl" href="other.xsl" media="print"') + LINK,
    files: OTHER,
  },
  { name: 'an instruction after the doctype', prolog: `<!DOCTYPE r [<!ENTITY e "e">]><!-- c -->${LINK}` },
  {
    name: 'an instruction inside the doctype',
    differs: 'an instruction in the DTD does not count',
    prolog: `<!DOCTYPE r [${LINK}]>`,
  },
  { name: 'odd spacing and quotes', prolog: link(`\n href = 'page.xsl'\ttype = 'text/xsl'  `) },
  { name: 'an href with a query', prolog: linkTo('page.xsl?a=1&amp;b=2') },
  { name: 'an href with a fragment', prolog: linkTo('page.xsl#top') },
  { name: 'an href with spaces around it', prolog: linkTo(' page.xsl ') },
  {
    name: 'an href with a space and an accent',
    prolog: linkTo('my pagé.xsl'),
    files: { 'my pagé.xsl': page('Mine') },
  },
  { name: 'an href with backslashes', prolog: linkTo('.\\a\\b.xsl'), files: { 'a/b.xsl': page('B') } },
  { name: "an href with the site's origin", prolog: linkTo('FOLDER/page.xsl') },
  { name: 'an href with a dot folder', prolog: linkTo('.a/b.xsl'), files: { '.a/b.xsl': page('B') } },
  { name: 'an empty href', files: { 'doc.xml': linkTo('') + page('Itself') } },
  { name: 'no href', files: { 'doc.xml': link('type="text/xsl"') + page('Itself') } },
  { name: 'an href of #', files: { 'doc.xml': linkTo('#') + page('Itself') } },
  { name: 'an href that names the document', files: { 'doc.xml': linkTo('doc.xml') + page('Itself') } },
  { name: 'a data: URL in base64', prolog: linkTo(`data:text/xml;base64,${base64(page('Dätä'))}`) },
  {
    name: 'a percent-encoded data: URL',
    prolog: linkTo(`data:text/xsl,${encodeURIComponent(page('Dätä #1'))}`),
  },
  {
    name: 'an embedded stylesheet',
    prolog: `<!DOCTYPE r [<!ATTLIST xsl:stylesheet id ID #REQUIRED>]>${linkTo('#s')}`,
    xml: `<r>${page('Embedded').replace(' ', ' id="s" ')}</r>`,
  },
  {
    name: 'a stylesheet that was moved',
    files: {
      'page.xsl': { status: 302, headers: { location: 'a/b.xsl' } },
      'a/b.xsl': stylesheet(
        `<xsl:include href="part.xsl"/><xsl:template match="/"><html>${CALL}</html></xsl:template>`,
      ),
      'a/part.xsl': PART,
    },
  },
  ...['text/plain', 'text/html', 'application/octet-stream'].map((type) => ({
    name: `a stylesheet served as ${type}`,
    files: { 'page.xsl': { body: page('Page'), headers: { 'content-type': type } } },
  })),
  {
    name: "an import by the site's origin",
    top: '<xsl:import href="FOLDER/part.xsl"/>',
    body: CALL,
    files: { 'part.xsl': PART },
  },
  {
    name: 'a stylesheet served as a download',
    differs: 'it may be an upload',
    files: { 'page.xsl': { body: page('Page'), headers: { 'content-disposition': 'attachment' } } },
  },
  {
    name: 'an import of a data: URL',
    top: `<xsl:import href="data:text/xml;base64,${base64(PART)}"/>`,
    body: CALL,
  },
  {
    name: 'an include with a fragment',
    top: '<xsl:include href="part.xsl#a"/>',
    body: CALL,
    files: { 'part.xsl': PART },
  },
];

export const answers: Case[] = [
  ...[201, 300, 401, 404, 500].map((status) => ({
    name: `status ${status}`,
    files: { 'doc.xml': { status, body: `${LINK}<r>${status}</r>` } },
  })),
  ...['application/xml', 'application/xhtml+xml', 'text/xsl'].map((type) => ({
    name: `a document served as ${type}`,
    files: { 'doc.xml': { body: `${LINK}<r>x</r>`, headers: { 'content-type': type } } },
  })),
  ...['?rows=20', '?x=%01', '?x=%ff', '?URL=a.xml&debug', '?a&a&=&%'].map((query) => ({
    name: `the query ${query}`,
    url: `doc.xml${query}`,
    top: '<xsl:param name="rows" select="//r"/>',
    body: value('count($rows)'),
  })),
];

const reading = (reference) =>
  `Page ${values(`count(document('${reference}'))`, `document('${reference}')`)}`;

export const reads: Case[] = [
  ...[401, 403, 404, 500].map((status) => ({
    name: `document() that meets ${status}`,
    body: reading('side.xml'),
    files: { 'side.xml': { status, body: 'No' } },
  })),
  {
    name: 'document() of XML with an error status',
    differs: 'an answer with an error status is not read',
    body: reading('side.xml'),
    files: { 'side.xml': { status: 404, body: '<no>No</no>' } },
  },
  ...[
    'http://other.invalid/news.xml',
    'file:///none.xml',
    'mailto:a@b.invalid',
    'http://',
    'data:text/xml,%3Ca%3Eb%3C/a%3E',
    'FOLDER/side.xml',
    'side.xml?a=b',
    'side.xml#none',
    'folder/',
  ].map((reference) => ({
    name: `document('${reference}')`,
    body: reading(reference),
    files: { 'side.xml': '<side>Side</side>', 'folder/': '<index>Index</index>' },
  })),
  { name: 'document() that is not well-formed', body: reading('side.xml'), files: { 'side.xml': '<a>' } },
  {
    name: 'document() of JSON',
    differs: 'JSON is read as XML',
    body: reading('side.json'),
    files: { 'side.json': { body: '{"a":1}', headers: { 'content-type': 'application/json' } } },
  },
  {
    name: 'document() in a redirect loop',
    body: reading('side.xml'),
    files: { 'side.xml': { status: 302, headers: { location: 'side.xml' } } },
  },
  {
    name: 'document() with a wrong charset in its header',
    body: reading('side.xml'),
    files: { 'side.xml': { body: '<a>é</a>', headers: { 'content-type': 'text/xml; charset=iso-8859-1' } } },
  },
  { name: "document('')", top: '<my:a xmlns:my="urn:my">Mine</my:a>', body: value("document('')/*/*[1]") },
  {
    name: 'document() with an undeclared prefix',
    body: reading('side.xml'),
    files: { 'side.xml': '<a:b>Side</a:b>' },
  },
];

export const syntax: Case[] = [
  ...[
    '<r><image:image>b</image:image></r>',
    '<r xsi:noNamespaceSchemaLocation="r.xsd">x</r>',
    '<r xmlns="urn:d"><a:b a:c="1" c="2"/></r>',
    '<r xmlns:a=""><a:b/></r>',
    '<r xmlns:a="urn:a"><s xmlns:a=""><a:b/></s></r>',
    '<r xmlns:a="urn:a"><a:b:c a:d:e="1"/><f:g:h/></r>',
    '<r xmlns="urn:d"><:a/><b:/><c:1 :d="1" e:="2"/></r>',
    '<r xmlns:a="urn:a" xmlns:b="urn:a" a:c="1" b:c="2"/>',
    '<r xmlns:xml="urn:x" xmlns:xmlns="urn:y" xml:lang="en"/>',
    '<r xmlns:a="http://www.w3.org/XML/1998/namespace" a:b="1"/>',
    '<r xmlns="not a URI"><?a:b c?></r>',
  ].map((xml) => ({ name: xml, xml, body: NAMES })),
  {
    name: 'a copy with undeclared prefixes',
    xml: '<r><o:p a:b="1">x</o:p></r>',
    body: '<xsl:copy-of select="r/*"/>',
  },
  { name: 'an undeclared prefix in the stylesheet', body: 'Page<o:p v:a="{1+1}"/>' },
  { name: 'XML 1.1', prolog: `<?xml version="1.1"?>${LINK}` },
  { name: 'an unknown encoding', prolog: `<?xml version="1.0" encoding="ansi"?>${LINK}` },
  {
    name: 'an unknown charset',
    files: { 'doc.xml': { body: `${LINK}<r>é</r>`, headers: { 'content-type': 'text/xml; charset=none' } } },
  },
  {
    name: 'ISO-8859-1 as Windows writes it',
    files: { 'doc.xml': latin1(`<?xml version="1.0" encoding="ISO-8859-1"?>${LINK}<r>\x80\x93\xe9\x81</r>`) },
  },
  {
    name: 'US-ASCII that is not',
    files: { 'doc.xml': latin1(`<?xml version="1.0" encoding="US-ASCII"?>${LINK}<r>\xe9</r>`) },
  },
  { name: 'UTF-16', files: { 'doc.xml': Buffer.from(`\ufeff${LINK}<r>é€</r>`, 'utf16le') } },
  {
    name: 'a byte-order mark against the declaration',
    prolog: `\ufeff<?xml version="1.0" encoding="ISO-8859-1"?>${LINK}`,
    xml: '<r>é</r>',
  },
  {
    name: 'an entity of a DTD that is missing',
    prolog: `${LINK}<!DOCTYPE r SYSTEM "none.dtd">`,
    xml: '<r a="&b;c">a&mine;b</r>',
    body: values('r', 'r/@a'),
  },
  {
    name: 'an entity of a DTD in the site',
    prolog: `${LINK}<!DOCTYPE r SYSTEM "r.dtd">`,
    xml: '<r>a&mine;b</r>',
    files: { 'r.dtd': '<!ENTITY mine "Mine">' },
  },
  {
    name: 'a DTD that fails',
    prolog: `${LINK}<!DOCTYPE r SYSTEM "r.dtd">`,
    files: { 'r.dtd': { status: 500 } },
  },
  {
    name: 'an external entity that is missing',
    prolog: `${LINK}<!DOCTYPE r [<!ENTITY e SYSTEM "none.xml">]>`,
    xml: '<r>a&e;b</r>',
  },
  {
    name: 'an external entity of another site',
    prolog: `${LINK}<!DOCTYPE r [<!ENTITY e SYSTEM "http://other.invalid/e.xml">]>`,
    xml: '<r>a&e;b</r>',
  },
  {
    name: 'an external entity in the site',
    prolog: `${LINK}<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]>`,
    xml: '<r>a&e;b</r>',
    files: { 'e.xml': '<e>E</e>' },
  },
  {
    name: 'a default attribute',
    prolog: `${LINK}<!DOCTYPE r [<!ATTLIST r a CDATA "b">]>`,
    body: `Page ${value('r/@a')}`,
  },
  { name: 'CDATA beside text', xml: '<r>a<![CDATA[b]]>c</r>', body: values('count(r/text())', 'r/text()') },
  {
    name: 'a repeated xml:id',
    xml: '<r><a xml:id="1">A</a><b xml:id="1"/></r>',
    body: `Page ${value("id('1')")}`,
  },
];

// What a PDF holds besides its pages.

import t from 'tap';
import { blocks, document, format } from './documents.js';
import { cii } from './invoices.js';
import { randomDocument } from './random-documents.js';
import { Pdf } from './reader.js';

const pdfOf = (fo, options) => new Pdf(format(fo, options).pdf);
const beforeSequences = (fo, markup) => fo.replace('<page-sequence ', () => `${markup}<page-sequence `);
const metadataOf = (pdf) =>
  pdf.streams.get(pdf.referredBy(pdf.with('/Catalog')[0], 'Metadata')[0]).toString();
const pageIds = (pdf) => pdf.referredBy(pdf.with('/Type /Pages')[0], 'Kids');

t.test('the same input gives the same bytes, whatever came before', async (t) => {
  const { fo } = randomDocument(4);
  const options = { profile: 'PDF/A-3b', source: '<a/>' };
  const first = format(fo, options).pdf;
  format(randomDocument(10).fo, options);
  t.ok(format(fo, options).pdf.equals(first));
  t.same(new Pdf(first).with('CreationDate'), []);
});

t.test('links', async (t) => {
  const link = (properties) => `<block><basic-link ${properties}>ab</basic-link></block>`;
  const flow =
    link('internal-destination="end"') +
    link(`external-destination="url('https://example.org/a b/é)')"`) +
    link('external-destination=" Java&#9;Script:alert(1)"') +
    `<block break-before="page">a</block><block id="end">b</block>`;
  const pdf = pdfOf(document(flow));
  const [inner, outer, ...others] = pdf.with('/Subtype /Link');
  t.match(inner, `/Dest [${pageIds(pdf)[1]} 0 R /XYZ 0 40 null]`);
  t.match(inner, '/Rect [0 41.07 12 48.93]');
  t.match(outer, '/URI (https://example.org/a%20b/%C3%A9\\))');
  t.same(others, [], 'no link runs a script');
});

t.test('bookmarks', async (t) => {
  const bookmark = (title, inner = '', state = 'show') =>
    `<bookmark internal-destination="a" starting-state="${state}"><bookmark-title>${title}</bookmark-title>${inner}</bookmark>`;
  const tree = `<bookmark-tree>${bookmark('One', bookmark('Two'))}${bookmark('Three', bookmark('Four'), 'hide')}</bookmark-tree>`;
  const pdf = pdfOf(beforeSequences(document(blocks('a', 'id="a"')), tree));
  t.match(pdf.with('/Type /Outlines'), [/\/Count 3/]);
  t.match(pdf.with('(One)'), [/\/Dest .*\/Count 1/]);
  t.match(pdf.with('(Three)'), [/\/Count -1/]);
});

t.test('the title and the language', async (t) => {
  const declarations = `<declarations><x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Salt &amp; &lt;tar></dc:title></rdf:Description>
  </rdf:RDF></x:xmpmeta></declarations>`;
  const pdf = pdfOf(
    beforeSequences(document(blocks('a')), declarations).replace('<root ', '<root xml:lang="de-AT" '),
  );
  t.match(pdf.with('/Catalog'), [/\/Lang \(de-AT\)/]);
  t.equal(pdf.with('(Salt & <tar>)').length, 1);
  t.match(metadataOf(pdf), '>Salt &amp; &lt;tar&gt;</rdf:li>');
});

t.test('tags', async (t) => {
  const cells = (text) =>
    `<table-row><table-cell>${blocks(text)}</table-cell><table-cell><block/></table-cell></table-row>`;
  const table = `<table><table-header>${cells('H')}</table-header><table-body>${cells('a').repeat(4)}</table-body></table>`;
  const statics = '<static-content flow-name="xsl-region-after"><block>foot</block></static-content>';
  const pdf = pdfOf(
    document(blocks('Title', 'role="H1"') + table, { regions: '<region-body/><region-after/>', statics }),
  );

  const outline = (id) => {
    const element = pdf.objects.get(id);
    const kids = pdf.referredBy(element, 'K').map(outline);
    return /\/S \/(\w+)/.exec(element)[1] + (kids.length === 0 ? '' : `(${kids.join(' ')})`);
  };
  const [root] = pdf.referredBy(pdf.with('/Type /StructTreeRoot')[0], 'K');
  t.equal(
    outline(root),
    `Document(Part(H1 Table(THead(TR(TH TH)) TBody(${Array(4).fill('TR(TD TD)').join(' ')}))))`,
  );
  t.equal(
    pdf.contentOf(pdf.pages[1]).match(/MCID/g).length,
    1,
    'the repeated header and the footer are not content',
  );
});

t.test("a CII invoice is attached by Factur-X's rules", async (t) => {
  for (const [guideline, level, name, relationship] of [
    ['urn:factur-x.eu:1p0:minimum', 'MINIMUM', 'factur-x.xml', 'Data'],
    ['urn:factur-x.eu:1p0:basicwl', 'BASIC WL', 'factur-x.xml', 'Data'],
    ['urn:cen.eu:en16931:2017#compliant#urn:factur-x.eu:1p0:basic', 'BASIC', 'factur-x.xml', 'Alternative'],
    ['urn:cen.eu:en16931:2017', 'EN 16931', 'factur-x.xml', 'Alternative'],
    [
      'urn:cen.eu:en16931:2017#conformant#urn:factur-x.eu:1p0:extended',
      'EXTENDED',
      'factur-x.xml',
      'Alternative',
    ],
    [
      'urn:cen.eu:en16931:2017#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0',
      'XRECHNUNG',
      'xrechnung.xml',
      'Alternative',
    ],
  ]) {
    const pdf = pdfOf(document(blocks('a')), { profile: 'PDF/A-3b', source: cii(guideline) });
    const [file] = pdf.with('/Filespec');
    t.match(file, `/AFRelationship /${relationship} /F (${name})`, level);
    t.equal(pdf.streams.get(pdf.referredBy(file, 'F')[0]).toString(), cii(guideline));
    t.match(metadataOf(pdf), `<fx:ConformanceLevel>${level}<`);
    t.match(metadataOf(pdf), '<pdfaid:part>3<');
    t.match(pdf.with('/Catalog')[0], /\/AF \[.*\/OutputIntents/);
  }

  const other = pdfOf(document(blocks('a')), { source: '<order/>' });
  t.match(other.with('/Filespec'), [/\/AFRelationship \/Source \/F \(source\.xml\)/]);
  t.notMatch(metadataOf(other), /fx:|pdfaid/);
});

import t from 'tap';
import { unpack } from '#dist/wrappers/index.js';
import { wrapperKindOf } from '#dist/wrappers/kind.js';
import {
  base64Lines,
  compactPdfWith,
  deflated,
  objectsOf,
  pdfOf,
  pdfWith,
  pem,
  signed,
  stream,
} from '../support/wrappers.js';

const XML = Buffer.from(
  '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<a>caf\xe9 endstream</a>\n',
  'latin1',
);
const ONE = { 'factur-x.xml': XML };
const PDF = pdfWith(ONE);

const open = (file, maxBytes = 100_000) =>
  unpack({ uri: 'file:///f', bytes: Buffer.from(file) }, { maxBytes, setting: 'limits.body' });
const edited = (pdf, from, to) => Buffer.from(pdf.toString('latin1').replace(from, to), 'latin1');

t.test('the XML comes out byte for byte', async (t) => {
  const plain = (content) => stream(content.toString('latin1'));
  const pinned = {
    ...objectsOf(ONE),
    1: '<< /Type /Catalog /Pages 2 0 R >>',
    3: '<< /Type /Page /Annots [<< /Subtype /FileAttachment /FS 4 0 R /Contents (a \\) (b)) >>] >>',
  };
  const files = {
    'a PDF': PDF,
    'with object streams': compactPdfWith(ONE),
    uncompressed: pdfWith(ONE, plain),
    'in hex': pdfWith(ONE, (content) => stream(`${content.toString('hex')}>`, '/Filter [/ASCIIHexDecode]')),
    'pinned to a page': pdfOf(pinned),
    'only an associated file': pdfOf({ ...pinned, 1: '<< /Pages 2 0 R /AF [4 0 R] >>', 3: '<< >>' }),
    'in a deeper tree of names, which leads back to itself': pdfOf({
      ...objectsOf(ONE),
      1: '<< /Pages 2 0 R /Names << /Embedded#46iles 6 0 R >> >>',
      6: '<< /Kids [6 0 R << /Names [(x) 4 0 R] >>] >>',
    }),
    'a standard name beats other XML': pdfWith({ 'hours.xml': '<hours/>', 'ZUGFeRD-invoice.xml': XML }),
    'the only XML': pdfWith({ 'logo.png': 'PNG', 'bill.XML': XML }),
    'known by its bytes': pdfWith({ 'logo.png': 'PNG', bill: XML }),
    'attached twice': pdfWith({ 'a.xml': XML, 'b.xml': XML }),
    'replaced by an update': pdfOf({ 5: deflated(XML) }, { earlier: pdfWith({ 'factur-x.xml': '<old/>' }) }),
    'a second one deleted by an update': pdfOf(
      { 7: undefined },
      { earlier: pdfWith({ 'a.xml': XML, 'b.xml': '<b/>' }) },
    ),
    'wrong offsets': edited(PDF, '\n1 0 obj', '\n% moved\n1 0 obj'),
    'wrong offsets and object streams': edited(compactPdfWith(ONE), '\n', '\n% moved\n'),
    'a wrong length': edited(PDF, /Length \d\d/, 'Length 11'),
    'text before and after it': Buffer.concat([Buffer.from('From: a\r\n\r\n'), PDF, Buffer.from('\0\0<br>')]),
    DER: signed(XML),
    BER: signed(XML, { isStreamed: true }),
    PEM: pem(signed(XML)),
    'PEM as CMS': pem(signed(XML), 'CMS'),
    base64: signed(XML).toString('base64'),
    'base64 from Windows': Buffer.from(`\ufeff${base64Lines(signed(XML), '\r\n')}`, 'utf16le'),
    'S/MIME': `MIME-Version: 1.0\r\nContent-Type: application/pkcs7-mime\r\n\r\n${base64Lines(signed(XML))}`,
    'signed twice': signed(pem(signed(XML))),
    'a signed PDF': signed(PDF),
  };
  for (const [name, file] of Object.entries(files)) t.same(open(file).bytes, XML, name);

  // The encoding of "<a/>" and of four zero bytes, from Python's base64.a85encode.
  const ascii85 = pdfWith(ONE, () => stream('4CKm,\nz~>', '/Filter /ASCII85Decode'));
  t.same(open(ascii85).bytes, Buffer.from('<a/>\0\0\0\0'));
});

t.test('the note says where it came from, and what was not checked', async (t) => {
  t.equal(
    open(signed(XML)).sourceNote,
    'The XML was taken from a signed file. The signature was not verified.',
  );
  const inUtf16 = edited(PDF, '/F (factur-x.xml)', '/UF <feff00e9002e0078006d006c>');
  t.match(
    open(signed(inUtf16)).sourceNote,
    /the attachment é\.xml of a PDF in a signed file\..*not verified/,
  );
});

t.test('a file without one XML says why', async (t) => {
  const updated = pdfOf({ 5: deflated(XML) }, { earlier: pdfWith({ 'factur-x.xml': '<old/>' }) });
  const cases = [
    [pdfWith({}), /no XML attached/],
    [pdfWith({ 'logo.png': 'PNG' }), /no XML attached.* only logo\.png/],
    [pdfWith({ 'a.xml': '<a/>', 'b.xml': '<b/>' }), /several .*: a\.xml, b\.xml/],
    [pdfWith({ 'factur-x.xml': '<a/>', 'xrechnung.xml': '<b/>' }), /several/],
    [pdfOf(objectsOf(ONE), { trailer: '/Encrypt << /Filter /Standard >>' }), /encrypted/],
    [PDF.subarray(0, -30), /cut short/],
    [updated.subarray(0, -30), /cut short/],
    [pdfWith(ONE, () => stream('nonsense', '/Filter /FlateDecode')), /damaged/],
    [pdfWith(ONE, () => stream('x', '/Filter /JBIG2Decode')), /filter "JBIG2Decode"/],
    [pdfOf({ 1: '2 0 R', 2: '1 0 R' }), /damaged/],
    [pdfWith({ 'factur-x.xml': 'words' }), /attachment factur-x\.xml of a PDF is not XML/],
    [pdfWith({ 'factur-x.xml': PDF }), /another PDF/],
    [signed(undefined), /only a signature/],
    [signed(XML, { type: 3 }), /encrypted/],
    [signed(XML).subarray(0, 60), /cut short or damaged/],
    [Buffer.from(signed(XML, { isStreamed: true }).toString('latin1')), /damaged/],
    [signed('words'), /signed file is not XML/],
    [Array.from({ length: 9 }).reduce((inner) => signed(inner), XML), /more than 8 times/],
  ];
  for (const [file, message] of cases)
    t.throws(() => open(file), { code: 'document-malformed', message, details: { file: 'file:///f' } });
});

t.test('the limit is for all that is decompressed', async (t) => {
  const large = `<a>${' '.repeat(600)}</a>`;
  const tooLarge = { code: 'document-too-large', message: /1000 bytes \(limits\.body\)/ };
  t.equal(open(pdfWith({ 'a.xml': large, 'film.mp4': ' '.repeat(5000) }), 1000).bytes.length, 607);
  t.throws(() => open(pdfWith({ 'a.xml': large, 'b.xml': large }), 1000), tooLarge);
  t.throws(() => open(pdfWith({ 'a.xml': Buffer.alloc(5_000_000) }), 1000), tooLarge);
});

t.test('other text is no wrapper', async (t) => {
  for (const text of ['', '<a>\n%PDF-1.7</a>', '{"a": "%PDF-1.7"}', 'xml=%PDF-1', '0', 'MIIB', '\xff\xfe\0'])
    t.equal(wrapperKindOf(Buffer.from(text, 'latin1')), undefined, JSON.stringify(text));
});

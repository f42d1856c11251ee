import {
  compactPdfWith,
  deflated,
  objectsOf,
  pdfOf,
  pdfWith,
  pem,
  signed,
  stream,
} from '../support/wrappers.js';
import { words } from './words.js';

const XML = '<invoice>1</invoice>';
const FILES = { 'factur-x.xml': XML, 'logo.png': 'PNG' };

/** Uncompressed, so that changes reach what is inside. */
const plain = (content, entries) => stream(content, entries);

export const pdf = {
  words: words(String.raw`
    obj endobj stream endstream xref trailer startxref %%EOF R << >> [ ] ( ) \ < > / # % null -1 0 1.5 1e9
    99999999999 4294967296 /Length /Filter /FlateDecode /ASCII85Decode /ASCIIHexDecode /DecodeParms /Predictor /Columns
    /W /Index /Size /Prev /XRefStm /N /First /Type /ObjStm /XRef /Kids /Names /EF /F /UF /AF /Annots /FS /Encrypt z ~>`),
  seeds: [
    pdfWith(FILES),
    pdfWith(FILES, plain),
    compactPdfWith(FILES),
    compactPdfWith(FILES, plain),
    pdfOf({ 5: deflated(XML), 7: undefined }, { earlier: pdfWith(FILES) }),
    pdfOf({
      ...objectsOf(FILES),
      5: '<< /Length 8 0 R /Filter [/ASCII85Decode] >>\nstream\n4CKm,~>\nendstream',
      8: '7',
    }),
    pdfOf({
      ...objectsOf(FILES),
      4: String.raw`<< /UF <feff0061002e0078006d006c> /F (a\056\(xml) /EF << /UF 5 0 R >> >>`,
    }),
  ],
};

export const signedFile = {
  words: [
    '30',
    '3080',
    'a080',
    '2480',
    '0000',
    '0400',
    '0484ffffffff',
    '06092a',
    '1700',
    '1803',
    '1e01',
    '1c03',
    '0300',
    '1f',
  ].map((hex) => Buffer.from(hex, 'hex')),
  seeds: [
    signed(XML),
    signed(XML, { isStreamed: true }),
    pem(signed(XML)),
    signed(signed(XML)),
    signed(pdfWith(FILES)),
  ],
};

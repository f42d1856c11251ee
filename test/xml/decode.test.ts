import iconv from 'iconv-lite';
import t from 'tap';
import { decodeText, looksLikeXml } from '#dist/xml/decode.js';
import { errorOf, read, resourceOf } from './reading.js';

const declare = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const bytesOf = (text) => Buffer.from(text, 'latin1');

t.test('a declared encoding', async (t) => {
  for (const [label, bytes, text] of [
    ['ISO-8859-1', '\xE9\x80\x93\x81', 'é€“\x81'],
    ['latin1', '\xE9', 'é'],
    ['Windows-1252', '\x9F\xFF', 'Ÿÿ'],
    ['US-ASCII', '\xC3\xA9', 'é'],
    ['US-ASCII', '\xE9', 'é'],
    ['UTF8', '\xC3\xA9', 'é'],
    ['utf-16', '\xC3\xA9', 'é'],
    ['ISO-8859-2', '\xB3', 'ł'],
    ['ISO-8859-15', '\xA4', '€'],
    ['windows-1251', '\xDF', 'Я'],
    ['KOI8-R', '\xF1', 'Я'],
    ['IBM437', '\x82', 'é'],
    ['macintosh', '\x8E', 'é'],
    ['Shift_JIS', '\x93\xFA\x95\x5C', '日表'],
    ['EUC-JP', '\xC6\xFC', '日'],
    ['ISO-2022-JP', '\x1B$BF|\x1B(B', '日'],
    ['GB2312', '\xD6\xD0', '中'],
    ['GB18030', '\x84\x31\xA4\x37', '\uFFFD'],
    ['Big5', '\xA4\xA4', '中'],
    ['EUC-KR', '\xC7\xD1', '한'],
  ]) {
    t.equal(read(bytesOf(`${declare(label)}<a>${bytes}</a>`)), `<a>${text}</a>`, label);
  }
});

t.test('UTF-16 and UTF-32, with and without a mark or a declaration', async (t) => {
  for (const encoding of ['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
    for (const start of ['', '\uFEFF', '\n', declare('UTF-16'), `\uFEFF${declare('UTF-8')}`]) {
      t.equal(
        read(iconv.encode(`${start}<a>é😀\uFFFD</a>`, encoding)),
        '<a>é😀\uFFFD</a>',
        `${encoding} ${start}`,
      );
    }
  }
});

t.test('the mark beats the charset, which beats the declaration', async (t) => {
  t.equal(read(`\uFEFF${declare('KOI8-R')}<a>é</a>`, { charset: 'windows-1251' }), '<a>é</a>');
  t.equal(read(bytesOf(`${declare('KOI8-R')}<a>\xDF</a>`), { charset: 'windows-1251' }), '<a>Я</a>');
  t.equal(read(bytesOf(`\n${declare('KOI8-R')}<a>\xF1</a>`)), '<a>Я</a>');
  t.equal(read('<?xml version="1.0"?><a encoding="KOI8-R">é</a>'), '<a encoding="KOI8-R">é</a>');
});

t.test('a bad byte is placed, with a hint', async (t) => {
  for (const [bytes, line, column, message] of [
    [bytesOf('<a>\r\n\xEF\xBF\xBD\xC3\xA9\xE9</a>'), 2, 3, /not valid UTF-8.*encoding=/],
    [bytesOf('<a>\xEF\xBF'), 1, 4, /not valid UTF-8/],
    [bytesOf('<a>\xED\xA0\x80</a>'), 1, 4, /not valid UTF-8/],
    [bytesOf(`${declare('Shift_JIS')}\n<a>\x93\x20</a>`), 2, 4, /not valid SHIFT_JIS/],
    [Buffer.from('\uFEFF<a>\uD800</a>', 'utf16le'), 1, 4, /not valid UTF-16LE/],
  ]) {
    t.match(
      errorOf(() => read(bytes)),
      { code: 'document-malformed', line, column, message },
    );
  }
});

t.test('an unknown encoding is named', async (t) => {
  for (const label of [
    'klingon',
    'UTF-7',
    'base64',
    'constructor',
    '__proto__',
    '_internal',
    '_sbcs',
    'internal',
  ]) {
    t.match(
      errorOf(() => read(`${declare(label)}<a/>`)),
      { code: 'document-malformed', message: label },
      label,
    );
  }
});

t.test('decodeText', async (t) => {
  t.equal(decodeText(resourceOf('\uFEFFé\r\n')), 'é\r\n');
  t.equal(decodeText(resourceOf(Buffer.from('a=é', 'utf16le'))), 'a=é');
  t.equal(decodeText(resourceOf(bytesOf('\xDF'), 'windows-1251'), 'windows-1252'), 'Я');
  t.equal(decodeText(resourceOf(bytesOf('a=\xE9')), 'windows-1252'), 'a=é');
  t.equal(errorOf(() => decodeText(resourceOf(bytesOf('a=\xE9')))).code, 'document-malformed');
});

t.test('looksLikeXml', async (t) => {
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
    const looks = (text) => looksLikeXml(iconv.encode(text, encoding));
    t.ok(['<a/>', '\uFEFF<?xml', ' \r\n<!--'].every(looks), encoding);
    t.notOk(['', ' ', '\uFEFF', 'xml=<a/>', '%3Ca', '{}'].some(looks), encoding);
  }
});

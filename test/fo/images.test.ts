import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { document, format } from './documents.js';
import { GIF, jpeg, png } from './pictures.js';
import { Pdf } from './reader.js';

const graphic = (source, properties = '') =>
  `<block><external-graphic src="${source}" ${properties}/></block>`;
const svg = (content, size = 'width="40" height="20"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${size}>${content}</svg>`;

function drawn(flow, options) {
  const { pdf: bytes, warnings } = format(document(flow, { width: 200, height: 200 }), options);
  const pdf = new Pdf(bytes);
  const matrices = [...pdf.contentOf(pdf.pages[0]).matchAll(/q (\S+) 0 0 (\S+) \S+ \S+ cm [^/]*\/X\d+ Do/g)];
  return { pdf, warnings, sizes: matrices.map(([, width, height]) => [Number(width), Math.abs(height)]) };
}

t.test('sizes, XSL 1.1 §6.6.5', async (t) => {
  const files = {
    'a.png': png(40, 20),
    'dense.png': png(100, 50, { dotsPerMetre: 3937 }),
    'a.jpg': jpeg(80, 40),
    'a.gif': GIF,
    'wide.png': png(400, 20),
  };
  for (const [source, properties, size] of [
    ['a.png', '', [40, 20]],
    ["url('dense.png')", '', [72, 36]],
    ['a.jpg', '', [40, 20]],
    ['a.gif', 'content-height="10pt"', [10, 10]],
    ['a.png', 'content-width="50%"', [20, 10]],
    ['a.png', 'width="10pt"', [40, 20]],
    ['a.png', 'width="50%" content-width="scale-to-fit"', [100, 50]],
    ['a.png', 'width="100%" content-width="scale-down-to-fit"', [40, 20]],
    ['a.png', 'content-width="80pt" content-height="10pt"', [20, 10]],
    ['a.png', 'content-width="80pt" content-height="10pt" scaling="non-uniform"', [80, 10]],
    ['wide.png', '', [200, 10]],
    [`data:image/png;base64,${png(3, 2).toString('base64')}`, '', [3, 2]],
  ]) {
    t.same(
      drawn(graphic(source, properties), { files }).sizes,
      [size],
      `${source.slice(0, 20)} ${properties}`,
    );
  }
});

t.test('an image is read and embedded once, from the first base that has it', async (t) => {
  const asked = [];
  const read = (uri) => (asked.push(uri) === 2 ? { uri, bytes: png(4, 4) } : undefined);
  const { pdf, sizes } = drawn(graphic('a.png').repeat(3), {
    read,
    baseUris: ['file:///source/a.xml', 'file:///style/a.xsl'],
  });
  t.same(asked, ['file:///source/a.png', 'file:///style/a.png']);
  t.equal(sizes.length, 3);
  t.equal(pdf.with('/Subtype /Image').length, 1);
  t.same(drawn(graphic('a.png', 'xml:base="inner/"'), { files: { 'inner/a.png': png(4, 4) } }).sizes, [
    [4, 4],
  ]);
});

t.test('a read that is refused is an error', async (t) => {
  const read = () => {
    throw new ApplyXsltError('refused', 'No.');
  };
  t.throws(() => drawn(graphic('a.png'), { read }), { code: 'refused' });
  const inner = svg('<image xlink:href="a.png" width="9" height="9"/>');
  t.throws(
    () => drawn(`<block><instream-foreign-object>${inner}</instream-foreign-object></block>`, { read }),
    { code: 'refused' },
  );
});

t.test('transparency in a palette of one bit', async (t) => {
  const more = { PLTE: [0, 0, 0, 255, 255, 255], tRNS: [255, 0] };
  const files = {
    'a.png': png(3, 2, { colorType: 3, depth: 1, rows: Buffer.from([0, 0b1010_0000, 0, 0b0100_0000]), more }),
  };
  const { pdf } = drawn(graphic('a.png'), { files });
  const [mask] = pdf.referredBy(pdf.with('/SMask')[0], 'SMask');
  t.same([...pdf.streams.get(mask)], [0, 255, 0, 255, 0, 255]);
});

t.test('an image is not unpacked beyond its size, or beyond a limit', async (t) => {
  const huge = png(30_000, 30_000, { colorType: 6, rows: Buffer.alloc(9) });
  t.throws(() => drawn(graphic('a.png'), { files: { 'a.png': huge } }), {
    code: 'memory-limit',
    message: /30000 by 30000/,
  });

  const damaged = [
    png(2, 2, { colorType: 6, rows: Buffer.alloc(1e6) }),
    png(1, 1, { colorType: 6, rows: Buffer.from([9, 0, 0, 0, 0]) }),
    png(9, 9).subarray(0, 30),
    jpeg(9, 9).subarray(0, 21),
    GIF.subarray(0, 14),
    'text',
  ];
  for (const bytes of damaged)
    t.match(drawn(graphic('a'), { files: { a: bytes } }), { sizes: { length: 0 }, warnings: { length: 1 } });
});

t.test('SVG', async (t) => {
  const content =
    '<rect width="9" height="9" fill="red"/><text y="9">Łuk</text><image xlink:href="a.png" width="9" height="9"/>';
  const files = {
    'art/a.svg': svg(content),
    'art/a.png': png(4, 4),
    'box.svg': svg('<g/>', 'viewBox="0 0 30 10"'),
  };
  const { pdf, sizes, warnings } = drawn(
    graphic('art/a.svg', 'content-width="80pt"') + graphic('box.svg', 'content-height="30pt"'),
    { files },
  );
  t.same(
    sizes,
    [
      [2, 2],
      [3, 3],
    ],
    'the scales',
  );
  t.same(warnings, []);
  t.equal(pdf.with('/Subtype /Image').length, 1, 'an image beside the SVG');
  t.match(pdf.with('/BaseFont'), [/Arimo/], 'a font that has its letters');

  const onDisk = svg(
    `<image xlink:href="${import.meta.dirname}/../../docs/images/pdf.png" width="9" height="9"/>`,
  );
  t.same(
    drawn(graphic('a.svg'), { files: { 'a.svg': onDisk } }).pdf.with('/Subtype /Image'),
    [],
    'only `read` gives files',
  );
});

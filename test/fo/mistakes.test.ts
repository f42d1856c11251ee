import t from 'tap';
import { blocks, document, format } from './documents.js';
import { MISTAKES, TOLERATED } from './mistake-cases.js';
import { Pdf, textsIn } from './reader.js';

t.test('a mistake names its element', async (t) => {
  for (const [name, fo, error] of MISTAKES)
    t.throws(() => format(fo), { code: 'transform-failed', ...error }, name);
});

t.test('what can be tolerated earns one warning, and loses no text', async (t) => {
  for (const [name, fo, warning] of TOLERATED) {
    const { pdf, warnings } = format(fo);
    t.match(warnings, { length: 1, 0: warning }, name);
    t.same(
      textsIn(pdf)[0].map(({ text }) => text),
      ['a', 'a'],
    );
  }
});

t.test('limits', async (t) => {
  const threePages = document(blocks('a b c', 'break-before="page"'));
  t.equal(textsIn(format(threePages, { maxPages: 3 }).pdf).length, 3);
  t.throws(() => format(threePages, { maxPages: 2 }), { code: 'output-limit', message: /limits\.pages/ });

  const nested = (open, close, depth) =>
    document(`${open.repeat(depth)}<block>a</block>${close.repeat(depth)}`);
  const table = ['<table><table-body><table-cell>', '</table-cell></table-body></table>'];
  t.match(textsIn(format(nested('<block>', '</block>', 390)).pdf), [[{ text: 'a' }]]);
  t.match(textsIn(format(nested(...table, 130)).pdf), [[{ text: 'a' }]]);
  t.throws(() => format(nested('<block>', '</block>', 5000)), { message: /nested more than 400/ });
  t.throws(() => format(document('<table><table-column number-columns-repeated="1e9"/></table>')), {
    message: /column 1000/,
  });
});

t.test('absurd values give a PDF', async (t) => {
  const names =
    `font-size line-height start-indent end-indent padding margin border-top-width space-before text-indent
    letter-spacing word-spacing width height leader-length orphans baseline-shift column-width`.split(/\s+/);
  for (const value of ['0', '-50pt', '1e300pt', '1 div 0', '9999999%', '((((']) {
    for (const name of names) {
      const property = `${name}="${value}"`;
      const line = `<block ${property}>a b<leader leader-pattern="dots" ${property}/></block>`;
      const table = `<table ${property}><table-column ${property}/><table-body><table-cell ${property}>${line}</table-cell></table-body></table>`;
      const fo = document(`${line}<block-container ${property}>${table}</block-container>`);
      const content = new Pdf(format(fo).pdf);
      const operators = content.pages.map((page) => content.contentOf(page)).join('');
      if (/NaN|Infinity|\de[+-]\d/.test(operators)) t.fail(property);
    }
    t.pass(value);
  }
});

import iconv from 'iconv-lite';
import t from 'tap';
import { readProlog } from '#dist/xml/prolog.js';
import { parseStylesheetInstruction } from '#dist/xml/stylesheet-instruction.js';
import { nodes } from '#dist/xml/tree.js';
import { repeat, resourceOf } from './reading.js';

const link = (href) => `<?xml-stylesheet type="text/xsl" href="${href}"?>`;

function summary(content) {
  const { instructions, rootElement } = readProlog(resourceOf(content));
  return [
    instructions.map(({ href }) => href).join(),
    rootElement && `{${rootElement.uri}}${rootElement.local}`,
  ];
}

t.test('pseudo-attributes', async (t) => {
  const plain = { href: 'a.xsl', type: 'text/xsl', alternate: false };
  for (const [text, expected] of [
    [`href='a.xsl'\ntype = "TEXT/XSL" other="x" `, plain],
    [
      'type="application/xslt+xml; charset=utf-8" href="#id"',
      { ...plain, href: '#id', type: 'application/xslt+xml' },
    ],
    ['type="text/xml" href="a.xsl" alternate="no"', { ...plain, type: 'text/xml' }],
    [
      'type="text/xsl" href="a.xsl" media="print, tv" title="&#xE9;&#233;&lt;&apos;" alternate="yes"',
      { ...plain, media: 'print, tv', title: "éé<'", alternate: true },
    ],
    ['type="text/xsl" href="a?b=1&amp;amp;c=2&d=3"', { ...plain, href: 'a?b=1&amp;c=2&d=3' }],
    [`title='href="b.xsl"' type="text/xsl" href="a.xsl"`, { ...plain, title: 'href="b.xsl"' }],
    ['type="text/css" href="a.css"', undefined],
    ['href="a.xsl"', undefined],
    ['type="text/xsl"', undefined],
    ['type="text/xsl" href=a.xsl', undefined],
    ['type="text/xsl" href="a.xsl" href="b.xsl"', undefined],
    ['type="text/xsl" href="a.xsl" stray', undefined],
  ]) {
    t.strictSame(parseStylesheetInstruction(text), expected, text);
  }
});

t.test('instructions count only in the prolog', async (t) => {
  const doctype = `<!DOCTYPE a [${link('dtd')}<!ENTITY ns "urn:]>">]>`;
  const source = `${link('1')}<!--${link('comment')}-->${doctype}${link('2')}<p:a xmlns:p="&ns;">${link('in')}</p:a>${link('after')}`;
  t.strictSame(summary(source), ['1,2', '{urn:]>}a']);
  t.equal(nodes.count, 0);
});

t.test('a long prolog, in any encoding and cut at any byte of a character', async (t) => {
  for (const encoding of ['UTF-8', 'UTF-16', 'UTF-32', 'Shift_JIS']) {
    for (const pad of ['', ' ', '  ']) {
      const source = `<?xml version="1.0" encoding="${encoding}"?>${pad}${link('1')}<!--${'日'.repeat(40_000)}-->${link('本')}<a/>`;
      t.strictSame(summary(iconv.encode(source, encoding)), ['1,本', '{}a'], encoding);
    }
  }
});

t.test('a broken document gives what came before the fault', async (t) => {
  t.strictSame(summary(''), ['', undefined]);
  t.strictSame(summary('<?xml version="1.0" encoding="klingon"?><a/>'), ['', undefined]);
  t.strictSame(summary(`${link('1')}<a b=c>`), ['1', undefined]);
  t.strictSame(summary(`${link('1')}<a><b></a>`), ['1', '{}a']);
  t.strictSame(summary(`${link('1')}<a>\uFFFF</a>`), ['1', '{}a']);
  t.strictSame(summary(Buffer.from(`${link('1')}<a>\xE9</a>`, 'latin1')), ['1', '{}a']);
  t.strictSame(summary(`<!DOCTYPE a SYSTEM "a.dtd">${link('1')}<a version="&version;"/>`), ['1', '{}a']);
});

t.test('the look is bounded in bytes and in names', async (t) => {
  t.strictSame(summary(`${link('1')}<!--${' '.repeat(1024 * 1024)}-->${link('2')}<a/>`), ['1', undefined]);
  t.strictSame(summary(`${link('1')}<a${repeat(20_000, (index) => ` n${index}=""`)}/>`), ['1', undefined]);
});

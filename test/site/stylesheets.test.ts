import { readFileSync } from 'node:fs';
import t from 'tap';
import { parseHtml } from '../support/html.js';
import { startServeCommand } from '../support/processes.js';

const { url } = await startServeCommand(t, [t.testdir(), '--workers', '1']);

async function render(stylesheet, xml) {
  const response = await fetch(`${url}/transform?xslURL=/stylesheets/${stylesheet}.xsl`, {
    method: 'POST',
    headers: { 'content-type': 'application/xml' },
    body: xml,
  });
  const html = await response.text();
  if (!response.ok) throw new Error(html);
  return parseHtml(html);
}

const rssItem = (content) => `<rss version="2.0"><channel><item>${content}</item></channel></rss>`;
const atom = (content) => `<feed xmlns="http://www.w3.org/2005/Atom">${content}</feed>`;

t.test('the default view reads as the document does', async (t) => {
  for (const xml of [
    '<a/>',
    '<?first?><!-- before --><a x="1" y=""><?inside data?><b>text</b><c/></a><!--after-->',
    '<p>Mixed <b>bold <i>and</i> more</b> content<list><item>1</item></list> tail</p>',
    '<a xmlns="urn:a" xmlns:p="urn:p"><p:b xmlns:p="urn:other" p:x="1"><c xmlns=""><d/></c></p:b><p:e/></a>',
    '<script xmlns="http://www.w3.org/1999/xhtml" xml:lang="en">attack()</script>',
  ]) {
    t.same((await render('default', xml)).texts('main'), [xml], xml);
  }
});

t.test('the default view shows markup in text as text, and has no script', async (t) => {
  const page = await render(
    'default',
    '<a b="&lt;img src=x>"><![CDATA[<script>]]><!--<img>--><?p <img>?></a>',
  );
  t.same(page.texts('main'), ['<a b="<img src=x>"><script><!--<img>--><?p <img>?></a>']);
  t.same([...page.texts('script'), ...page.texts('img')], []);
});

t.test('the default view of a large document folds long lists into groups, and loses nothing', async (t) => {
  const xml = `<list>${Array.from({ length: 2550 }, (_, n) => `<item><n>${n}</n></item>`).join('')}</list>`;
  const page = await render('default', xml);
  t.ok(page.texts('main')[0] === xml);
  const ranges = page.attributes('summary', 'data-range').filter(Boolean);
  t.same([ranges.length, ranges[0], ranges.at(-1)], [12, '201 to 400', '2,401 to 2,550']);
});

t.test('the default view takes the margin off a block of text', async (t) => {
  const body = '<a>\n    if x:\n      y\n\n  z\n  </a>';
  const headers = { 'content-type': 'text/xml' };
  const response = await fetch(`${url}/transform`, { method: 'POST', headers, body });
  t.match(await response.text(), '>if x:\n  y\n\n  z</div>');
});

t.test(
  'the default view shows every level of a deep document, within the nesting that browsers allow',
  async (t) => {
    const xml = `${'<a>'.repeat(9000)}end${'</a>'.repeat(9000)}`;
    const page = await render('default', xml);
    t.ok(page.texts('main')[0] === xml);
    t.ok(page.texts('details').length < 250);
  },
);

t.test('an excerpt is the text of a description', async (t) => {
  for (const [html, text] of [
    ['<p>One t<b>w</b>o</p>', 'One two'],
    ['caf&eacute; &#8212; &lt;tea&gt; &amp; more', 'café — <tea> & more'],
    ['1 < 2 & 3 > 2', '1 < 2 & 3 > 2'],
    ['a<STYLE>p { }</STYLE><script src="x">if (1 > 0);</script><!-- > -->b', 'ab'],
    ['a<img alt="1 > 0 > -1" src="x"/>b', 'ab'],
    ['kept<img src="never closed', 'kept'],
    ['<i>seven..</i> '.repeat(1000), `${'seven.. '.repeat(52)}seven..…`],
  ]) {
    const page = await render('rss', rssItem(`<description><![CDATA[${html}]]></description>`));
    t.equal(page.texts('p').at(-1), text, html.slice(0, 40));
  }
});

t.test('a summary keeps its paragraphs apart, and a title stays on one line', async (t) => {
  const html =
    'One<p>t<b>w</b>o</p> <p/><ul><li>a &amp; b</li></ul><table><tr><td>c</td><td>d</td></tr></table>';
  const xhtml = `<div xmlns="http://www.w3.org/1999/xhtml">${html}</div>`;
  const plain = '\nOne\n\n\ntwo&#13;\n&#13;\na &amp; b\n\nc\nd\n';
  const entry = (type, text) =>
    atom(`<entry><title type="${type}">${text}</title><summary type="${type}">${text}</summary></entry>`);
  const item = (text) => rssItem(`<title>${text}</title><description>${text}</description>`);
  for (const xml of [
    item(`<![CDATA[${html}]]>`),
    item(xhtml),
    item(plain),
    entry('html', `<![CDATA[${html}]]>`),
    entry('xhtml', xhtml),
    entry('text', plain),
  ]) {
    const page = await render('feed', xml);
    const paragraphs = page.elements.filter(({ name, attributes }) => name === 'p' && !attributes.class);
    t.same(
      paragraphs.map(({ text }) => text),
      ['One', 'two', 'a & b', 'c d'],
      xml,
    );
    t.same(page.texts('h2'), ['One two a & b c d']);
  }
});

t.test('Atom text follows its type', async (t) => {
  for (const [title, text] of [
    ['<title>a &lt;b> &amp;amp;</title>', 'a <b> &amp;'],
    ['<title type="html">a &lt;b>b&lt;/b> &amp;amp;</title>', 'a b &'],
    ['<title type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">a <b>&lt;b></b></div></title>', 'a <b>'],
  ]) {
    const page = await render('atom', atom(title));
    t.same([...page.texts('title'), ...page.texts('h1')], [text, text], title);
  }
});

t.test('dates are shortened', async (t) => {
  for (const [date, text] of [
    ['Wed, 04 Mar 2026 14:30:00 GMT', '4 Mar 2026'],
    ['4 Mar 2026 14:30 +0100', '4 Mar 2026'],
    ['2026-12-31T23:59:59Z', '31 Dec 2026'],
    ['2026-13-01', '2026-13-01'],
    ['last spring', 'last spring'],
  ]) {
    t.same((await render('rss', rssItem(`<pubDate>${date}</pubDate>`))).texts('span'), [text], date);
  }
});

t.test('links resolve against xml:base as URLs do', async (t) => {
  const page = 'https://site.example/feeds/atom.xml';
  for (const outer of ['https://a.example', 'https://a.example/b/c?d=/e', '/b/']) {
    for (const [inner, href] of [
      ['f/', 'g?h=i:j'],
      ['f/', '../g'],
      ['', '/g'],
      ['f', '#g'],
      ['/f/', 'HTTP://other.example/'],
      ['//other.example/f/', 'g'],
    ]) {
      const xml = atom(`<entry xml:base="${outer}"><link xml:base="${inner}" href="${href}"/></entry>`);
      const [link] = (await render('atom', xml)).attributes('a', 'href');
      const expected = new URL(href, new URL(inner, new URL(outer, page)));
      t.equal(new URL(link, page).href, expected.href, `${outer} ${inner} ${href}`);
    }
  }
});

t.test('every version of RSS is read', async (t) => {
  const title = '<x:title xmlns:x="urn:x">Other</x:title><title>News</title>';
  const item = '<item><title>One</title><link>/1</link></item>';
  const rdf = (namespace) =>
    `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${namespace}">
      <channel>${title}</channel>${item}
    </r:RDF>`;
  for (const xml of [
    `<rss version="0.91"><channel>${title}${item}</channel></rss>`,
    `<rss version="2.0" xmlns="http://backend.userland.com/rss2"><channel>${title}${item}</channel></rss>`,
    rdf('http://purl.org/rss/1.0/'),
    rdf('http://my.netscape.com/rdf/simple/0.9/'),
  ]) {
    const page = await render('feed', xml);
    t.same(
      [page.texts('title'), page.texts('h1'), page.texts('h2'), page.attributes('a', 'href')],
      [['News'], ['News'], ['One'], ['/1']],
      xml,
    );
  }
});

t.test('RSS items as generators write them', async (t) => {
  const media = 'xmlns:m="http://search.yahoo.com/mrss/"';
  for (const [item, element, expected, attribute] of [
    ['<title><![CDATA[Fish &amp; chips&#8230;]]></title>', 'h2', ['Fish & chips…']],
    ['<title>AT&amp;T and the &lt;div> tag</title>', 'h2', ['AT&T and the <div> tag']],
    ['<title>&lt;i>Dune&lt;/i>, again</title>', 'h2', ['Dune, again']],
    ['<category/><category><![CDATA[Food &amp; drink]]></category>', 'li', ['Food & drink']],
    ['<author>desk@a.example (The desk)</author>', 'span', ['The desk']],
    ['<description>A short post</description><link>/1</link>', 'h2', []],
    ['<description>A short post</description><link>/1</link>', 'a', ['/1'], 'href'],
    ['<title>t</title><link/><guid>https://a.example/1</guid>', 'a', ['https://a.example/1'], 'href'],
    [`<m:content ${media} url="/1.jpg" medium="image"/>`, 'img', ['/1.jpg'], 'src'],
    [
      `<m:content ${media} url="/1.jpg" medium="image"><m:thumbnail url="/t.jpg"/></m:content>`,
      'img',
      ['/t.jpg'],
      'src',
    ],
    ['<enclosure url="/1.png" type="image/png"/>', 'img', ['/1.png'], 'src'],
    ['<enclosure url="/1.mp4" type="video/mp4"/>', 'video', ['/1.mp4'], 'src'],
  ]) {
    const page = await render('feed', rssItem(item));
    t.same(attribute ? page.attributes(element, attribute) : page.texts(element), expected, item);
  }
});

t.test('a podcast episode gets a player', async (t) => {
  const page = await render('feed', rssItem('<enclosure url="/1.mp3" type="audio/mpeg" length="12500000"/>'));
  t.same(page.attributes('audio', 'src'), ['/1.mp3']);
  t.same(page.texts('span'), ['audio/mpeg', '12.5 MB']);
});

t.test('a sitemap index has only the columns that it fills', async (t) => {
  const page = await render(
    'sitemap',
    `<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
      <sitemap><loc> https://a.example/posts.xml </loc><lastmod>2026-01-02</lastmod></sitemap>
    </sitemapindex>`,
  );
  t.same(page.texts('title'), ['Sitemap index']);
  t.same(page.texts('th'), ['Address', 'Modified']);
  t.same(page.texts('td'), ['https://a.example/posts.xml', '2 Jan 2026']);
  t.same(page.attributes('a', 'href'), ['https://a.example/posts.xml']);
});

t.test('a long sitemap folds into tables of a thousand rows', async (t) => {
  const paths = Array.from({ length: 2001 }, (_, n) => `/${n}`);
  const page = await render(
    'sitemap',
    `<urlset>${paths.map((path) => `<url><loc>${path}</loc></url>`).join('')}</urlset>`,
  );
  t.same(page.texts('td'), paths);
  t.same(page.texts('summary'), ['From 1,001', 'From 2,001']);
});

t.test('a document of another kind gets the default view', async (t) => {
  for (const stylesheet of ['feed', 'rss', 'atom', 'sitemap']) {
    t.same(
      (await render(stylesheet, '<other>text</other>')).texts('main'),
      ['<other>text</other>'],
      stylesheet,
    );
  }
});

t.test('a hostile document yields no script, handler or URL that could run one', async (t) => {
  const ours =
    /^(html|head|meta|title|style|body|header|main|article|h[12]|p|a|span|img|audio|video|ul|li|t[a-z]+)$/;
  for (const kind of ['rss', 'atom', 'sitemap']) {
    const { elements } = await render(kind, readFileSync(new URL(`hostile/${kind}.xml`, import.meta.url)));
    const isUnsafe = ([name, value]) =>
      name.startsWith('on') || (['href', 'src'].includes(name) && new URL(value, url).protocol !== 'http:');
    const unsafe = elements.filter(
      ({ name, attributes }) => !ours.test(name) || Object.entries(attributes).some(isUnsafe),
    );
    t.same(unsafe, [], kind);
  }
});

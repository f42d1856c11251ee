import t from 'tap';
import { parseHtml } from '../support/html.js';
import { startServeCommand } from '../support/processes.js';

const { url } = await startServeCommand(t, ['--config', 'examples/applyxslt.yaml']);

const browser = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'user-agent': 'Mozilla/5.0 (X11; Linux x86_64)',
};
const catalogue = 'transform/catalogue/catalogue.xml';
const change = `${catalogue}?xslURL=/catalogue/change.xsl&xslURL=/catalogue/screen.xsl&sku=R-12`;
const sonnet = 'transform/sonnet/sonnet.xml';

/** Each link of the home page, with the type and a part of what it leads to. */
const examples = {
  'tides/index.xml': ['text/html', /<h1>Tides at Town quay<\/h1>.*width: 80%/s],
  'tides/index.xml?xslt.raw': ['xml', /<tides station="quay">/],
  'transform/tides/xsl/page.xsl': ['text/html', /<h1>xsl:stylesheet<\/h1>/],
  'search/': ['text/html', /<script src="\/_xsltprocessor\/.*new XSLTProcessor/s],
  'feeds/notices.xml': ['text/html', /16 Mar 2026.*for three weeks\.<\/p><p dir="auto">Pass/s],
  'feeds/log.xml': ['text/html', /href="https:\/\/harbour.example\/log\/fog">Fog until noon/],
  'sitemap.xml': ['text/html', /4 pages.*17 Mar 2026/s],
  'transform/feeds/log.xml?xslURL=/stylesheets/default.xsl': ['text/html', /<h1>feed<\/h1>/],
  [sonnet]: ['text/html', /XML document, 19 elements/],
  [catalogue]: ['text/html', /<td>Port &amp; starboard lamps<\/td>/],
  [`${catalogue}?xslt.media=handheld`]: ['text/html', /<strong>Whipping twine.*<strong>Plough anchor/s],
  [`${catalogue}?xslt.media=tty`]: ['text/plain', /^G-10 {2}Plough anchor \.+ 189\.00$/m],
  'transform/map/buoys.xml?session=a1b2c3': [
    'application/vnd.google-earth.kml+xml',
    /fairway\?session=a1b2c3"/,
  ],
  'transform/map/buoys.xml?session=a1b2c3&xslURL=/map/kml.xsl&xslURL=/stylesheets/default.xsl': [
    'text/html',
    /<h1>kml<\/h1>.*session=a1b2c3/s,
  ],
  [`${change}&element=name&value=Hawser`]: ['text/html', /<td>Hawser<\/td>.*<td>Whipping twine<\/td>/s],
  [`${change}&attribute=stock&value=0`]: ['text/html', /sold out.*R-04.*>60</s],
  [`${sonnet}?xslURL=/sonnet/verse.xsl`]: ['text/html', /by William Shakespeare.*Like as.*cruel hand/s],
  [`${sonnet}?xslURL=/sonnet/verse.xsl&xslt.select=//quatrain[2]`]: [
    'text/html',
    /<main>\s*<p>Nativity.*confound\.<br>\s*<\/p>\s*<\/main>/s,
  ],
  [`${sonnet}?xslt.select=//couplet`]: ['xml', /<couplet>\s*<line>And yet/],
  [`${sonnet}?xslt.select=count(//line)`]: ['text/plain', /^14\s*$/],
  'catalogue.json': ['application/json', /"Ground tackle"\s*:\s*\[.*"price"\s*:\s*189\b/s],
  'catalogue.csv': [
    'text/csv',
    /^sku,name,price,stock\r\nR-12,"Mooring line, 12 mm",.*"Bow shackle 3\/8""",/s,
  ],
  'fibonacci?count=20': ['text/html', /<li>6765<\/li>\s*<\/ol>/],
  'purchase/valid.html': ['text/html', /<td>Plough anchor<\/td>.*210\.60/s],
  'purchase/flawed.html?xslt.report=html': ['text/html', /3 errors, 1 warning.*no item X-99/s],
  'purchase/flawed.html?xslt.report=json': ['application/json', /^\{"valid":false.*lines, 743\.50/],
  'purchase/flawed.html?xslt.report=svrl': ['application/xml', /<svrl:failed-assert [^>]*id="DUE"/],
  'invoices/valid.xml?xslt.raw': ['xml', /<total>297.40/],
  'invoices/flawed.xml?xslt.raw': ['xml', /<total>279.40/],
  'invoices/valid.xml?xslt.format=pdf': ['application/pdf', /^%PDF-.*\/EmbeddedFile/s],
  _upload: ['text/html', /<input type="file"/],
  'quotes/FERRY.html': ['text/html', /18\.42 EUR.*▲ 2\.6%/s],
  'quotes/ROPE.html': ['text/html', /6\.10 EUR.*▼ 2\.4%/s],
  weather: ['text/html', /Weather: Breakwater.*Gale: <\/strong>36/s],
  'weather/readings.json': ['application/json', /"station": "Breakwater"/],
  'transform/weather/readings.json': ['text/html', /<h1>map<\/h1>/],
};
/** test/system/examples.test.ts follows these. */
const needDatabase = ['orders', 'orders?status=open'];

t.test('every link of the home page is tested', async (t) => {
  const links = parseHtml(await (await fetch(url)).text()).attributes('a', 'href');
  t.same(links.sort(), [...Object.keys(examples), ...needDatabase].sort());
});

for (const [link, [type, content]] of Object.entries(examples)) {
  t.test(link, async (t) => {
    const response = await fetch(`${url}/${link}`, { headers: browser });
    t.equal(response.status, 200);
    t.match(response.headers.get('content-type'), type);
    t.match(await response.text(), content);
  });
}

t.test('the medium follows the User-Agent', async (t) => {
  for (const [agent, content] of [
    ['Mozilla/5.0 (iPhone) Mobile/15E148', /<strong>Whipping twine/],
    ['curl/8.5.0', /^Harbour chandlery \(EUR\)\n/],
    ['Something else', /<table>/],
  ]) {
    const response = await fetch(`${url}/${catalogue}`, { headers: { 'user-agent': agent } });
    t.match(await response.text(), content, agent);
  }
});

t.test('Fibonacci numbers by form POST', async (t) => {
  for (const [count, length, last] of [
    ['7', 7, '13'],
    ['1000000', 78, '8944394323791464'],
    ['1 to 5', 10, '55'],
  ]) {
    const response = await fetch(`${url}/fibonacci`, {
      method: 'POST',
      body: new URLSearchParams({ count }),
    });
    const numbers = parseHtml(await response.text()).texts('li');
    t.same([numbers.length, numbers.at(-1)], [length, last], count);
  }
});

t.test('posted JSON', async (t) => {
  const response = await fetch(`${url}/transform?xslURL=/weather/readings.xsl`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ station: 'Pier', readings: [{ time: '09:00', celsius: 3, knots: 5 }] }),
  });
  t.same(parseHtml(await response.text()).texts('td'), ['09:00', '3.0', '5']);
});

t.test('a session id stays a value', async (t) => {
  const response = await fetch(`${url}/transform/map/buoys.xml?${new URLSearchParams({ session: '"&a=<' })}`);
  t.match(await response.text(), 'session=%22%26a%3D%3C"');
});

t.test('XPath in a parameter stays a value', async (t) => {
  const fields = new URLSearchParams({ element: 'name', value: 'count(//*)' });
  const names = async (link) => parseHtml(await (await fetch(`${url}/${link}&${fields}`)).text()).texts('td');
  t.ok((await names(change)).includes('count(//*)'));
  const unchanged = await names(change + encodeURIComponent("' or '1'='1"));
  t.same([unchanged.includes('Mooring line, 12 mm'), unchanged.includes('count(//*)')], [true, false]);
});

t.test('URL syntax in a share symbol stays a value', async (t) => {
  for (const [symbol, status] of [
    ['FERRY.xml?', 404],
    ['FERRY.xml#', 404],
    ['../../sitemap', 400],
  ]) {
    t.equal((await fetch(`${url}/quotes/${encodeURIComponent(symbol)}.html`)).status, status, symbol);
  }
});

t.test('without a database, the orders say what is missing', async (t) => {
  const response = await fetch(`${url}/orders`);
  t.equal(response.status, 502);
  t.match(await response.json(), { code: 'upstream-failed', detail: 'DATABASE_URL' });
  const page = await fetch(`${url}/orders`, { headers: browser });
  t.match(await page.text(), /started without a database.*DATABASE_URL/);
});

// The transformer's promises, held to the real engines through the server.

import t from 'tap';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { aSecond, textSheet } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const engines = {
  xslt1: { version: '1.0', clock: 'date:date-time()', lookUp: "document('late.xml')" },
  saxon: { version: '3.0', clock: 'current-dateTime()', lookUp: "doc('late.xml'[doc-available(.)])" },
};

const down = (to) =>
  `<xsl:call-template name="down"><xsl:with-param name="n" select="${to}"/></xsl:call-template>`;

for (const [engine, { version, clock, lookUp }] of Object.entries(engines)) {
  t.test(engine, async (t) => {
    const feed = await startOrigin(t, ({ url }, response) =>
      response.setHeader('content-type', 'application/json').end(JSON.stringify({ url })),
    );
    const main = textSheet(
      `${valueOf(`concat(/*, '|', ${lookUp}, '|')`)}${down('number($levels)')}`,
      `<xsl:param name="levels" select="0"/><xsl:template name="down"><xsl:param name="n"/>
        <xsl:if test="$n != 0">${down('$n - 1')}.</xsl:if></xsl:template>`,
      version,
    );
    const time = `<xsl:value-of xmlns:date="http://exslt.org/dates-and-times" select="${clock}"/>`;
    const { request, write } = await startServer(
      t,
      { 'a.xml': '<a>a</a>', 'main.xsl': main, 'clock.xsl': textSheet(time, '', version) },
      {
        xslURL: '/main.xsl',
        sources: { feed: { type: 'http', url: `${feed.url}/q/{symbol}` } },
        routes: [{ path: '/quote', source: 'feed', stylesheets: ['/main.xsl'] }],
      },
    );
    const cacheOf = ({ headers }) => /cache;desc=(\w+)/.exec(headers['server-timing'])[1];

    const twins = await Promise.all([1, 2, 3].map((n) => request(`/transform/a.xml?undeclared=${n}`)));
    t.same(twins.map(cacheOf).sort(), ['hit', 'hit', 'miss'], 'identical misses run once');
    t.has(twins[0], { text: 'a||', headers: { 'x-xslt-engine': engine } });

    write({ 'late.xml': '<a>late</a>' });
    await aSecond();
    const headers = { 'if-none-match': twins[0].headers.etag };
    t.equal(
      (await request('/transform/a.xml', { headers })).text,
      'a|late|',
      'a missing file was a dependency',
    );

    for (const turn of [1, 2]) {
      const answer = await request('/transform/a.xml?xslURL=/clock.xsl');
      t.same([cacheOf(answer), answer.headers.etag], ['miss', undefined], `the clock, turn ${turn}`);
      t.match(answer.headers['cache-control'], 'no-store');
    }

    t.equal((await request('/quote?symbol=a%26b%3Fc')).text, '/q/a%26b%3Fc|late|', 'a JSON feed');
    const json = { body: '["posted"]', headers: { 'content-type': 'application/json' } };
    t.equal((await request('/quote', json)).text, 'posted|late|');

    const endless = await request('/transform/a.xml?levels=-1');
    t.match(endless.json, { status: 500, code: 'transform-failed', detail: /recurs/, file: '/main.xsl' });
    t.ok((await request('/transform/a.xml?levels=10000')).text === `a|late|${'.'.repeat(10_000)}`);
  });
}

t.test('text sorts as in Chromium at the own URL, and as in xsltproc at /transform', async (t) => {
  const items = 'b,É,10,a-c,A,z,_x,ab,9,B,a b,a'.replace(/([^,]+),?/g, '<i>$1</i>');
  const { request } = await startServer(t, {
    'a.xml': `<?xml-stylesheet type="text/xsl" href="sort.xsl"?><a>${items}</a>`,
    'sort.xsl': textSheet(`<xsl:for-each select="//i"><xsl:sort/>${valueOf('.')},</xsl:for-each>`),
  });
  t.equal((await request('/a.xml', { headers: BROWSER })).text, '_x,10,9,A,a,a b,a-c,ab,B,b,É,z,');
  t.equal((await request('/transform/a.xml')).text, '10,9,A,B,_x,a,a b,a-c,ab,b,z,É,');
});

t.test("leaving out a required parameter is the client's slip, also if it has a type", async (t) => {
  const required =
    '<xsl:param xmlns:xs="http://www.w3.org/2001/XMLSchema" name="n" as="xs:integer" required="yes"/>';
  const { request } = await startServer(t, {
    'a.xml': '<a/>',
    'a.xsl': textSheet(valueOf('$n * 2'), required, '3.0'),
  });
  t.has((await request('/transform/a.xml?xslURL=/a.xsl')).json, { status: 400, code: 'bad-parameter' });
  t.equal((await request('/transform/a.xml?xslURL=/a.xsl&n=4')).text, '8');
});

// A limit on how far the server looks must never turn "unknown" into "does not match".

import t from 'tap';
import { formOf } from '../support/form.js';
import { BROWSER, startOrigin, startServer } from '../support/server.js';
import { textSheet } from '../support/transformer.js';
import { instruction, valueOf } from '../support/xslt.js';
import { xsd } from '../validation/schemas.js';

const XML = { 'content-type': 'text/xml' };
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

/** Each puts the root element out of a glance's reach. */
const prologs = {
  blanks: ' '.repeat(1_100_000),
  comment: `<!--${'x'.repeat(1_100_000)}-->`,
  names: many(10_050, (index) => `<?p${index}?>`),
  entities: `<!DOCTYPE order [<!ENTITY a "${'x'.repeat(1000)}"><!ENTITY b "${'&a;'.repeat(300)}"><!ATTLIST other v CDATA "&b;">]>`,
};
const BAD = '<order>x</order>';

const upstream = await startOrigin(t, (_, response) =>
  response.writeHead(200, XML).end(prologs.blanks + BAD),
);
const { request } = await startServer(
  t,
  {
    'order.xsd': xsd('<xs:element name="order" type="xs:integer"/>'),
    'accept.xsl': textSheet(`accepted ${valueOf('.')}`),
    'address.xsl': textSheet(valueOf('$servlet-RemoteAddr'), '<xsl:param name="servlet-RemoteAddr"/>'),
    'long.xml': prologs.blanks + BAD,
    'late.xml': `${prologs.blanks}${instruction('/accept.xsl')}<other>y</other>`,
    'odd.xml': `<?xml version="1.0" encoding="unheard-of"?>${instruction('/accept.xsl')}${BAD}`,
    'note.dtd': '<!ATTLIST note xmlns CDATA #FIXED "urn:notes">',
    'note.xml': '<!DOCTYPE note SYSTEM "note.dtd"><note>n</note>',
    'plain-note.xml': '<note>n</note>',
  },
  {
    upstream: upstream.url,
    fallback: 'never',
    trustProxy: 'loopback',
    routes: [
      { when: { root: 'order' }, validate: '/order.xsd', stylesheets: '/accept.xsl' },
      { when: { root: '{urn:notes}note' }, stylesheets: '/accept.xsl' },
    ],
  },
);

t.test('a route that asks for the root', async (t) => {
  for (const [name, prolog] of Object.entries(prologs)) {
    const post = (path, root) => request(path, { body: prolog + root, headers: XML });
    t.equal((await post('/transform?xslURL=/accept.xsl', BAD)).status, 422, name);
    t.equal((await post('/transform', instruction('/accept.xsl') + BAD)).status, 422, name);
    t.equal((await post('/transform', '<order>1</order>')).text, 'accepted 1', name);
    t.equal((await post('/transform?xslURL=/accept.xsl', '<other>x</other>')).text, 'accepted x', name);
  }
  const long = prologs.blanks + BAD;
  t.equal((await request('/transform', formOf({ xml: long }))).status, 422, 'in a form');
  t.equal(
    (await request('/transform', { body: Buffer.from(`\ufeff${long}`, 'utf16le'), headers: XML })).status,
    422,
  );
  for (const path of ['/transform/long.xml', '/transform/proxied.xml', '/long.xml', '/proxied.xml'])
    t.equal((await request(path, { headers: BROWSER })).status, 422, path);
  t.equal((await request('/odd.xml', { headers: BROWSER })).status, 500, 'a root that cannot be told');
});

t.test('a namespace that only the DTD gives', async (t) => {
  t.equal((await request('/transform/note.xml')).text, 'accepted n');
  t.notMatch((await request('/transform/plain-note.xml')).text, 'accepted');
});

t.test('an instruction after a long prolog', async (t) => {
  t.equal((await request('/transform/late.xml')).text, 'accepted y');
  t.equal((await request('/late.xml', { headers: BROWSER })).text, 'accepted y');
});

t.test("a proxy's header after thousands of the client's", async (t) => {
  const filler = Object.fromEntries(Array.from({ length: 2500 }, (_, index) => [`h${index}`, '']));
  const headers = { host: 'a', ...filler, 'x-forwarded-for': '203.0.113.6' };
  t.equal((await request('/transform/plain-note.xml?xslURL=/address.xsl', { headers })).text, '203.0.113.6');
});

t.test('a client is one client, whatever port a balancer adds', async (t) => {
  const limited = await startServer(
    t,
    { 'a.txt': 'a' },
    { trustProxy: ['loopback', '10.0.0.0/8'], rateLimit: { requests: 3 } },
  );
  for (const form of [
    '203.0.113.6:PORT',
    '[2001:db8::1]:PORT',
    '[::ffff:203.0.113.7]:PORT',
    '203.0.113.8:1, 10.0.0.1:PORT',
  ]) {
    const statuses = [];
    for (let port = 50_001; port <= 50_005; port++) {
      const headers = { 'x-forwarded-for': form.replace('PORT', port) };
      statuses.push((await limited.request('/a.txt', { headers })).status);
    }
    t.same(statuses, [200, 200, 200, 429, 429], form);
  }
});

import t from 'tap';
import { startServer } from '../support/server.js';
import { instruction, labelled, rows } from '../support/xslt.js';

const files = {
  'a.xsl': labelled('a'),
  'b.xsl': labelled('b'),
  'plain.xml': '<d/>',
  'routed.xml': rows(300),
};
const server = await startServer(t, files, { routes: [{ path: '/routed.xml', stylesheets: '/b.xsl' }] });

t.test('xslt.select', async (t) => {
  server.write({
    'poem.xml': `${instruction('a.xsl')}<p xmlns:x="urn:x"><l>one</l><l>two</l><x:n>3</x:n></p>`,
  });
  const select = (expression, more = '') =>
    server.request(`/transform/poem.xml?xslt.select=${encodeURIComponent(expression)}${more}`);
  t.match(await select('//l[2]'), { text: />two<\/l>\s*$/, headers: { 'content-type': /^text\/xml/ } });
  t.match((await select('//l')).text, /<(\w+)[^>]*><l[^>]*>one<\/l><l[^>]*>two<\/l><\/\1>/);
  t.match(await select('//x:n * 2'), { text: /^6$/, headers: { 'content-type': /^text\/plain/ } });
  t.same([(await select('count(//l) = 2')).text, (await select('string(//l)')).text], ['true', 'one']);
  t.equal((await select('//l[1]', '&xslURL=/b.xsl')).text, 'b:one');
  for (const bad of ['//l[', "document('/plain.xml')", '//unbound:a', `${'1+'.repeat(2000)}1`]) {
    t.match(await select(bad), { status: 400, json: { code: 'bad-selection' } }, bad.slice(0, 30));
  }
});

t.test("a selection is the input of a route's stylesheet, and works on a posted document", async (t) => {
  t.equal((await server.request('/transform/routed.xml?xslt.select=//row[3]')).text, 'b:row 2');
  t.equal(
    (await server.request('/transform?xslt.select=sum(//@n)', { body: '<d n="1"><e n="2"/></d>' })).text,
    '3',
  );
});

t.test('a selection has a time limit of its own, and the replaced worker is counted', async (t) => {
  const { request } = await startServer(t, files, { timeouts: { select: 0.3 } });
  const slow = `//*[${'count(following::*['.repeat(6)}position() > 0${']) > position()'.repeat(6)}]`;
  t.match(await request(`/transform/routed.xml?xslt.select=${encodeURIComponent(slow)}`), {
    status: 504,
    json: { code: 'transform-timeout' },
  });
  t.match((await request('/metrics')).text, 'applyxslt_worker_restarts_total{cause="timeout"} 1');
  t.equal((await request('/transform/plain.xml?xslURL=/a.xsl')).text, 'a:');
});

import { Readable } from 'node:stream';
import Fastify from 'fastify';
import t from 'tap';
import applyxslt from '#dist/library/fastify.js';

const BROWSER = { 'sec-fetch-dest': 'document' };
const ORDER = '<?xml-stylesheet type="text/xsl" href="/order.xsl"?><order id="7"/>';
const PAGE = '<p>Order 7</p>';

const root = t.testdir({
  'order.xml': ORDER,
  'order.xsl': `<p xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">Order <xsl:value-of select="*/@id"/></p>`,
});

async function start(t, options) {
  const app = Fastify();
  t.teardown(() => app.close());
  await app.register(applyxslt, { root, workers: 1, output: { method: 'html', indent: false }, ...options });
  app.get('/text', (_request, reply) => reply.type('application/xml').header('x-own', 'kept').send(ORDER));
  app.get('/stream', (_request, reply) =>
    reply.type('application/xml').send(Readable.from([Buffer.from(ORDER)])),
  );
  app.get('/broken', (_request, reply) => reply.type('application/xml').send(`${ORDER}<`));
  app.get('/throws', () => Promise.reject(new Error('Mine.')));
  app.post('/json', async ({ body }) => ({ body }));
  app.setNotFoundHandler((_request, reply) => reply.code(404).send('own 404'));
  const url = await app.listen({ port: 0, host: '127.0.0.1' });
  return async (path, init) => {
    const response = await fetch(url + path, init);
    const text = (await response.text()).trim();
    return { status: response.status, headers: Object.fromEntries(response.headers), text };
  };
}

const posting = (type, body) => ({ method: 'POST', headers: { 'content-type': type }, body });

t.test("the app's XML replies become pages for browsers alone", async (t) => {
  const ask = await start(t, {});
  const page = await ask('/text', { headers: BROWSER });
  t.equal(page.text, PAGE);
  t.match(page.headers, { 'content-type': /^text\/html/, vary: /sec-fetch-dest/i, 'x-own': 'kept' });
  const conditional = { ...BROWSER, 'if-none-match': page.headers.etag };
  t.equal((await ask('/text', { headers: conditional })).status, 304);
  t.equal((await ask('/stream', { headers: BROWSER })).text, PAGE);
  for (const path of ['/text', '/stream']) t.equal((await ask(path)).text, ORDER);
  t.has(await ask('/broken', { headers: BROWSER }), { status: 200, text: `${ORDER}<` });

  t.equal((await ask('/order.xml', { headers: BROWSER })).text, PAGE);
  t.equal((await ask('/transform', posting('text/xml', ORDER))).text, PAGE);
  t.equal((await ask('/json', posting('application/json', '[1]'))).text, '{"body":[1]}');
  t.has(await ask('/absent'), { status: 404, text: 'own 404' });
  t.match(await ask('/throws'), { status: 500, text: /Mine\./ });
});

t.test('under a prefix, and with replies left alone', async (t) => {
  const ask = await start(t, { prefix: '/xslt', transformReplies: false });
  t.equal((await ask('/xslt/transform/order.xml')).text, PAGE);
  t.equal((await ask('/xslt/healthz')).status, 200);
  t.equal((await ask('/order.xml')).text, 'own 404');
  t.equal((await ask('/text', { headers: BROWSER })).text, ORDER);
});

t.test('bad options stop the start', async (t) => {
  await t.rejects(start(t, { root: undefined }), /root is missing/);
  await t.rejects(start(t, { timeot: 1 }), /timeot is not a setting/);
});

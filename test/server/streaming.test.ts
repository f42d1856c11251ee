// How a result leaves: whole, or as a stream.

import { once } from 'node:events';
import http from 'node:http';
import t from 'tap';
import { startServer, until } from '../support/server.js';
import { instruction, labelled, rows, valueOf, writing } from '../support/xslt.js';

const IDENTITY = '<xsl:copy-of select="."/>';
const server = await startServer(t, {
  'a.xsl': labelled('a'),
  'plain.xml': '<d>plain</d>',
  'named.xml': `${instruction('a.xsl')}<d>named</d>`,
  'identity.xsl': writing(IDENTITY, { output: 'method="xml"' }),
});

t.test('a short result is sent whole and a long one streams', async (t) => {
  server.write({ 'long.xml': rows(20_000), 'empty.xsl': writing('') });
  t.match(await server.request('/transform/named.xml', { headers: { range: 'bytes=0-1' } }), {
    status: 200,
    text: /^a:named$/,
    headers: { 'content-length': '7' },
  });
  t.match(await server.request('/transform/plain.xml?xslURL=/empty.xsl'), {
    status: 200,
    headers: { 'content-length': '0' },
  });
  const long = await server.request('/transform/long.xml?xslURL=/identity.xsl');
  t.equal(long.headers['transfer-encoding'], 'chunked');
  t.ok(long.text.includes(rows(20_000)));
});

t.test('a failure after the first byte breaks the connection', async (t) => {
  server.write({
    'huge.xml': rows(200_000),
    'late.xsl': writing(`${IDENTITY}<xsl:message terminate="yes">late</xsl:message>`, {
      output: 'method="xml"',
    }),
  });
  for (const headers of [{}, { 'accept-encoding': 'gzip' }]) {
    const [response] = await once(
      http.get(`${server.url}/transform/huge.xml?xslURL=/late.xsl`, { headers, agent: false }),
      'response',
    );
    t.equal(response.statusCode, 200);
    await t.rejects(response.toArray(), { code: 'ECONNRESET' });
  }
});

t.test('a result just under 64 KiB is still whole', async (t) => {
  const body = `<d>${'x'.repeat(65_535 - 'a:'.length)}</d>`;
  t.equal((await server.request('/transform?xslURL=/a.xsl', { body })).headers['content-length'], '65535');
});

t.test('a stream is made at the pace of its reader', async (t) => {
  const [count, length] = [500, 100_000];
  const files = {
    'wide.xml': `<d><t>${'x'.repeat(length)}</t>${'<r/>'.repeat(count)}</d>`,
    'repeat.xsl': writing(`<xsl:for-each select="//r">${valueOf('/d/t')}</xsl:for-each>`, {
      parameters: ['turn'],
    }),
  };
  const { url, service } = await startServer(t, files, { workers: 2 });
  const busyWorkers = () => service.transformer.statistics().busyWorkers;
  const open = async (turn) => {
    const asked = http.get(`${url}/transform/wide.xml?xslURL=/repeat.xsl&turn=${turn}`, { agent: false });
    return (await once(asked, 'response'))[0];
  };
  const sizeOf = (response) => response.reduce((sum, chunk) => sum + chunk.length, 0);

  const unread = await open(0);
  // The other worker does the same work three times over, which takes longer on a machine of any speed.
  for (const turn of [1, 2, 3]) {
    await sizeOf(await open(turn));
    await until(() => busyWorkers() < 2);
  }
  t.equal(busyWorkers(), 1, 'the first worker still waits');
  t.equal(await sizeOf(unread), count * length);
  await until(() => busyWorkers() === 0);
});

// Three replicas behind nginx, configured by deploy/nginx.conf with only its addresses changed.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import t from 'tap';
import { startNginx } from '../support/nginx.js';
import { projectRoot, startServeCommand } from '../support/processes.js';
import { until } from '../support/server.js';

const MAP = '/transform/map/buoys.xml';
const CLIENTS = 12;
const REQUESTS_PER_STAGE = 200;

const startReplica = (t, variables = {}) =>
  startServeCommand(t, ['examples/site', '--workers', '1'], {
    APPLYXSLT_CACHE_CONTROL: 'max-age=60',
    APPLYXSLT_TRUST_PROXY: '127.0.0.1',
    ...variables,
  });

const replicas = await Promise.all([1, 2, 3].map(() => startReplica(t)));
const balancer = await startNginx(t, (address) =>
  readFileSync(join(projectRoot, 'deploy/nginx.conf'), 'utf8')
    .replace('listen 8080;', `listen ${address};`)
    .replace(/server replica:8080(.*)/, replicas.map(({ port }) => `server 127.0.0.1:${port}$1`).join('\n')),
);

t.test('an ETag from one replica is honoured by the others', async (t) => {
  const etag = (await fetch(replicas[0].url + MAP)).headers.get('etag');
  for (const { url } of [replicas[1], replicas[2], balancer]) {
    t.equal((await fetch(url + MAP, { headers: { 'if-none-match': etag } })).status, 304);
  }
  t.equal(
    (await fetch(`${replicas[1].url}${MAP}?session=x`, { headers: { 'if-none-match': etag } })).status,
    200,
  );
});

t.test(
  'the shared cache keeps a page apart from its XML, and stays out of requests with credentials',
  async (t) => {
    const browser = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9' };
    for (const [headers, cache, content] of [
      [browser, 'MISS', '<h1>'],
      [browser, 'HIT', '<h1>'],
      [{}, 'MISS', '<tides '],
      [{ ...browser, cookie: 'user=1' }, 'BYPASS', '<h1>'],
    ]) {
      const response = await fetch(`${balancer.url}/tides/bar.xml`, { headers });
      t.equal(response.headers.get('x-cache'), cache);
      t.match(await response.text(), content);
    }
  },
);

t.test('restarting each replica in turn under load loses no request', async (t) => {
  const body = readFileSync(join(projectRoot, 'examples/site/map/buoys.xml'));
  const post = { method: 'POST', headers: { 'content-type': 'application/xml' }, body };
  const lost = [];
  let sent = 0;
  let isLoading = true;

  // Each request has its own session, so none is answered from a cache and none can pass for another.
  async function keepAsking() {
    while (isLoading) {
      const session = sent++;
      const [path, init] = session % 2 ? [`${MAP}?`] : ['/transform?xslURL=/map/kml.xsl&', post];
      const answer = await fetch(`${balancer.url}${path}session=${session}`, init)
        .then((r) => r.text())
        .catch(String);
      if (!answer.includes(`session=${session}"`) || !answer.includes('</kml>'))
        lost.push({ session, answer });
    }
  }
  async function letLoadRun() {
    for (const goal = sent + REQUESTS_PER_STAGE; sent < goal;) await delay(10);
  }

  const clients = Array.from({ length: CLIENTS }, keepAsking);
  t.teardown(() => (isLoading = false));
  for (const replica of replicas) {
    await letLoadRun();
    t.equal(await replica.stop(), 0, 'it drains and exits cleanly');
    await letLoadRun();
    const restarted = await startReplica(t, { APPLYXSLT_PORT: String(replica.port) });
    await until(() => restarted.output().includes('kml.xsl'));
    await letLoadRun();
  }
  isLoading = false;
  await Promise.all(clients);
  t.same(lost.slice(0, 5), [], `none of ${sent} requests is lost`);
});

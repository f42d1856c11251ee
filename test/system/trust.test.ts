// The proxy with real parts around it: a TLS upstream, deploy/nginx.conf, and Chromium.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import https from 'node:https';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { startNginx } from '../support/nginx.js';
import { projectRoot, startServeCommand } from '../support/processes.js';
import { makeSite, request, startServer } from '../support/server.js';
import { startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

t.test("TLS is verified against the upstream's own name, whatever the Host", async (t) => {
  const cwd = makeSite(t);
  const flags = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost';
  execFileSync('openssl', flags.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(cwd, name)));
  const upstream = https.createServer({ key, cert }, ({ url, headers, socket }, response) =>
    response.end(
      url === '/a.xsl' ? labelled(socket.servername) : `${instruction('a.xsl')}<d>${headers.host}</d>`,
    ),
  );
  await once(upstream.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => upstream.close().closeAllConnections());
  const proxyFor = (name) =>
    startServeCommand(t, ['--upstream', `https://${name}:${upstream.address().port}`, '--workers', '1'], {
      APPLYXSLT_PRESERVE_HOST: 'true',
      NODE_EXTRA_CA_CERTS: join(cwd, 'cert.pem'),
    });
  const [right, wrong] = await Promise.all(['localhost', '127.0.0.1'].map(proxyFor));
  t.match((await request(right.url, '/d', { headers: { host: 'shop.test' } })).text, '<d>shop.test</d>');
  t.equal(
    (await request(right.url, '/transform/d', { headers: { host: 'shop.test' } })).text,
    'localhost:shop.test',
  );
  for (const path of ['/d', '/transform/d']) {
    t.match(await request(wrong.url, path, { headers: { host: 'localhost' } }), {
      status: 502,
      text: /ALTNAME/,
    });
  }
});

t.test('through deploy/nginx.conf', async (t) => {
  let version = 1;
  const upstream = await startSite(t, {
    '/echo': ({ headers }) => JSON.stringify(headers),
    '/kept': ({ headers }) => {
      const etag = `"${version}"`;
      return [
        `v${version}`,
        { etag, 'cache-control': 'max-age=1' },
        headers['if-none-match'] === etag ? 304 : 200,
      ];
    },
  });
  for (const cacheControl of ['no-cache', 'max-age=60']) {
    const settings = { trustProxy: 'loopback', remoteUserHeader: 'x-remote-user', cacheControl };
    const replica = await startProxy(t, upstream, settings, { 'a.txt': '0123456789' });
    const balancer = await startNginx(t, (address) =>
      readFileSync(join(projectRoot, 'deploy/nginx.conf'), 'utf8')
        .replace('listen 8080;', `listen ${address};`)
        .replace('replica:8080', new URL(replica.url).host),
    );
    const ask = (path, headers = {}) => request(balancer.url, path, { headers });
    const { etag, 'last-modified': modified } = (await replica.request('/a.txt')).headers;
    t.equal((await ask('/a.txt', { 'if-none-match': etag })).status, 304);
    t.equal((await ask('/a.txt', { 'if-modified-since': modified })).status, 304);
    t.has(await ask('/a.txt', { range: 'bytes=0-1' }), { status: 206, text: '01' });
    t.has(
      await ask('/a.txt'),
      { status: 200, text: '0123456789' },
      'neither answer is kept for the next client',
    );
    t.equal((await ask(`/a.txt?${'0'.repeat(30_000)}`)).status, 200);

    const claims = [
      'forwarded',
      'x-forwarded-for',
      'x-forwarded-prefix',
      'x-forwarded-port',
      'x-real-ip',
      'x-remote-user',
      'x_remote_user',
    ];
    t.notMatch((await ask('/echo', Object.fromEntries(claims.map((name) => [name, 'CLAIM'])))).text, 'CLAIM');

    await ask('/kept');
    version++;
    await delay(2100);
    await ask('/kept', { 'if-none-match': `"${version}"` });
    t.equal((await ask('/kept')).text, `v${version}`, "a client's tag does not renew nginx's old copy");
  }
});

t.test("in Chromium, a link's script does not run in the site's origin", async (t) => {
  const body = `<html><head><script src="{$script}"></script></head><body>${valueOf('$q')}</body></html>`;
  const { url } = await startServer(t, {
    'page.xml': `${instruction('page.xsl')}<d/>`,
    'page.xsl': writing(body, { output: 'method="html"', parameters: ['script', 'q'] }).replace(
      'name="script"',
      `$& select="'app.js'"`,
    ),
    'app.js': 'document.title = origin',
  });
  const page = await (await startBrowser(t)).newPage();
  const titleAt = (query) => page.goto(`${url}/page.xml${query}`).then(() => page.title());
  t.equal(await titleAt('?q=plain+words'), url);
  t.equal(await titleAt('?script=data:text/javascript,document.title=origin'), 'null');
  const letters = Buffer.from('<script>document.title="RAN"</script> ').toString('utf16le');
  t.not(await titleAt(`?xslt.output.encoding=utf16le&q=${encodeURIComponent(letters)}`), 'RAN');
  t.equal((await page.textContent('body')).trim(), letters);
});

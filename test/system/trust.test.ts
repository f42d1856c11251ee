// The proxy with real parts around it: a TLS upstream, deploy/nginx.conf, and Chromium.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import https from 'node:https';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import t from 'tap';
import { WebSocket, WebSocketServer } from 'ws';
import { startBrowser } from '../support/browser.js';
import { startNginx } from '../support/nginx.js';
import { projectRoot, startServeCommand } from '../support/processes.js';
import { makeSite, request, startServer } from '../support/server.js';
import { startForwardProxy, startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

t.test("TLS is verified against the upstream's own name, whatever the Host", async (t) => {
  const cwd = makeSite(t);
  const flags = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost';
  execFileSync('openssl', flags.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(cwd, name)));
  const upstream = https.createServer({ key, cert }, ({ url, headers, socket }, response) => {
    if (url === '/loose') return socket.end('HTTP/1.0 200 OK\nA : b\n\nuntil the end');
    if (url === '/cut') return cutShort(socket);
    if (url === '/upload') return response.writeHead(413, { connection: 'close' }).end('too big');
    response.end(
      url === '/a.xsl' ? labelled(socket.servername) : `${instruction('a.xsl')}<d>${headers.host}</d>`,
    );
  });
  // While the proxy is stopped, the data and the reset pile up, and so reach it together.
  const cutShort = (socket) => {
    process.kill(right.pid, 'SIGSTOP');
    socket.write('HTTP/1.0 200 OK\r\n\r\n<d/>', () => {
      plainSockets.get(socket.remotePort).resetAndDestroy();
      setTimeout(() => process.kill(right.pid, 'SIGCONT'), 50);
    });
  };
  const plainSockets = new Map();
  upstream.on('connection', (socket) => plainSockets.set(socket.remotePort, socket));
  new WebSocketServer({ server: upstream }).on('connection', (socket) =>
    socket.on('message', (data) => socket.send(data)),
  );
  await once(upstream.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => upstream.close().closeAllConnections());
  const proxyFor = (name, variables = {}) =>
    startServeCommand(t, ['--upstream', `https://${name}:${upstream.address().port}`, '--workers', '1'], {
      APPLYXSLT_PRESERVE_HOST: 'true',
      NODE_EXTRA_CA_CERTS: join(cwd, 'cert.pem'),
      ...variables,
    });
  const [right, wrong] = await Promise.all(['localhost', '127.0.0.1'].map((name) => proxyFor(name)));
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

  const forward = await startForwardProxy(t);
  const outbound = {
    APPLYXSLT_OUTBOUND_PROXY: 'env',
    https_proxy: forward.urlWith(),
    no_proxy: '',
    NO_PROXY: '',
  };
  const [tunnelled, wrongTunnelled] = await Promise.all(
    ['localhost', '127.0.0.1'].map((name) => proxyFor(name, outbound)),
  );
  t.match(await request(wrongTunnelled.url, '/d'), { status: 502, text: /ALTNAME/ }, 'in a tunnel too');

  for (const [way, { url }] of Object.entries({ directly: right, 'in a tunnel': tunnelled })) {
    t.equal((await request(url, '/loose')).text, 'until the end', `a loose response ${way}`);

    const socket = new WebSocket(url.replace('http', 'ws'));
    await once(socket, 'open');
    socket.send('echo');
    t.equal(String((await once(socket, 'message'))[0]), 'echo', `a WebSocket ${way}`);
    socket.terminate();
  }
  t.ok(forward.seen.includes(`CONNECT localhost:${upstream.address().port}`));

  const upload = { body: Buffer.alloc(8_000_000), headers: { connection: 'keep-alive' } };
  for (const turn of [1, 2, 3])
    t.has(
      await request(right.url, '/upload', upload),
      { status: 413, text: 'too big' },
      `early response ${turn}`,
    );
  t.equal((await request(right.url, '/transform/cut?xslURL=/a.xsl')).status, 502, 'a reset');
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

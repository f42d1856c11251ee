// A read looks to the upstream like the request that the visitor's browser would have made.

import http from 'node:http';
import t from 'tap';
import { until } from '../support/server.js';
import { startProxy, startSite } from '../support/upstream.js';
import { instruction, labelled, valueOf, writing } from '../support/xslt.js';

const DOCUMENT = `${instruction('a.xsl')}<d>x</d>`;
const files = {
  'own.xsl': labelled('own'),
  'read.xsl': writing(valueOf('document($u)'), { parameters: ['u'] }),
  'd.xml': '<d/>',
};
const reading = (path) => `/transform/d.xml?xslURL=/read.xsl&u=${encodeURIComponent(path)}`;
const from = (address) => ({ 'x-forwarded-for': address });

t.test('a read has the headers of the proxied request, and the document as Referer', async (t) => {
  const upstream = await startSite(t, { '/dir/doc.xml': DOCUMENT, '/dir/a.xsl': labelled('a') });
  const { browse } = await startProxy(t, upstream, { preserveHost: true, trustProxy: 'loopback' });
  const asked = {
    host: 'blog.test',
    'user-agent': 'Ann/1',
    cookie: 'a=1',
    'x-forwarded-proto': 'https',
    'x-forwarded-port': '443',
  };
  const told = {
    ...asked,
    'x-forwarded-host': 'blog.test',
    'x-forwarded-for': '192.0.2.1, 127.0.0.1',
    'x-real-ip': '192.0.2.1',
  };
  for (const path of ['/dir/doc.xml?v=1', '/transform?URL=/dir/doc.xml%3Fv=1']) {
    t.equal((await browse(path, { ...asked, ...from('192.0.2.1') })).text, 'a:x');
    const [document, stylesheet, ...more] = upstream.requests.splice(0).map(({ headers }) => headers);
    t.has(document, told);
    t.has(stylesheet, { ...told, referer: 'https://blog.test/dir/doc.xml?v=1' });
    t.same([document.referer, more], [undefined, []]);
  }
});

t.test('an allowed origin learns nothing of the visitor', async (t) => {
  const upstream = await startSite(t, { '/secret.xml': '<d>secret</d>' });
  const other = await startSite(t, {
    '/a.xml': '<d>other</d>',
    '/back': ['', { location: `${upstream.url}/secret.xml` }, 302],
  });
  const { browse } = await startProxy(t, upstream, { allowOrigins: other.url }, files);
  t.equal(
    (await browse(reading(`${other.url}/a.xml`), { cookie: 'a=1', 'user-agent': 'Ann/1' })).text,
    'other',
  );
  t.notMatch(JSON.stringify(other.requests[0].headers), /Ann|a=1|forwarded|real-ip|referer/);
  t.equal((await browse(reading(`${other.url}/back`), { cookie: 'a=1' })).status, 403);
});

t.test("a read has the cookies that the document's answer set", async (t) => {
  const cookies = ['sid=new; Path=/; HttpOnly', 'near=1', 'far=1; Path=/di', 'gone=; Max-Age=0; Path=/'];
  const upstream = await startSite(t, {
    '/dir/doc.xml': [DOCUMENT, { 'set-cookie': cookies }],
    '/dir/a.xsl': ({ headers }) => [writing(headers.cookie), { 'cache-control': 'max-age=60' }],
    '/login': ['', { 'set-cookie': 'hop=1', location: '/me.xml' }, 302],
    '/me.xml': ({ headers }) => `<d>${headers.cookie}</d>`,
  });
  const { browse } = await startProxy(t, upstream, {}, files);
  for (const path of ['/dir/doc.xml', '/transform/dir/doc.xml']) {
    t.equal((await browse(path, { cookie: 'sid=old; gone=1; kept=1' })).text, 'kept=1; sid=new; near=1');
  }
  t.match(await browse(reading('/login')), { text: /^hop=1$/, headers: { 'cache-control': /private/ } });
});

t.test('a virtual host holds on every way in, though its answers may be kept', async (t) => {
  const perHost =
    (make) =>
    ({ headers }) => [make(headers['x-forwarded-host']), { 'cache-control': 'public, max-age=60' }];
  const upstream = await startSite(t, {
    '/doc.xml': perHost((host) => `${instruction('a.xsl')}<d>${host}</d>`),
    '/a.xsl': perHost(labelled),
    '/moved.xml': ({ headers }) => ['', { location: `http://${headers['x-forwarded-host']}/doc.xml` }, 301],
  });
  for (const preserveHost of [true, false]) {
    const { browse } = await startProxy(t, upstream, { preserveHost }, files);
    for (const host of ['shop.test', 'blog.test', 'shop.test']) {
      const answers = await Promise.all(
        ['/doc.xml', '/transform/doc.xml', '/transform/moved.xml', reading('/doc.xml')].map((path) =>
          browse(path, { host }),
        ),
      );
      t.same(
        answers.map(({ text }) => text),
        [...Array(3).fill(`${host}:${host}`), host],
      );
    }
    t.ok(
      upstream.requests
        .splice(0)
        .every(({ headers }) => (headers.host === headers['x-forwarded-host']) === preserveHost),
    );
  }
});

t.test('an address rule holds on every way in', async (t) => {
  const guarded = (headers) => (request) =>
    request.headers['x-real-ip'] === '192.0.2.1' ? ['<d>secret</d>', headers] : ['', {}, 403];
  const upstream = await startSite(t, {
    '/plain.xml': guarded({ etag: '"1"' }),
    '/varied.xml': guarded({ 'cache-control': 'max-age=60', vary: 'X-Forwarded-For' }),
    '/fresh.xml': guarded({ 'cache-control': 'max-age=60' }),
  });
  const { browse } = await startProxy(t, upstream, { trustProxy: 'loopback', xslURL: '/own.xsl' }, files);
  const ways = ['/plain.xml', '/varied.xml'].flatMap((path) => [path, `/transform${path}`, reading(path)]);
  for (const path of [...ways, '/transform/fresh.xml']) {
    const answers = await Promise.all(
      ['192.0.2.9', '192.0.2.1', '192.0.2.9'].map((address) => browse(path, from(address))),
    );
    answers.push(await browse(path, from('192.0.2.9')));
    t.same(
      answers.map(({ status }) => status),
      [403, 200, 403, 403],
      path,
    );
  }
  const direct = await startProxy(t, upstream, {}, files);
  t.equal(
    (await direct.browse('/transform/plain.xml', { ...from('192.0.2.1'), 'x-real-ip': '192.0.2.1' })).status,
    403,
  );
});

t.test("nothing reaches past the upstream's path", async (t) => {
  const upstream = await startSite(t, {
    '/app/go': ({ url }) => ['', { location: new URL(url, 'http://x').searchParams.get('to') }, 302],
    '/app/in.xml': '<d>in</d>',
  });
  const { request } = await startProxy(t, { url: `${upstream.url}/app` }, {}, files);
  const redirected = (to) => request(reading(`/go?to=${encodeURIComponent(to)}`));
  t.equal((await redirected('/app/in.xml')).text, 'in');
  for (const to of [
    '/secret.xml',
    '../secret.xml',
    '/application',
    '/app/..%2fsecret.xml',
    '/app/..;/secret.xml',
  ]) {
    t.equal((await redirected(to)).status, 403, to);
  }
  for (const path of [
    '/..#x',
    '/..?x',
    '/../x',
    '/a/%2E%2e/../x',
    '/..%5cx',
    '/..;/x',
    '/..%3b/x',
    '/..\\x',
  ]) {
    t.equal((await request(path)).status, 403, path);
  }
  for (const destination of ['http://dav.test/../x', '/../x', `${upstream.url}/x`]) {
    t.equal(
      (await request('/in.xml', { method: 'MOVE', headers: { host: 'dav.test', destination } })).status,
      403,
      destination,
    );
  }
  t.same(
    upstream.requests.filter(({ url }) => !/^\/app\/(go\?|in\.xml$)/.test(url)),
    [],
  );
  t.equal((await request('/..a/b..?c=/../')).status, 404, 'dots that do not climb');
});

t.test('a connection that has signed in belongs to one visitor', async (t) => {
  // Like IIS, it starts over when a proof is shown twice.
  const signedIn =
    (body) =>
    ({ socket, headers }) => {
      const [scheme, token] = headers.authorization?.split(' ') ?? [];
      if (token) socket.user = scheme === 'Negotiate' || socket.isChallenged ? token : undefined;
      socket.isChallenged = token === 'hello';
      if (!socket.user || socket.isChallenged) return ['', { 'www-authenticate': 'NTLM' }, 401];
      return [body(socket.user), { 'cache-control': 'max-age=60' }];
    };
  const upstream = await startSite(t, {
    '/doc.xml': signedIn((user) => `${instruction('a.xsl')}<d>${user}</d>`),
    '/a.xsl': signedIn(labelled),
  });
  upstream.server.keepAliveTimeout = 0;
  const visitor = ({ browse }) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    t.teardown(() => agent.destroy());
    const ask = (headers = {}, path = '/doc.xml') => browse(path, headers, { agent });
    const signIn = (user) =>
      ask({ authorization: 'NTLM hello' }).then(() => ask({ authorization: `NTLM ${user}` }));
    return { ask, signIn, agent };
  };
  const proxy = await startProxy(t, upstream);
  const [ann, bob, stranger] = [1, 2, 3].map(() => visitor(proxy));
  t.equal((await ann.signIn('ann')).text, 'ann:ann');
  t.equal((await bob.signIn('bob')).text, 'bob:bob');
  t.same([(await stranger.ask()).status, (await stranger.ask({}, '/transform/doc.xml')).status], [401, 403]);
  for (const path of ['/doc.xml', '/transform/doc.xml', '/doc.xml?xslt.raw']) {
    t.match(await ann.ask({}, path), { text: /ann/, headers: { 'cache-control': /^private/ } }, path);
  }
  t.equal(
    (await ann.ask(from('192.0.2.9'))).status,
    401,
    'another visitor of a balancer that is not trusted',
  );
  ann.agent.destroy();
  await until(() => upstream.requests.every(({ socket }) => socket.user !== 'ann' || socket.destroyed));

  const balancer = visitor(await startProxy(t, upstream, { trustProxy: 'loopback' }));
  t.equal((await balancer.ask({ authorization: 'Negotiate cyd' })).text, 'cyd:cyd');
  t.equal((await balancer.ask()).status, 401, "a balancer's connection is nobody's own");
});

t.test('where Digest cannot be replayed, the visitor gets the XML', async (t) => {
  const digest =
    (body, status) =>
    ({ url, headers }) =>
      headers.authorization.includes(`uri="${url}"`) ? body : ['', {}, status];
  const pages = {
    '/400.xsl': digest(labelled('a'), 400),
    '/401.xsl': digest(labelled('a'), 401),
    '/reads.xsl': writing(valueOf("document('401.xsl')")),
    '/open.xsl': labelled('open'),
    '/doc.xml': ({ url }) => `${instruction(`${url.split('?')[1]}.xsl`)}<d/>`,
  };
  const { browse } = await startProxy(t, await startSite(t, pages));
  const ask = (name) => browse(`/doc.xml?${name}`, { authorization: `Digest uri="/doc.xml?${name}"` });
  for (const name of ['400', '401', 'reads']) {
    t.match(
      await ask(name),
      { status: 200, text: /<d\/>$/, headers: { 'x-xslt-error': 'unauthorized' } },
      name,
    );
  }
  t.equal((await ask('open')).text, 'open:');
});

t.test("a named source gets the visitor's own servlet-* values", async (t) => {
  const origin = await startSite(t, { '/ann': '<d>ann</d>', '/bob': '<d>bob</d>' });
  const { request } = await startProxy(t, origin, {
    trustProxy: 'loopback',
    remoteUserHeader: 'x-user',
    cacheControl: 'public, max-age=60',
    sources: { mine: { type: 'http', url: `${origin.url}/{servlet-RemoteUser}` } },
    routes: [{ path: '/mine', source: 'mine' }],
  });
  t.match(await request('/mine?servlet-RemoteUser=ann', { headers: { 'x-user': 'bob' } }), {
    text: /<d>bob/,
    headers: { 'cache-control': 'private, max-age=60', vary: /X-User/ },
  });
  t.equal((await request('/mine?servlet-RemoteUser=ann')).status, 400);
});

// The contract of /transform: sources, stylesheets, parameters and the response.

import iconv from 'iconv-lite';
import t from 'tap';
import { startServer } from '../support/server.js';
import { instruction, labelled, stylesheet, valueOf, writing } from '../support/xslt.js';

const XML = { 'content-type': 'application/xml' };
const IDENTITY = '<xsl:copy-of select="."/>';
const CLIENT = ['servlet-RemoteAddr', 'servlet-RemoteHost', 'servlet-RemoteUser'];
const embedding = (content) =>
  `${instruction('#s')}<d>${writing(content).replace('<xsl:stylesheet', '<xsl:stylesheet xml:id="s"')}</d>`;

const files = {
  ...Object.fromEntries([...'abcd'].map((name) => [`${name}.xsl`, labelled(name)])),
  'plain.xml': '<d>plain</d>',
  'other.xml': '<d>other</d>',
  'sub dir/é.xml': `${instruction('near.xsl')}<d>deep</d>`,
  'sub dir/near.xsl': labelled('near'),
  'named.xml': `${instruction('a.xsl')}<d>named</d>`,
  'routed.xml': `${instruction('a.xsl')}<d>routed</d>`,
  'several.xml': `${instruction('a.xsl')}${instruction('b.xsl', 'media="screen"')}
    ${instruction('c.xsl', 'media="print, handheld" alternate="yes" title="Small"')}
    ${instruction('d.xsl', 'media="explorer"')}<d>x</d>`,
  'media.properties': 'MSIE=explorer\nPhone=handheld\nHand=hand\nMozilla=netscape',
  'parameters.xsl': stylesheet(`<xsl:output method="text"/><xsl:param name="p" select="'unset'"/>
    <xsl:param name="n:q" xmlns:n="urn:n"/><xsl:param name="URL"/><xsl:param name="debug"/>
    <xsl:template match="/" xmlns:n="urn:n">${valueOf("concat($p, '|', $n:q, $URL, $debug)")}</xsl:template>`),
  'client.xsl': writing(CLIENT.map((name) => valueOf(`$${name}`)).join('|'), { parameters: CLIENT }),
  'request.xsl': writing('<xsl:copy-of select="$servlet-Request"/>', {
    output: 'method="xml"',
    parameters: ['servlet-Request'],
  }),
  'identity.xsl': writing(IDENTITY, { output: 'method="xml"' }),
};
const withMedia = (yaml = '') => ({ ...files, 'applyxslt.yaml': `mediaURL: media.properties\n${yaml}` });

const server = await startServer(t, withMedia(), {
  routes: [{ path: '/routed.xml', stylesheets: '/c.xsl' }],
});
const text = async (path, options?) => (await server.request(path, options)).text;

t.test('the source is the path, then URL, then the body, then the configured URL', async (t) => {
  const configured = await startServer(t, files, { URL: '/other.xml', xslURL: '/d.xsl' });
  const post = { body: '<d>body</d>', headers: XML };
  t.equal((await configured.request('/transform/plain.xml?URL=/named.xml', post)).text, 'd:plain');
  t.equal((await configured.request('/transform?URL=/plain.xml', post)).text, 'd:plain');
  t.equal((await configured.request('/transform', post)).text, 'd:body');
  t.equal((await configured.request('/transform')).text, 'd:other');
  t.equal(
    (await configured.request('/transform/?URL=&xslURL=')).text,
    'd:other',
    'blank fields count as absent',
  );
  t.equal((await configured.request('/transform/named.xml')).text, 'a:named', 'an instruction beats xslURL');
  t.equal(await text('/transform/sub%20dir/%C3%A9.xml'), 'near:deep');
  t.equal(await text('/transform?URL=sub+dir/%C3%A9.xml'), 'near:deep');
  t.equal(await text('/%74ransform//named.xml'), 'a:named');
});

t.test('the stylesheet is xslURL, then a route, then the instruction, then the shipped one', async (t) => {
  t.equal(await text('/transform/routed.xml?xslURL=/b.xsl'), 'b:routed');
  t.equal(await text('/transform/routed.xml'), 'c:routed');
  t.equal(await text('/transform/named.xml'), 'a:named');
  t.match(await server.request('/transform/plain.xml'), {
    headers: { 'content-type': /^text\/html/ },
    text: /plain/,
  });
});

t.test('xml-stylesheet instructions', async (t) => {
  const cases = {
    'single quotes': [`<?xml-stylesheet href='b.xsl' type='text/xsl'?><d/>`, 'b:'],
    'character references': [`${instruction('&#98;&#x2E;xsl')}<d/>`, 'b:'],
    'CSS is skipped': [`${instruction('a.xsl')}<?xml-stylesheet type="text/css" href="b.xsl"?><d/>`, 'a:'],
    'the prolog only': [`${instruction('a.xsl')}<d>${instruction('b.xsl')}</d>${instruction('b.xsl')}`, 'a:'],
    'another host is forced local': [`${instruction('https://www.example.invalid:8/b.xsl')}<d/>`, 'b:'],
    'for all beats a later one for print': [
      `${instruction('a.xsl', 'media="all"')}${instruction('b.xsl', 'media="print"')}<d/>`,
      'a:',
    ],
    'an alternate is passed over': [
      `${instruction('a.xsl')}${instruction('b.xsl', 'alternate="yes" title="b"')}<d/>`,
      'a:',
    ],
    embedded: [embedding('inside'), 'inside'],
  };
  for (const type of ['TEXT/XSL', 'application/xslt+xml', 'text/xml', 'Application/XML']) {
    cases[type] = [`<?xml-stylesheet type="${type}" href="b.xsl"?><d/>`, 'b:'];
  }
  for (const [index, [name, [document, expected]]] of Object.entries(cases).entries()) {
    server.write({ [`case${index}.xml`]: document });
    t.equal(await text(`/transform/case${index}.xml`), expected, name);
  }
});

t.test('the medium chooses among instructions', async (t) => {
  const as = (agent, query = '') =>
    server.request(`/transform/several.xml${query}`, { headers: agent && { 'user-agent': agent } });
  t.match(await as('Mozilla/4.0 (MSIE 6.0)'), { text: 'd:x', headers: { vary: /User-Agent/ } });
  t.equal((await as('Phone')).text, 'c:x', 'an alternate wins by its medium');
  t.equal((await as('Hand')).text, 'b:x', 'only a whole word matches');
  t.equal((await as('Mozilla/5.0')).text, 'b:x', 'else the last for the screen');
  t.equal((await as(undefined)).text, 'b:x');
  t.equal((await as('MSIE', '?xslt.media=print')).text, 'c:x');
  t.equal((await as('Mozilla', '?xslt.title=Small')).text, 'c:x');
});

t.test('stylesheetChoice', async (t) => {
  const site = {
    'x.xml': `${instruction('one.xsl')}${instruction('two.xsl')}<d><a/><b/></d>`,
    'one.xsl': stylesheet('<xsl:output method="text"/><xsl:template match="a|b">1</xsl:template>'),
    'two.xsl': stylesheet('<xsl:output method="text"/><xsl:template match="b">2</xsl:template>'),
  };
  for (const [stylesheetChoice, expected] of Object.entries({ first: '11', cascade: '12' })) {
    const { request } = await startServer(t, site, { stylesheetChoice });
    t.equal((await request('/transform/x.xml')).text, expected, stylesheetChoice);
  }
});

t.test('parameters', async (t) => {
  for (const [query, expected] of Object.entries({
    '': 'unset|',
    'p=': '|',
    'p=first&p=second&undeclared=1&not+a+name=1&__proto__=1': 'first|',
    'p=1%2B1+or+%27%22%3C%26': `1+1 or '"<&|`,
    'p=count(//*)': 'count(//*)|',
    'p=%E2%82%AC%F0%9F%98%80': '€😀|',
    'p=caf%E9': 'café|',
    'p=100%': '100%|',
    '%7Burn:n%7Dq=spaced': 'unset|spaced',
    'debug=true&URL=/other.xml': 'unset|',
  })) {
    t.equal(await text(`/transform/plain.xml?xslURL=/parameters.xsl&${query}`), expected, query);
  }
  for (const query of [
    'p=%00',
    'xslt.tempalte=a',
    'xslt.output.method=html',
    'xslt.output.media-type=text/html',
    'xslt.output.indent=maybe',
    'xslt.output.encoding=klingon',
  ]) {
    t.match(
      await server.request(`/transform/named.xml?${query}`),
      { status: 400, json: { code: 'bad-parameter' } },
      query,
    );
  }
});

t.test('the server alone sets the servlet parameters', async (t) => {
  const path = '/transform/plain.xml?xslURL=/client.xsl&servlet-RemoteAddr=x&servlet-RemoteUser=root';
  const headers = {
    'x-forwarded-for': '198.51.100.1, 192.0.2.7',
    'x-user': Buffer.from('zoë').toString('latin1'),
  };
  t.match(await server.request(path, { headers }), {
    text: /^127.0.0.1\|127.0.0.1\|$/,
    headers: { 'cache-control': /private/ },
  });

  const trusting = await startServer(t, files, { trustProxy: 'loopback', remoteUserHeader: 'X-User' });
  t.equal((await trusting.request(path, { headers })).text, '192.0.2.7|192.0.2.7|zoë');
  t.equal((await trusting.request(path)).text, '127.0.0.1|127.0.0.1|');

  const distrusting = await startServer(t, files, {
    trustProxy: '10.0.0.1',
    remoteUserHeader: 'X-User',
    lookUpHosts: true,
  });
  const { hostname } = await (await import('node:dns/promises')).lookupService('127.0.0.1', 0);
  t.equal((await distrusting.request(path, { headers })).text, `127.0.0.1|${hostname}|`);
});

t.test('servlet-Request', async (t) => {
  const path = '/transform/plain.xml?xslURL=/request.xsl&a=1&a=%3C';
  const headers = {
    cookie: 'id=secret',
    authorization: 'Basic secret',
    'x-api-key': 'secret',
    'x-shown': 'yes',
  };
  const shown = await text(path, { headers });
  t.match(shown, '<request method="GET" path="/transform/plain.xml">');
  t.match(shown, '<header name="x-shown">yes</header>');
  t.match(shown, '<param name="a">1</param><param name="a">&lt;</param>');
  t.notMatch(shown, 'secret');
  const exposing = await startServer(t, files, { exposeCredentials: true });
  t.match((await exposing.request(path, { headers })).text, '<header name="cookie">id=secret</header>');
});

t.test('Content-Type follows xsl:output, or the method really used', async (t) => {
  server.write({
    'kml.xsl': writing('<k/>', { output: 'media-type="application/vnd.google-earth.kml+xml"' }),
  });
  const cases = [
    [writing('<html/>', { output: '' }), 'text/html'],
    [writing('<other/>', { output: '' }), 'text/xml'],
    [writing('t'), 'text/plain'],
    [writing('t', { output: 'method="text" media-type="text/csv"' }), 'text/csv'],
    [stylesheet('<xsl:import href="kml.xsl"/>'), 'application/vnd.google-earth.kml+xml'],
  ];
  for (const [index, [content, type]] of cases.entries()) {
    server.write({ [`type${index}.xsl`]: content });
    const { headers } = await server.request(`/transform/plain.xml?xslURL=/type${index}.xsl`);
    t.match(headers, { 'content-type': `${type}; charset=UTF-8`, 'x-xslt-engine': 'xslt1' }, type);
  }
});

t.test('XSLT 3.0: JSON, XHTML, an initial template and an initial mode', async (t) => {
  server.write({
    'three.xsl': stylesheet(
      `<xsl:output method="json"/><xsl:param name="n"/>
       <xsl:template name="main"><xsl:sequence select="map { 'n': $n }"/></xsl:template>
       <xsl:template match="/" mode="m"><xsl:sequence select="[string(.)]"/></xsl:template>`,
      '3.0',
    ),
    'xhtml.xsl': writing('<html xmlns="http://www.w3.org/1999/xhtml"/>', { output: '', version: '2.0' }),
  });
  const [generated, moded, xhtml] = await Promise.all([
    server.request('/transform?xslURL=/three.xsl&xslt.template=main&n=5'),
    server.request('/transform/plain.xml?xslURL=/three.xsl&xslt.mode=m'),
    server.request('/transform/plain.xml?xslURL=/xhtml.xsl'),
  ]);
  t.match(generated, {
    json: { n: '5' },
    headers: { 'content-type': /^application\/json/, 'x-xslt-engine': 'saxon' },
  });
  t.same(moded.json, ['plain']);
  t.match(xhtml.headers['content-type'], /^application\/xhtml\+xml/);
});

t.test('header, declaration, meta element and bytes name one charset', async (t) => {
  server.write({
    'latin.xsl': writing('<html><head/><body>é</body></html>', {
      output: 'method="html" encoding="ISO-8859-1"',
    }),
  });
  for (const [query, charset] of [
    ['', 'ISO-8859-1'],
    ['&xslt.output.encoding=utf-8', 'UTF-8'],
  ]) {
    const { headers, bytes } = await server.request(`/transform/plain.xml?xslURL=/latin.xsl${query}`);
    t.equal(headers['content-type'], `text/html; charset=${charset}`);
    t.match(iconv.decode(bytes, charset), new RegExp(`charset=${charset}"[^]*<body>(é|&eacute;)<`));
  }
  const path = '/transform?xslURL=/identity.xsl&xslt.output.encoding=UTF-16&xslt.output.indent=yes';
  const { headers, bytes } = await server.request(path, { body: '<a><b>é</b></a>', headers: XML });
  t.equal(headers['content-type'], 'text/xml; charset=UTF-16');
  t.match(iconv.decode(bytes, 'utf-16'), /encoding="UTF-16"\?>\s*<a>\n +<b>é</);
});

t.test('repeating xslURL chains, up to a limit; both it and xslt.select can be switched off', async (t) => {
  server.write({ 'wrap.xsl': writing(`<w>(${valueOf('.')})</w>`, { output: 'method="xml"' }) });
  t.equal(await text('/transform/plain.xml?xslURL=/wrap.xsl&xslURL=/wrap.xsl&xslURL=/a.xsl'), 'a:((plain))');
  t.equal((await server.request(`/transform/plain.xml?${'xslURL=/wrap.xsl&'.repeat(9)}`)).status, 400);
  const closed = await startServer(t, files, { allowXslURL: false, allowSelect: false });
  t.equal((await closed.request('/transform/named.xml?xslURL=/b.xsl')).status, 403);
  t.equal((await closed.request('/transform/named.xml?xslt.select=1')).status, 403);
});

t.test('noConflictWarnings', async (t) => {
  const competing = stylesheet(
    '<xsl:template match="d">1</xsl:template>\n<xsl:template match="d">2</xsl:template>',
  );
  server.write({ 'loud.xsl': competing, 'quiet.xsl': competing });
  await text('/transform/plain.xml?xslURL=/quiet.xsl&noConflictWarnings=true');
  await text('/transform/plain.xml?xslURL=/loud.xsl');
  const warned = server.logs.filter(({ level }) => level === 40).map(({ file }) => file);
  t.same([warned.includes('/loud.xsl'), warned.includes('/quiet.xsl')], [true, false]);
});

t.test('a stylesheet that arrives in a request is refused, and a posted result is sandboxed', async (t) => {
  const data = `data:text/xsl,${encodeURIComponent(labelled('x'))}`;
  for (const body of [embedding('inside'), `${instruction(data)}<d/>`]) {
    t.match(await server.request('/transform', { body, headers: XML }), {
      status: 403,
      json: { code: 'refused' },
    });
  }
  t.equal((await server.request(`/transform/plain.xml?xslURL=${encodeURIComponent(data)}`)).status, 403);

  const post = { body: `${instruction('/a.xsl')}<d/>`, headers: XML };
  t.equal((await server.request('/transform', post)).headers['content-security-policy'], 'sandbox');
  t.equal((await server.request('/transform/named.xml')).headers['content-security-policy'], undefined);
  const open = await startServer(t, files, { postedContentSecurityPolicy: '' });
  t.equal((await open.request('/transform', post)).headers['content-security-policy'], undefined);
});

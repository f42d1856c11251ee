// The requests are those that the README of saxon-server documents, with stylesheets of our own.

import { gzipSync } from 'node:zlib';
import t from 'tap';
import { xsl } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { startServer } from '../support/server.js';

const ALLOWED = { allowPostedStylesheets: true, timeouts: { postedCompile: 120 } };
const TEXT = '<xsl:output method="text"/>';
const showing = (select, version = '3.0', top = '') =>
  xsl(`${top}${TEXT}<xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`, version);
const starting = (body) => xsl(`<xsl:template name="xsl:initial-template">${body}</xsl:template>`, '3.0');
const file = (name, content, type?) => ({ file: name, content, type });
const poster =
  (server) =>
  (fields, path = '/transform') =>
    server.request(path, formOf(fields));
const FAILED = { status: 400, json: { code: 'posted-stylesheet-failed' } };

const server = await startServer(
  t,
  { 'a.xml': '<a/>', 'a.xsl': showing('1', '1.0') },
  { ...ALLOWED, engine: 'saxon' },
);
const post = poster(server);
const xml = '<a>é</a>';

t.test('they are refused by default', async (t) => {
  const closed = await startServer(t);
  const { status, json } = await poster(closed)({ xml, xsl: file('a.xsl', showing('.')) });
  t.match([status, json.detail], [403, /allowPostedStylesheets/]);
  t.notMatch((await closed.request('/openapi.json')).text, '"xsl"');
  t.match((await server.request('/openapi.json')).text, '"xsl"');
});

t.test('as files or as text, on our own engines', async (t) => {
  for (const [version, engine] of [
    ['1.0', 'xslt1'],
    ['3.0', 'xslt30'],
  ]) {
    const headers = {
      'x-xslt-engine': engine,
      'cache-control': 'no-store',
      'content-security-policy': 'sandbox',
    };
    const source = showing('.', version);
    t.match(await post({ xml: file('in.xml', xml), xsl: file('s.xsl', source) }), { text: /^é$/, headers });
    t.match(await post({ xml, xsl: source }), { text: /^é$/, headers });
    const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    t.equal((await post({ xml: file('in.xml', wide(xml)), xsl: file('s.xsl', wide(source)) })).text, 'é');
  }
  const declined = showing('.', '3.0', '<xsl:import-schema namespace="urn:a"/>');
  t.match(await post({ xml, xsl: declined }), FAILED, 'saxon gets no turn');
});

t.test('without a source, xsl:initial-template starts', async (t) => {
  const headers = { 'content-security-policy': 'sandbox' };
  t.match(await post({ xsl: starting('<b/>') }), { text: /<b\/>/, headers });
});

t.test('a source that is not XML is JSON', async (t) => {
  t.equal((await post({ xml: ' [1,2,3]', xsl: showing('sum(*:array/*:number)') })).text, '6');
});

t.test('other files are read by their names', async (t) => {
  const select =
    "doc('my%20file.xml'), unparsed-text('ü.txt'), json-doc('j.json')?k, $v, doc('in.xml'), doc-available('no.xml')";
  const answer = await post({
    xml: file('in.xml', xml),
    xsl: showing(select, '3.0', '<xsl:import href="lib/m.xsl"/>'),
    a: file('my file.xml', '<!DOCTYPE a [<!ENTITY e SYSTEM "e.ent">]><a>&e;</a>'),
    b: file('e.ent', 'one'),
    c: file('ü.txt', 'two'),
    d: file('j.json', '{"k":"three"}', 'application/json'),
    e: file('lib/m.xsl', xsl(`<xsl:variable name="v" select="document('../f.xml')"/>`, '3.0')),
    f: file('f.xml', gzipSync('<a>four</a>'), 'application/gzip'),
    g: file('f.xml', '<a>the first of a name counts</a>'),
  });
  t.equal(answer.text, 'one two three four é false');
});

t.test('parts may be gzipped', async (t) => {
  const zipped = (content) => file('a.gz', gzipSync(content), 'application/gzip');
  t.equal((await post({ xml: zipped(xml), xsl: zipped(showing('.')) })).text, 'é');
  const spoiled = await post({ xsl: file('a.gz', 'not gzip', 'application/gzip') });
  t.match(spoiled, { status: 400, json: { code: 'body-malformed' } });
});

t.test('parameters', async (t) => {
  const declared = ['a', 'URL', 'c'].map((name) => `<xsl:param name="${name}"/>`).join('');
  const source = showing("concat($a, '|', $URL, '|', $c)", '1.0', declared);
  t.equal(
    (await post({ xml, xsl: source, parameters: 'a=1\\;2;URL=x=y;' }, '/transform?a=0&c=3')).text,
    '1;2|x=y|3',
  );
  for (const parameters of ['eh?', 'a=\x01'])
    t.match(await post({ xml, xsl: source, parameters }), { status: 400, json: { code: 'bad-parameter' } });
});

t.test('output beats xsl:output', async (t) => {
  const json = await post({
    xsl: starting(`<xsl:sequence select="map{'n': [1, 2]}"/>`),
    output: 'method=json',
  });
  t.equal(json.text, '{"n":[1,2]}');
  const latin = await post({
    xml,
    xsl: showing('.', '1.0'),
    output: 'media-type=text/csv;encoding=ISO-8859-1',
  });
  t.match(latin.headers['content-type'], /^text\/csv; charset=ISO-8859-1$/i);
  t.same([...latin.bytes], [0xe9]);
  for (const output of ['indent=perhaps', 'colour=red', 'encoding=none', '__proto__=1'])
    t.match(
      await post({ xml, xsl: showing('.'), output }),
      { status: 400, json: { code: 'bad-parameter' } },
      output,
    );
});

t.test('failures are the client’s', async (t) => {
  const json = { statusCode: 400, exceptionType: 'TransformationException', file: 's.xsl', line: 2 };
  const failure = (content) => post({ xsl: file('s.xsl', content) });
  t.match(await failure('\nnot XML'), { status: 400, json });
  t.match(await failure(starting('\n<xsl:value-of select="1 +"/>')), { status: 400, json });
  const ending = '\n<xsl:message terminate="yes">enough</xsl:message>';
  t.match(await failure(starting(ending)), { status: 400, json: { ...json, message: /enough/ } });
  t.match(
    await failure(starting(`<xsl:value-of select="1 to 99999"/>${ending}`)),
    FAILED,
    'after much output',
  );
  t.equal((await failure(starting('<xsl:message>noted</xsl:message><b/>'))).status, 200);
  t.match(await post({ xml: '<a>', xsl: showing('.') }), { status: 400, json: { code: 'body-malformed' } });
  for (const path of ['/a.xml', '?URL=/a.xml', '?xslURL=/a.xsl', '?xslt.schema=/a.xsl']) {
    const answer = await post({ xml, xsl: showing('.') }, `/transform${path}`);
    t.match(answer, { status: 400, json: { detail: /cannot be combined/ } }, path);
  }
});

t.test('one compilation for each content', async (t) => {
  const importing = showing('$v', '1.0', '<xsl:import href="m.xsl"/>');
  const seen = [];
  for (const value of [1, 1, 2, 1]) {
    const m = file('m.xsl', xsl(`<xsl:variable name="v" select="${value}"/>`));
    const { text, headers } = await post({ xml, xsl: importing, m });
    seen.push([text, headers['server-timing'].includes('compile')]);
  }
  t.strictSame(seen, [
    ['1', true],
    ['1', false],
    ['2', true],
    ['1', false],
  ]);
  t.match(await post({ xml, xsl: importing }), FAILED, 'an earlier request’s module is gone');
});

t.test('limits', async (t) => {
  const limits = { postedStylesheet: '64KiB', body: '1MiB', output: '64KiB' };
  const small = await startServer(
    t,
    { 'a.xml': '<a/>', 'a.xsl': showing('1', '1.0') },
    { ...ALLOWED, limits, cache: { stylesheets: '256KiB' } },
  );
  const post = poster(small);
  const padded = (kib, top = '') => showing('1', '1.0', `${top}<!--${' '.repeat(kib * 1024)}-->`);
  const refusal = async (fields) => {
    const { status, json } = await post({ xml, ...fields });
    return `${status} ${json.detail}`;
  };
  t.match(await refusal({ xsl: padded(65) }), /^413 .*limits.postedStylesheet/);
  const m = file('m.xsl', padded(40));
  t.match(
    await refusal({ xsl: padded(40, '<xsl:import href="m.xsl"/>'), m }),
    /^413 .*limits.postedStylesheet/,
  );
  const bomb = file('b', gzipSync(Buffer.alloc(600 * 1024)), 'application/gzip');
  t.match(await refusal({ xsl: padded(0), one: bomb, two: bomb }), /^413 .*limits.body/);
  t.match(await refusal({ xsl: starting('<a>'.repeat(300) + '</a>'.repeat(300)) }), /^400 .*256/);
  t.match(await refusal({ xsl: showing(`${'//a|'.repeat(4000)}a`, '1.0') }), /^400 .*characters of code/);
  t.match(await refusal({ xsl: showing('1 to 99999') }), /^400 .*longer than the limit/);

  const compiles = async () =>
    (await small.request('/transform/a.xml?xslURL=/a.xsl')).headers['server-timing'].includes('compile');
  t.equal(await compiles(), true);
  for (let n = 0; n < 8; n++)
    t.equal((await post({ xml, xsl: showing(`'${String(n).repeat(25_000)}'`, '1.0') })).status, 200);
  t.equal(await compiles(), false, 'the site’s stylesheet stays compiled');
});

t.test('compiling has a time limit of its own', async (t) => {
  const post = poster(await startServer(t, {}, { ...ALLOWED, timeouts: { postedCompile: 0.5 } }));
  const endless =
    'sum(for $a in 1 to 99999, $b in 1 to 99999 return count(string($a * $b)[. = &quot;x&quot;]))';
  const answer = await post({
    xml,
    xsl: showing('$s', '3.0', `<xsl:variable name="s" static="yes" select="${endless}"/>`),
  });
  t.match(answer, { status: 400, json: { detail: /^Compiling .* 0.5 s/ } });
});

t.test('a file that was chosen and is empty is no absent file', async (t) => {
  const [empty, unchosen] = [file('export.xml', ''), file('', '')];
  const sheet = file('a.xsl', showing('.'));
  t.match(await post({ xml, xsl: empty }), {
    status: 400,
    json: { ...FAILED.json, detail: /is empty/, file: 'export.xml' },
  });
  for (const fields of [{ xsl: sheet }, { xslURL: '/a.xsl' }, {}])
    t.match(await post({ xml: empty, ...fields }), {
      status: 400,
      json: { code: 'body-malformed', detail: /"xml" is empty/ },
    });
  t.match(await post({ xml, xsl: unchosen }, '/transform?xslURL=/a.xsl'), { status: 200, text: /^1$/ });
  t.equal((await poster(await startServer(t))({ xml, xsl: empty })).status, 403);
});

t.test('a boundary that is too long', async (t) => {
  const sent = (length) => {
    const boundary = '0'.repeat(length);
    const body = `--${boundary}\r\nContent-Disposition: form-data; name="xml"\r\n\r\n<a/>\r\n--${boundary}--`;
    return server.request('/transform?xslURL=/a.xsl', {
      body,
      headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
    });
  };
  t.equal((await sent(252)).status, 200);
  for (const length of [253, 300])
    t.match(await sent(length), { status: 400, json: { detail: /boundary has \d+ characters/ } });
});

t.test('text that is given to transform() counts towards the limit on modules', async (t) => {
  const small = poster(await startServer(t, {}, { ...ALLOWED, limits: { postedStylesheet: '8kB' } }));
  const [head, tail] = showing('7').replaceAll('<', '&lt;').replaceAll('"', '&quot;').split('&lt;xsl:output');
  const inner = (blanks) => `'${head}' || string-join((1 to ${blanks}) ! ' ') || '&lt;xsl:output${tail}'`;
  const call = (blanks) =>
    `transform(map { 'stylesheet-text': ${inner(blanks)}, 'source-node': parse-xml('&lt;a/>') })?output`;
  const TOO_LARGE = { status: 413, json: { detail: /limits.postedStylesheet/ } };
  t.match(await small({ xml, xsl: showing(call(3000)) }), { status: 200, text: /^7$/ });
  t.match(await small({ xml, xsl: showing(call(9000)) }), TOO_LARGE);
  t.match(await small({ xml, xsl: showing(`(1 to 3) ! ${call('3000 + .')}`) }), TOO_LARGE, 'in sum');
  const atCompileTime = `<xsl:variable name="v" static="yes" select="string(${call(9000)})"/>`;
  t.match(await small({ xml, xsl: showing('$v', '3.0', atCompileTime) }), TOO_LARGE, 'in a static variable');
});

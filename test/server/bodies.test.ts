import { once } from 'node:events';
import http from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import t from 'tap';
import { startServer, until } from '../support/server.js';
import { valueOf, writing } from '../support/xslt.js';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary="b"';
const files = {
  'echo.xsl': writing(valueOf("concat(., '|', $p)"), { parameters: ['p'] }),
  'json.xsl': writing(valueOf("concat(local-name(/*), ':', /*/*[@key = 'a'])")),
  'doc.xml': '<d>file</d>',
};
const server = await startServer(t, files, { xslURL: '/echo.xsl' });

function post(type, body, { headers = {}, path = '/transform', to = server } = {}) {
  return to.request(path, { body, headers: { ...(type && { 'content-type': type }), ...headers } });
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><d>é</d>';
const part = (name, content, more = '') =>
  Buffer.concat(
    [`--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n`, content, '\r\n'].map((piece) =>
      Buffer.from(piece),
    ),
  );
const multipart = (...parts) => Buffer.concat([...parts, Buffer.from('--b--\r\n')]);

t.test('every form of body', async (t) => {
  const cases = {
    'application/xml': ['application/xml', '<d>é</d>', 'é|'],
    'text/xml': ['Text/XML', '<d>é</d>', 'é|'],
    '+xml': ['application/atom+xml;type=feed', '<d>é</d>', 'é|'],
    'no type': [undefined, '<d>é</d>', 'é|'],
    "curl's default type": [FORM, '\n<d>a=1&amp;b+%41</d>', 'a=1&b+%41|'],
    "curl's default type, in UTF-16": [FORM, iconv.encode('<d>é</d>', 'utf-16le', { addBOM: true }), 'é|'],
    'the declaration': ['text/xml', latin1(declared), 'é|'],
    'charset beats the declaration': ['text/xml; charset="utf-8"', declared, 'é|'],
    'a byte-order mark beats charset': ['text/xml; charset=iso-8859-1', '\uFEFF<d>é</d>', 'é|'],
    form: [FORM, 'p=a+%C3%A9&xml=%3Cd%3E%C3%A9%3C/d%3E&p=second', 'é|a é'],
    'form with a file in its own encoding': [FORM, `xml=${escape(declared)}`, 'é|'],
    'form with pasted text': [FORM, `xml=${encodeURIComponent(declared)}`, 'é|'],
    'form with a charset': [`${FORM}; charset=windows-1251`, 'xml=%3Cd%3E%FF%3C/d%3E&p=%FE', 'я|ю'],
    'form that names the source': [FORM, 'URL=/doc.xml&p=1&xml=', 'file|1'],
    'multipart field': [MULTIPART, multipart(part('xml', '<d>é</d>'), part('p', 'ü')), 'é|ü'],
    'multipart field in its own encoding': [MULTIPART, multipart(part('xml', latin1(declared))), 'é|'],
    'multipart file after a blank field': [
      MULTIPART,
      multipart(part('xml', ''), part('xml', latin1(declared), '; filename="a.xml"')),
      'é|',
    ],
    'multipart part with a charset': [
      MULTIPART,
      multipart(part('xml', latin1('<d>\xFF</d>'), '\r\nContent-Type: text/xml; charset=windows-1251')),
      'я|',
    ],
  };
  for (const [name, [type, body, expected]] of Object.entries(cases)) {
    t.equal((await post(type, body)).text, expected, name);
    t.equal(
      (await post(type, gzipSync(body), { headers: { 'content-encoding': 'gzip' } })).text,
      expected,
      `${name}, gzipped`,
    );
  }
  t.equal(
    (await post('text/xml', brotliCompressSync('<d>b</d>'), { headers: { 'content-encoding': 'br' } })).text,
    'b|',
  );
  t.equal((await post(FORM, 'xml=<d/>&p=form', { path: '/transform?p=query' })).text, '|query');
});

t.test('a form as fetch sends it', async (t) => {
  const body = new FormData();
  body.set('p', 'line\r\n--two');
  body.set('xml', new Blob([`<d>${'x'.repeat(200_000)}</d>`], { type: 'text/xml' }), 'big.xml');
  const response = await fetch(`${server.url}/transform`, { method: 'POST', body });
  t.equal(await response.text(), `${'x'.repeat(200_000)}|line\r\n--two`);
});

t.test('JSON is read as json-to-xml reads it', async (t) => {
  const path = '/transform?xslURL=/json.xsl';
  t.equal((await post('application/json', '{"a": "<é>"}', { path })).text, 'map:<é>');
  t.equal((await post('application/ld+json', '[]', { path })).text, 'array:');
  const file = part('xml', '{"a": 1}', '; filename="a.json"\r\nContent-Type: application/json');
  t.equal((await post(MULTIPART, multipart(file), { path })).text, 'map:1');
});

t.test('bad bodies', async (t) => {
  const gzip = { 'content-encoding': 'gzip' };
  const cases = {
    'ill-formed': [
      'text/xml',
      '<a>\n<b></a>',
      {},
      400,
      { code: 'body-malformed', line: 2, excerpt: /<b><\/a>/ },
    ],
    'ill-formed JSON': ['application/json', '{"a":', {}, 400, { code: 'body-malformed' }],
    'not gzip': ['text/xml', '<d/>', gzip, 400, { code: 'body-malformed', detail: /gzip/ }],
    'cut gzip': ['text/xml', gzipSync('<d/>').subarray(0, -4), gzip, 400, { code: 'body-malformed' }],
    'no boundary': ['multipart/form-data', 'x', {}, 400, { code: 'body-malformed', detail: /boundary/ }],
    'no parts': [MULTIPART, 'x', {}, 400, { code: 'body-malformed' }],
    'cut multipart': [MULTIPART, part('xml', '<d/>'), {}, 400, { code: 'body-malformed' }],
    'part without a head': [MULTIPART, '--b\r\nno head\r\n--b--\r\n', {}, 404, { code: 'no-source' }],
    'unknown coding': [
      'text/xml',
      '<d/>',
      { 'content-encoding': 'compress' },
      415,
      { code: 'body-unsupported' },
    ],
    'other type': ['image/png', '<d/>', {}, 415, { code: 'body-unsupported', detail: /application\/xml/ }],
    'broken type': ['xml', '<d/>', {}, 415, { code: 'body-unsupported' }],
    'unlabelled text': [undefined, 'hello', {}, 415, { code: 'body-unsupported' }],
    'form without a document': [FORM, 'p=1', {}, 404, { code: 'no-source', detail: /field "xml"/ }],
    'unannounced gzip': [FORM, gzipSync('<d/>'), {}, 415, { detail: /Content-Encoding: gzip/ }],
    'uploaded stylesheet': [
      MULTIPART,
      multipart(part('xml', '<d/>'), part('xsl', files['echo.xsl'], '; filename="a.xsl"')),
      {},
      403,
      { code: 'refused', detail: /xslURL/ },
    ],
    empty: ['text/xml', '', {}, 404, { code: 'no-source' }],
  };
  for (const [name, [type, body, headers, status, json]] of Object.entries(cases)) {
    t.match(await post(type, body, { headers }), { status, json }, name);
  }
});

t.test('input past each limit gets 413', async (t) => {
  const limits = { body: '64KiB', depth: 50, entityExpansion: '100kB', parameters: 5, parameterBytes: 100 };
  const to = await startServer(t, files, { xslURL: '/echo.xsl', limits });
  const ofSize = (bytes) => `<d>${'x'.repeat(bytes - 7)}</d>`;
  const entities = [...'bcdefgh'].map(
    (name, index) => `<!ENTITY ${name} "${`&${'abcdefg'[index]};`.repeat(10)}">`,
  );
  const cases = {
    'declared length': ['text/xml', ofSize(65_537)],
    'far past, all sent at once': ['text/xml', ofSize(8_000_000), { connection: 'keep-alive' }],
    chunked: ['text/xml', ofSize(65_537), { 'transfer-encoding': 'chunked' }],
    'after unzipping': ['text/xml', gzipSync(ofSize(20_000_000)), { 'content-encoding': 'gzip' }],
    depth: ['text/xml', '<a>'.repeat(51) + '</a>'.repeat(51)],
    'JSON depth': ['application/json', '['.repeat(60) + ']'.repeat(60)],
    entities: ['text/xml', `<!DOCTYPE d [<!ENTITY a "x">${entities.join('')}]><d>&h;</d>`],
    'form fields': [FORM, 'a=1&'.repeat(6)],
    'multipart fields': [MULTIPART, multipart(...Array(6).fill(part('a', '1')))],
    'bytes of parameters': [FORM, `p=${'x'.repeat(100)}`],
  };
  for (const [name, [type, body, headers]] of Object.entries(cases)) {
    t.match(await post(type, body, { headers, to }), { status: 413, json: { code: 'body-too-large' } }, name);
  }
  t.equal((await to.request(`/transform/doc.xml?${'a&'.repeat(6)}`)).status, 413, 'query');
  t.equal((await post('text/xml', ofSize(65_536), { to })).status, 200, 'at the limit');
});

t.test(
  'bodies that arrive together share one bound, and a client that leaves gives its share back',
  async (t) => {
    const to = await startServer(t, files, { xslURL: '/echo.xsl', limits: { queueBytes: 1000 } });
    const body = `<d>${'x'.repeat(2000)}</d>`;
    const slow = http.request(`${to.url}/transform`, {
      method: 'POST',
      headers: { 'content-type': 'text/xml' },
    });
    slow.write(body);
    await until(() => to.service.incomingBytes.used > 0);
    t.match(await post('text/xml', body, { to }), { status: 503, headers: { 'retry-after': '1' } });
    await once(slow.destroy(), 'error');
    await until(() => to.service.incomingBytes.used === 0);
    t.equal((await post('text/xml', body, { to })).status, 200);
  },
);

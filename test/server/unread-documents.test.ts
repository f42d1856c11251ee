// At a document's own URL, a limit on how far the server looks never passes for "no route matches".

import t from 'tap';
import { startProxy, startRawOrigin } from '../support/upstream.js';
import { labelled } from '../support/xslt.js';

const XML = 'Content-Type: text/xml\r\n';
const LARGE = `<d>${' '.repeat(3_000_000)}</d>`;
const LONG_PROLOG = `<!--${' '.repeat(1_500_000)}--><d>x</d>`;
const responses = {
  prolog: [XML, LONG_PROLOG],
  large: [XML, LARGE],
  zstd: [`${XML}Content-Encoding: zstd\r\n`, '<d/>'],
  blanks: ['', `${' '.repeat(2000)}<?xml version="1.0"?><d>x</d>`],
  'blanks-then-text': ['', `${' '.repeat(2000)}text`],
  'only-blanks': ['', ' '.repeat(100_000)],
};
const upstream = await startRawOrigin(t, (path, socket) => {
  const [headers, body] = responses[path.split('/').at(-1)];
  socket.end(`HTTP/1.1 200 OK\r\n${headers}\r\n${body}`);
});
const when = { root: 'd' };
const { browse } = await startProxy(
  t,
  upstream,
  {
    limits: { document: '2MB' },
    routes: [
      { path: '/checked/{name}', when, validate: '/empty.xsd', stylesheets: '/a.xsl' },
      { path: '/styled/{name}', when, stylesheets: '/a.xsl' },
    ],
  },
  {
    'a.xsl': labelled('a'),
    'empty.xsd':
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="d"><complexType/></element></schema>',
    'checked/prolog.xml': LONG_PROLOG,
    'styled/prolog.xml': LONG_PROLOG,
  },
);
const outcome = async (path) => {
  const { status, headers, text } = await browse(path);
  return [status, headers['x-xslt-error'], text];
};
const status = async (path) => (await browse(path)).status;

t.test('a long prolog', async (t) => {
  for (const name of ['prolog', 'prolog.xml']) {
    t.equal(await status(`/checked/${name}`), 422, name);
    t.ok((await browse(`/styled/${name}`)).text === 'a:x', name);
  }
});

t.test('a document that cannot be read', async (t) => {
  t.same([await status('/checked/large'), await status('/checked/zstd')], [500, 502]);
  t.same(await outcome('/styled/large'), [200, 'document-too-large', LARGE], 'a mere page falls back');
  t.same(await outcome('/large'), [200, undefined, LARGE], 'without a route, nothing has failed');
});

t.test('blanks at the start of a response without a type', async (t) => {
  t.match((await browse('/checked/blanks')).headers['content-type'], /xml|html/);
  t.equal(await status('/checked/only-blanks'), 502);
  for (const path of ['/checked/blanks-then-text', '/only-blanks'])
    t.same(await outcome(path), [200, undefined, responses[path.split('/').at(-1)][1]], path);
});

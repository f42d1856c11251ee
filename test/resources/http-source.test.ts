import t from 'tap';
import { defaultHttpSource } from '#dist/resources/settings.js';
import { originOf, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const stranger = await originOf(t, { '*': '<canary/>' });
let answerFeed;
const origin = await originOf(t, {
  '/feed': (response) => answerFeed(response),
  '/price': (response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('{"price": 12.5}'),
  '/moved': (response) => response.writeHead(302, { location: stranger.url }).end(),
  '/absent': (response) => response.writeHead(404).end(),
  '/entity': '<!DOCTYPE a [<!ENTITY e SYSTEM "/local.txt">]><a>&e;</a>',
  '*': (response, { url }) => response.end(`<a><![CDATA[${url}]]></a>`),
});

const http = (path, more = {}) => ({ type: 'http', ...defaultHttpSource, url: origin.url + path, ...more });
const sources = {
  quote: http('/quote/{symbol}?in={currency}', { headers: { 'X-Key': 'secret' } }),
  any: http('/{path}'),
  feed: http('/feed', { lifetime: 0 }),
  strict: http('/feed', { lifetime: 0, staleIfError: 0 }),
};
const routes = Object.keys(sources).map((source) => ({
  path: `/${source}`,
  source,
  stylesheets: ['/all.xsl'],
}));
const { text, warnings } = transformerOf(
  t,
  { 'all.xsl': textSheet(valueOf('.')), 'local.txt': 'canary' },
  { sources, routes },
);
const get = (path, parameters = {}, client = {}) =>
  text(undefined, undefined, { entry: 'own-url', path, parameters, client });

t.test('inputs stay values', async (t) => {
  t.equal(
    await get('/quote', { symbol: 'a/b?c#d', currency: '&x={symbol} é' }),
    '/quote/a%2Fb%3Fc%23d?in=%26x%3D%7Bsymbol%7D%20%C3%A9',
  );
  t.equal(
    await get('/any', { path: `/${new URL(stranger.url).host}` }),
    `/%2F${encodeURIComponent(new URL(stranger.url).host)}`,
  );
  for (const symbol of ['..', '.', '../admin', 'a\\..\\b']) {
    await t.rejects(get('/quote', { symbol, currency: 'x' }), { code: 'bad-parameter' }, symbol);
  }
  await t.rejects(get('/quote', { symbol: 'A' }), { code: 'bad-parameter', message: /"currency"/ });
  await t.rejects(get('/any', { path: 'moved' }), { code: 'upstream-failed' });
  t.same(stranger.requests, []);
});

t.test("a copy serves for its lifetime, and is fetched without the client's credentials", async (t) => {
  const quote = () => get('/quote', { symbol: 'A', currency: 'EUR' }, { credentials: { cookie: 'ann' } });
  await Promise.all([quote(), quote()]);
  await quote();
  const headers = origin.asked('/quote/A?in=EUR').map(({ headers }) => [headers['x-key'], headers.cookie]);
  t.strictSame(headers, [['secret', undefined]]);
});

t.test('what an origin may answer', async (t) => {
  t.equal(await get('/any', { path: 'price' }), '12.5');
  await t.rejects(get('/any', { path: 'absent' }), { code: 'source-not-found' });
  t.notMatch(await get('/any', { path: 'entity' }).catch(String), 'canary');
});

t.test('the last good copy stands in for a failing origin', async (t) => {
  const failures = [
    (response) => response.writeHead(503).end(),
    (response) => response.destroy(),
    (response) => response.end('<html><p>Down for repairs</html>'),
  ];
  for (const [index, failure] of failures.entries()) {
    answerFeed = (response) => response.end(`<a>${index}</a>`);
    t.same([await get('/feed'), await get('/strict')], [`${index}`, `${index}`]);
    answerFeed = failure;
    t.equal(await get('/feed'), `${index}`);
    await t.rejects(get('/strict'), { code: 'upstream-failed', message: /"strict"/ });
  }
  t.equal(warnings.filter(({ message }) => /"feed".*last good copy/.test(message)).length, 3);
});

import t from 'tap';
import { defaultSqlSource } from '#dist/resources/settings.js';
import { startPostgres } from '../support/postgres.js';
import { transformerOf } from '../support/transformer.js';

process.env.DATABASE_URL = await startPostgres(
  t,
  `CREATE TABLE orders (id int, customer text, note text, detail xml);
   INSERT INTO orders VALUES
     (1, 'ann', NULL, '<?xml version="1.1"?><item sku="a">pen</item>'),
     (2, 'ann', '', XMLPARSE(DOCUMENT '<!DOCTYPE item [<!ENTITY e "ink">]><item>&e;</item>')),
     (3, 'bob', E'<b>&amp;\\r\\x01é😀', NULL);
   CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM orders RETURNING id';`,
);
process.env.NO_DATABASE_URL = process.env.DATABASE_URL.replace('/postgres?', '/absent?');

const sql = (query, more = {}) => ({ type: 'sql', ...defaultSqlSource, query, ...more });
const sources = {
  orders: sql('SELECT id, note, detail FROM orders WHERE customer = $1 ORDER BY id;', {
    inputs: ['customer'],
  }),
  byId: sql('SELECT customer FROM orders WHERE $1::int IS NULL OR id = $1', { inputs: ['id'] }),
  types: sql(
    `SELECT true AS yes, 12345678901234567890.10 AS "2 big", timestamptz '2026-01-02 03:04:05Z' AS at, 1`,
  ),
  deletes: sql('DELETE FROM orders RETURNING id'),
  wipes: sql('SELECT wipe()'),
  smuggles: sql('SELECT 1; COMMIT; DELETE FROM orders'),
  slow: sql('SELECT pg_sleep(30)', { timeout: 0.2 }),
  endless: sql('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n', {
    maxRows: 5,
  }),
  exact: sql('SELECT generate_series(1, 5) AS i', { maxRows: 5 }),
  divides: sql('SELECT 1 / n FROM generate_series(0, 1) n WHERE $1::int = 1', { inputs: ['id'] }),
  day: sql('SELECT $1::text::date', { inputs: ['day'] }),
  wide: sql("SELECT repeat('x', 50000000)", { maxBytes: 1000 }),
  escaped: sql("SELECT repeat('<', 500)", { maxBytes: 1000 }),
  busy: sql('SELECT pg_sleep(5.5)', { timeout: 60 }),
  mine: sql('SELECT id FROM orders WHERE customer = $1', { inputs: ['servlet-RemoteUser'] }),
  hangsUp: sql('SELECT pg_terminate_backend(pg_backend_pid())'),
  absent: sql('SELECT 1', { connectionEnv: 'NO_DATABASE_URL' }),
  unset: sql('SELECT 1', { connectionEnv: 'UNSET_DATABASE_URL' }),
};
const routes = Object.keys(sources).map((source) => ({ path: `/${source}`, source }));
const { run, text } = transformerOf(t, {}, { sources, routes });
const get = (path, parameters = {}, select?) =>
  text(undefined, undefined, { entry: 'own-url', path, parameters, select });
const rows = async (path, parameters?) =>
  /<rows[^>]*>(.*)<\/rows>/s.exec(await get(path, parameters))?.[1] ?? '';

t.test('rows become elements', async (t) => {
  t.equal(
    await rows('/orders', { customer: 'ann' }),
    '<row><id>1</id><note xsi:nil="true"/><detail><item sku="a">pen</item></detail></row>' +
      '<row><id>2</id><note/><detail><item>ink</item></detail></row>',
  );
  t.equal(await get('/orders', { customer: 'bob' }, 'string(//note)'), '<b>&amp;\r\ufffdé😀');
  t.equal(
    await rows('/types'),
    '<row><yes>true</yes><_x0032__x0020_big>12345678901234567890.10</_x0032__x0020_big>' +
      '<at>2026-01-02T03:04:05+00:00</at><_x003F_column_x003F_>1</_x003F_column_x003F_></row>',
  );
});

t.test('inputs are bound, never spliced', async (t) => {
  t.equal(await rows('/orders', { customer: "' OR '' = '" }), '');
  t.equal(await rows('/byId', { id: '3' }), '<row><customer>bob</customer></row>');
  await t.rejects(get('/byId', { id: '1; DROP TABLE orders' }), { code: 'bad-parameter', message: /"id"/ });
  await t.rejects(get('/orders', { customer: 'a\0' }), { code: 'bad-parameter' });
});

t.test('a query cannot write, run on or flood, and its failure harms no other', async (t) => {
  const cases = {
    deletes: 'upstream-failed',
    wipes: 'upstream-failed',
    smuggles: 'upstream-failed',
    slow: 'upstream-timeout',
    endless: 'document-too-large',
    wide: 'document-too-large',
    escaped: 'document-too-large',
    hangsUp: 'upstream-failed',
    absent: 'upstream-failed',
    unset: 'upstream-failed',
  };
  for (const [name, code] of Object.entries(cases)) {
    await t.rejects(get(`/${name}`), { code }, name);
    t.equal(await get('/byId', {}, 'count(//row)'), '3');
  }
  t.equal(await get('/exact', {}, 'count(//row)'), '5');
});

t.test('an error is blamed on whoever caused it', async (t) => {
  await t.rejects(get('/byId', { id: 'timeout' }), { code: 'bad-parameter' });
  await t.rejects(get('/day', { day: 'never' }), { code: 'bad-parameter', message: /"day"/ });
  await t.rejects(get('/divides', { id: '1' }), { code: 'upstream-failed' });
});

t.test('a query waits for a free connection', async (t) => {
  await t.resolves(Promise.all(Array.from({ length: 9 }, () => get('/busy'))));
});

t.test('the input servlet-RemoteUser is the user, and never a parameter', async (t) => {
  const ask = (client) =>
    run(undefined, undefined, {
      entry: 'own-url',
      path: '/mine',
      parameters: { 'servlet-RemoteUser': 'ann' },
      client,
    });
  t.match(await ask({ remoteUser: 'bob' }), { text: /"><row><id>3<\/id><\/row><\/rows>/, isPrivate: true });
  t.notMatch((await ask({})).text, '<row>');
});
